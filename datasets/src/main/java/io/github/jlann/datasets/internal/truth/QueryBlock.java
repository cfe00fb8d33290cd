package io.github.jlann.datasets.internal.truth;

import java.util.Arrays;

/**
 * Scans the base for a block of queries at once. The queries are stored coordinate-major, so the
 * inner loop runs across queries: the JIT can vectorise it, and yet each pair is summed in the
 * order of {@link Distance#between}, to the same bits.
 */
final class QueryBlock {
  static final int MAX_QUERIES = 256;

  /** The rows that use each coordinate of the block while it is in the first-level cache. */
  private static final int ROWS_PER_PASS = 8;

  private final Distance distance;
  private final double[][] coordinates;
  private final double[] lengths;

  QueryBlock(float[][] queries, Distance distance) {
    this.distance = distance;
    coordinates = new double[queries[0].length][queries.length];
    lengths = new double[queries.length];
    for (int q = 0; q < queries.length; q++) {
      lengths[q] = Distance.length(queries[q]);
      for (int i = 0; i < coordinates.length; i++) {
        coordinates[i][q] = queries[q][i];
      }
    }
  }

  int[][] scan(float[][] base, double[] baseLengths, int k) {
    NearestRows[] nearest = new NearestRows[lengths.length];
    Arrays.setAll(nearest, unused -> new NearestRows(k));
    double[][] sums = new double[ROWS_PER_PASS][lengths.length];
    for (int from = 0; from < base.length; from += ROWS_PER_PASS) {
      int count = Math.min(ROWS_PER_PASS, base.length - from);
      for (int i = 0; i < coordinates.length; i++) {
        for (int r = 0; r < count; r++) {
          accumulate(coordinates[i], base[from + r][i], sums[r]);
        }
      }
      for (int r = 0; r < count; r++) {
        for (int q = 0; q < nearest.length; q++) {
          nearest[q].offer(
              from + r, distance.finish(sums[r][q], lengths[q] * baseLengths[from + r]));
        }
        Arrays.fill(sums[r], 0);
      }
    }
    return Arrays.stream(nearest).map(NearestRows::rows).toArray(int[][]::new);
  }

  private void accumulate(double[] ofQueries, double ofRow, double[] sums) {
    switch (distance) {
      case EUCLIDEAN -> {
        for (int q = 0; q < sums.length; q++) {
          double difference = ofQueries[q] - ofRow;
          sums[q] += difference * difference;
        }
      }
      case MANHATTAN -> {
        for (int q = 0; q < sums.length; q++) {
          sums[q] += Math.abs(ofQueries[q] - ofRow);
        }
      }
      case COSINE, DOT -> {
        for (int q = 0; q < sums.length; q++) {
          sums[q] += ofQueries[q] * ofRow;
        }
      }
    }
  }
}
