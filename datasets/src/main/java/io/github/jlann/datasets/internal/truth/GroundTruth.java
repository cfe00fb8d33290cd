package io.github.jlann.datasets.internal.truth;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.embed.internal.product.ProductScreen.Score;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Exact nearest neighbours by a full scan, to judge an index against. */
public final class GroundTruth {
  private GroundTruth() {}

  /**
   * Returns, for each query, the numbers of its {@code min(k, base.length)} nearest rows by {@link
   * Distance#between}, nearest first and ties by row number. Uses all cores.
   *
   * @throws IllegalArgumentException if k is below 1 or the vectors differ in dimension
   */
  public static int[][] compute(float[][] base, float[][] queries, int k, Distance distance) {
    check(base, queries, k);
    int[][] neighbors = new int[queries.length][0];
    if (base.length == 0 || queries.length == 0) {
      return neighbors;
    }
    int cores = Runtime.getRuntime().availableProcessors();
    int width = ProductScreen.queriesPerScreen(queries.length, base[0].length, cores);
    IntStream.range(0, Math.ceilDiv(queries.length, width))
        .parallel()
        .forEach(
            block -> {
              int from = block * width;
              float[][] some =
                  Arrays.copyOfRange(queries, from, Math.min(from + width, queries.length));
              NearestRows[] nearest = new NearestRows[some.length];
              Arrays.setAll(nearest, unused -> new NearestRows(k));
              if (distance == Distance.MANHATTAN) {
                ManhattanScan.scan(base, some, nearest);
              } else {
                scanByProduct(base, some, distance, nearest);
              }
              for (int q = 0; q < some.length; q++) {
                neighbors[from + q] = nearest[q].rows();
              }
            });
    return neighbors;
  }

  /** Only the rows that pass the screen need their distance in doubles. */
  private static void scanByProduct(
      float[][] base, float[][] queries, Distance distance, NearestRows[] nearest) {
    Score score =
        distance == Distance.EUCLIDEAN
            ? Score.SQUARED_DISTANCE
            : distance == Distance.COSINE ? Score.ONE_MINUS_COSINE : Score.MINUS_DOT;
    ProductScreen screen =
        new ProductScreen(
            score,
            queries,
            (row, out) -> System.arraycopy(base[row], 0, out, 0, out.length),
            base.length);
    for (int from = 0; from < base.length; ) {
      int count = Math.min(ProductScreen.blockRowsAfter(from), base.length - from);
      long[] passed = screen.screen(IntStream.range(from, from + count).toArray(), count);
      for (int q = 0; q < queries.length; q++) {
        for (long left = passed[q]; left != 0; left &= left - 1) {
          int row = from + Long.numberOfTrailingZeros(left);
          nearest[q].offer(row, distance.between(queries[q], base[row]));
          double limit = nearest[q].limit();
          screen.setLimit(q, distance == Distance.EUCLIDEAN ? limit * limit : limit);
        }
      }
      from += count;
    }
  }

  private static void check(float[][] base, float[][] queries, int k) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be at least 1: " + k);
    }
    int[] dimensions =
        Stream.concat(Arrays.stream(base), Arrays.stream(queries))
            .mapToInt(v -> v.length)
            .distinct()
            .limit(2)
            .toArray();
    if (dimensions.length > 1) {
      throw new IllegalArgumentException(
          "dimensions differ: " + dimensions[0] + " and " + dimensions[1]);
    }
  }
}
