package io.github.jlann.query;

import io.github.jlann.testing.Distances;
import io.github.jlann.testing.Nearest;
import io.github.jlann.testing.Sample;
import java.util.Arrays;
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
    return Distances.between(metric, query, rows[row]);
  }

  int[] nearest(float[] query, int k) {
    return nearest(query, k, any -> true);
  }

  int[] nearest(float[] query, int k, IntPredicate filter) {
    return Nearest.rows(rows.length, k, filter, row -> distance(query, row));
  }

  int[][] nearest(float[][] queries, int k) {
    return nearest(queries, k, any -> true);
  }

  int[][] nearest(float[][] queries, int k, IntPredicate filter) {
    return Arrays.stream(queries)
        .parallel()
        .map(query -> nearest(query, k, filter))
        .toArray(int[][]::new);
  }

  /** The share of an answer that is as near as the k-th of the true rows, so that ties count. */
  double recall(float[] query, int[] truth, int k, Neighbors answer) {
    double kth = distance(query, truth[k - 1]);
    return (double)
            IntStream.of(answer.rows())
                .distinct()
                .filter(row -> distance(query, row) <= kth)
                .count()
        / k;
  }

  /** The mean of {@link #recalls}. */
  double recall(float[][] queries, int[][] truth, int k, Neighbors[] answers) {
    return recalls(queries, truth, k, answers).mean();
  }

  Sample recalls(float[][] queries, int[][] truth, int k, Neighbors[] answers) {
    return Sample.of(
        IntStream.range(0, queries.length)
            .mapToDouble(q -> recall(queries[q], truth[q], k, answers[q])));
  }

  Sample recalls(float[][] queries, int k, Neighbors[] answers) {
    return recalls(queries, nearest(queries, k), k, answers);
  }

  /** What the calibration alone achieves at the default accuracy. */
  Sample unauditedRecalls(VectorIndex index, float[][] queries, int k) {
    return recalls(queries, k, index.searchAll(queries, k, Accuracy.DEFAULT.unaudited()));
  }
}
