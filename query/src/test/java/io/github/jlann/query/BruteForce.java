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
    float[] other = rows[row];
    return switch (metric) {
      case EUCLIDEAN -> Math.sqrt(squaredDistance(query, other));
      case COSINE ->
          1 - dot(query, other) / Math.sqrt(dot(query, query)) / Math.sqrt(dot(other, other));
      case DOT -> -dot(query, other);
      case MANHATTAN -> l1Distance(query, other);
    };
  }

  static double squaredDistance(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += ((double) a[i] - b[i]) * ((double) a[i] - b[i]);
    }
    return sum;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  private static double l1Distance(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs((double) a[i] - b[i]);
    }
    return sum;
  }

  int[] nearest(float[] query, int k) {
    return nearest(query, k, any -> true);
  }

  int[] nearest(float[] query, int k, IntPredicate filter) {
    double[] distances =
        IntStream.range(0, rows.length)
            .mapToDouble(row -> filter.test(row) ? distance(query, row) : Double.NaN)
            .toArray();
    // The k-th of a few rows is at least as far as the k-th of all, and spares sorting them all.
    double[] few = Arrays.copyOf(distances, (int) Math.min(rows.length, 30L * k));
    Arrays.sort(few);
    double ceiling = few.length < k ? Double.NaN : few[k - 1];
    double[] sorted =
        Arrays.stream(distances).filter(distance -> !(distance > ceiling)).sorted().toArray();
    double kth = rows.length == 0 ? 0 : sorted[Math.min(k, sorted.length) - 1];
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
