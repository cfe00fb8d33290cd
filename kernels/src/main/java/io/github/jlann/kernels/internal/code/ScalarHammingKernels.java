package io.github.jlann.kernels.internal.code;

/** Comparing strings of bits, without SIMD. */
final class ScalarHammingKernels implements HammingKernels {
  @Override
  public int findNear(long[] tile, int i, long[] others, int from, int to, int limit, int[] found) {
    long a = tile[i], b = tile[COLUMN + i], c = tile[2 * COLUMN + i], d = tile[3 * COLUMN + i];
    int count = 0;
    for (int j = from; j < to; j++) {
      int differing =
          Long.bitCount(a ^ others[j])
              + Long.bitCount(b ^ others[COLUMN + j])
              + Long.bitCount(c ^ others[2 * COLUMN + j])
              + Long.bitCount(d ^ others[3 * COLUMN + j]);
      if (differing <= limit) {
        found[count++] = j;
      }
    }
    return count;
  }
}
