package io.github.jlann.kernels.internal.selection;

import io.github.jlann.kernels.internal.simd.SimdSupport;

/** Finding the small values in an array of estimates. */
public interface SelectionKernels {
  /** The plain Java loops: the fallback, and the reference for tests. */
  SelectionKernels SCALAR = new ScalarSelectionKernels();

  /** The fastest implementation that this JVM can run. */
  SelectionKernels BEST = SimdSupport.AVAILABLE ? new VectorSelectionKernels() : SCALAR;

  /** The most values that a kernel takes at a time. */
  int PADDING = 16;

  /** The least of {@code length} values, none of them NaN. */
  float min(float[] values, int at, int length);

  /** How many of the first {@code length} values are at most {@code limit}. */
  int countAtMost(float[] values, int length, float limit);

  /**
   * Lists the offsets from {@code at} of the values that are at most {@code limit}; counts them.
   * There must be room for {@code length} offsets.
   */
  int findAtMost(float[] values, int at, int length, float limit, int[] offsets);

  /** The greatest of the first {@code length} values that is at most {@code limit}. */
  float maxAtMost(float[] values, int length, float limit);

  /**
   * Writes for each of the first {@code length} values how many of them are less. Both arrays must
   * have room for {@link #PADDING} more, and those values must be the greatest int.
   */
  void countLess(int[] values, int length, int[] counts);

  /** The length up to which {@link #countLess} is a quicker way to sort than a heap. */
  int longestCounted();
}
