package io.github.jlann.kernels.internal.selection;

/** Finding the small values in an array, without SIMD. */
final class ScalarSelectionKernels implements SelectionKernels {
  @Override
  public float min(float[] values, int at, int length) {
    float least = Float.POSITIVE_INFINITY;
    for (int i = 0; i < length; i++) {
      if (values[at + i] < least) {
        least = values[at + i];
      }
    }
    return least;
  }

  @Override
  public int countAtMost(float[] values, int length, float limit) {
    int count = 0;
    for (int i = 0; i < length; i++) {
      count += values[i] <= limit ? 1 : 0;
    }
    return count;
  }

  @Override
  public int findAtMost(float[] values, int at, int length, float limit, int[] offsets) {
    int count = 0;
    for (int i = 0; i < length; i++) {
      offsets[count] = i;
      count += values[at + i] <= limit ? 1 : 0;
    }
    return count;
  }

  @Override
  public float maxAtMost(float[] values, int length, float limit) {
    float most = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < length; i++) {
      if (values[i] > most && values[i] <= limit) {
        most = values[i];
      }
    }
    return most;
  }

  @Override
  public int longestCounted() {
    return 24;
  }

  @Override
  public void countLess(int[] values, int length, int[] counts) {
    for (int i = 0; i < length; i++) {
      int less = 0;
      for (int j = 0; j < length; j++) {
        less += values[j] < values[i] ? 1 : 0;
      }
      counts[i] = less;
    }
  }
}
