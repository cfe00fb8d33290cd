package io.github.jlann.kernels.internal.distance;

import io.github.jlann.kernels.internal.simd.SimdSupport;
import java.lang.foreign.MemorySegment;

/** Distances from a vector to a stored row. Positions in a segment count bytes. */
public interface DistanceKernels {
  /** The plain Java loops: the fallback, and the reference for tests. */
  DistanceKernels SCALAR = new ScalarDistanceKernels();

  /** The fastest implementation that this JVM can run. */
  DistanceKernels BEST = SimdSupport.AVAILABLE ? new VectorDistanceKernels() : SCALAR;

  /** The sum of squares, in doubles. It is finite if and only if every value is. */
  double squaredNorm(float[] x, int at, int length);

  /** Whether all values are whole numbers. It can be wrong about those of over 22 bits. */
  boolean areWhole(float[] x);

  /** The squared distance to a row of floats, in floats. */
  float squaredDistance(float[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats, in floats. */
  float dot(float[] x, MemorySegment rows, long at);

  /**
   * Writes the dot product with a row of floats, and that row's squared length, to {@code sums}.
   */
  void dotAndSquares(float[] x, MemorySegment rows, long at, float[] sums);

  /** The l1 distance to a row of floats, in floats. */
  float l1Distance(float[] x, MemorySegment rows, long at);

  /** The squared distance to {@code scale} times a row of signed bytes. */
  float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale);

  /** The l1 distance to {@code scale} times a row of signed bytes. */
  float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale);

  /** The squared distance to a row of floats, in doubles. */
  double exactSquaredDistance(double[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats, in doubles. */
  double exactDot(double[] x, MemorySegment rows, long at);

  /** The dot product with a row of floats over that row's length, in doubles. */
  double exactDotWithUnit(double[] x, MemorySegment rows, long at);

  /** The l1 distance to a row of floats, in doubles. */
  double exactL1Distance(double[] x, MemorySegment rows, long at);

  /** Sets {@code out} to {@code scale} times a row of signed bytes, plus {@code bias}. */
  void widenBytes(MemorySegment rows, long at, float scale, float bias, float[] out);

  /** Sets {@code out} to {@code scale} times a row of finite IEEE half-precision numbers. */
  void widenFloat16(MemorySegment rows, long at, float scale, float[] out);

  /** Sets {@code out} to a row of bfloat16 numbers, which are the upper halves of floats. */
  void widenBfloat16(MemorySegment rows, long at, float[] out);

  /** Sets {@code out = x - row} and returns its squared length. */
  float subtract(float[] x, MemorySegment rows, long at, float[] out);
}
