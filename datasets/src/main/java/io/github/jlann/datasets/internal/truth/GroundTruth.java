package io.github.jlann.datasets.internal.truth;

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
    double[] lengths = new double[base.length];
    if (distance == Distance.COSINE) {
      Arrays.parallelSetAll(lengths, row -> Distance.length(base[row]));
    }
    int perCore = Math.ceilDiv(queries.length, Runtime.getRuntime().availableProcessors());
    int width = Math.min(perCore, QueryBlock.MAX_QUERIES);
    IntStream.range(0, Math.ceilDiv(queries.length, width))
        .parallel()
        .forEach(
            block -> {
              int from = block * width;
              float[][] some =
                  Arrays.copyOfRange(queries, from, Math.min(from + width, queries.length));
              int[][] found =
                  new QueryBlock(some, distance).scan(base, lengths, Math.min(k, base.length));
              System.arraycopy(found, 0, neighbors, from, found.length);
            });
    return neighbors;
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
