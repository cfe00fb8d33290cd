package io.github.jlann.datasets.internal.truth;

import java.util.Arrays;

/**
 * Scans the base for a block of queries under the one distance that is no matrix product. The
 * queries are stored coordinate-major, so the inner loop runs across queries: the JIT can vectorise
 * it, and yet each pair is summed in the order of {@link Distance#between}, to the same bits.
 */
final class ManhattanScan {
  /** The rows that use each coordinate of the block while it is in the first-level cache. */
  private static final int ROWS_PER_PASS = 8;

  private ManhattanScan() {}

  static void scan(float[][] base, float[][] queries, NearestRows[] nearest) {
    double[][] coordinates = new double[queries[0].length][queries.length];
    for (int q = 0; q < queries.length; q++) {
      for (int i = 0; i < coordinates.length; i++) {
        coordinates[i][q] = queries[q][i];
      }
    }
    double[][] sums = new double[ROWS_PER_PASS][queries.length];
    for (int from = 0; from < base.length; from += ROWS_PER_PASS) {
      int count = Math.min(ROWS_PER_PASS, base.length - from);
      for (int i = 0; i < coordinates.length; i++) {
        for (int r = 0; r < count; r++) {
          accumulate(coordinates[i], base[from + r][i], sums[r]);
        }
      }
      for (int r = 0; r < count; r++) {
        for (int q = 0; q < nearest.length; q++) {
          nearest[q].offer(from + r, sums[r][q]);
        }
        Arrays.fill(sums[r], 0);
      }
    }
  }

  private static void accumulate(double[] ofQueries, double ofRow, double[] sums) {
    for (int q = 0; q < sums.length; q++) {
      sums[q] += Math.abs(ofQueries[q] - ofRow);
    }
  }
}
