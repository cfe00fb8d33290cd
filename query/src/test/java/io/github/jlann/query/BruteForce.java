package io.github.jlann.query;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The truth for tests: every distance in doubles, by plain loops. */
final class BruteForce {
  private final float[][] rows;
  private final Metric metric;

  BruteForce(float[][] rows, Metric metric) {
    this.rows = rows;
    this.metric = metric;
  }

  double distance(float[] query, int row) {
    double sum = 0;
    double queryNorm = 0;
    double rowNorm = 0;
    for (int i = 0; i < query.length; i++) {
      double a = query[i];
      double b = rows[row][i];
      sum +=
          metric == Metric.EUCLIDEAN
              ? (a - b) * (a - b)
              : metric == Metric.MANHATTAN ? Math.abs(a - b) : a * b;
      queryNorm += a * a;
      rowNorm += b * b;
    }
    return switch (metric) {
      case EUCLIDEAN -> Math.sqrt(sum);
      case COSINE -> 1 - sum / Math.sqrt(queryNorm) / Math.sqrt(rowNorm);
      case DOT -> -sum;
      case MANHATTAN -> sum;
    };
  }

  int[] nearest(float[] query, int k) {
    return nearest(query, k, _ -> true);
  }

  int[] nearest(float[] query, int k, IntPredicate filter) {
    double[] distances =
        IntStream.range(0, rows.length)
            .mapToDouble(row -> filter.test(row) ? distance(query, row) : Double.NaN)
            .toArray();
    double[] sorted = distances.clone();
    Arrays.sort(sorted);
    double kth = rows.length == 0 ? 0 : sorted[Math.min(k, rows.length) - 1];
    return IntStream.range(0, rows.length)
        .filter(row -> filter.test(row) && !(distances[row] > kth))
        .boxed()
        .sorted(Comparator.comparingDouble(row -> distances[row]))
        .limit(k)
        .mapToInt(row -> row)
        .toArray();
  }

  int[][] nearest(float[][] queries, int k) {
    return IntStream.range(0, queries.length)
        .parallel()
        .mapToObj(q -> nearest(queries[q], k))
        .toArray(int[][]::new);
  }

  /** The share of answers that are as near as the k-th of the true rows, so that ties count. */
  double recall(float[][] queries, int[][] truth, int k, Neighbors[] answers) {
    long hits = 0;
    for (int q = 0; q < queries.length; q++) {
      float[] query = queries[q];
      double kth = distance(query, truth[q][k - 1]);
      hits +=
          IntStream.of(answers[q].rows())
              .distinct()
              .filter(row -> distance(query, row) <= kth)
              .count();
    }
    return (double) hits / k / queries.length;
  }
}
