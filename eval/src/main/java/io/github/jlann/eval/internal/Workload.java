package io.github.jlann.eval.internal;

import io.github.jlann.datasets.Distance;
import io.github.jlann.query.Metric;
import java.util.Arrays;

/** Rows, queries and the right answers. It judges answers by distances of its own. */
public final class Workload {
  /** Floats that differ by less than this share count as a tie. */
  private static final double TIE = 1e-6;

  private final float[][] base;
  private final float[][] queries;
  private final Metric metric;
  private final int k;
  private final double[] kthDistances;

  /** Each row of {@code truth} starts with a query's k nearest rows. */
  Workload(float[][] base, float[][] queries, int[][] truth, Metric metric, int k) {
    this.base = base;
    this.queries = queries;
    this.metric = metric;
    this.k = k;
    kthDistances = new double[queries.length];
    Arrays.setAll(
        kthDistances,
        q ->
            Arrays.stream(truth[q], 0, k).mapToDouble(row -> distance(q, row)).max().orElseThrow());
  }

  static Distance distanceOf(Metric metric) {
    return Distance.valueOf(metric.name());
  }

  public float[][] base() {
    return base;
  }

  public float[][] queries() {
    return queries;
  }

  public Metric metric() {
    return metric;
  }

  public int k() {
    return k;
  }

  /** How many distinct rows of an answer are as near as the true k-th. */
  int hits(int query, int[] answer) {
    double limit = kthDistances[query] + TIE * Math.abs(kthDistances[query]) + 1e-12;
    return (int)
        Arrays.stream(answer)
            .distinct()
            .limit(k)
            .filter(row -> distance(query, row) <= limit)
            .count();
  }

  /** Whether an answer holds a row that the truth has missed, beyond any tie. */
  boolean beatsTruth(int query, int[] answer) {
    double limit = kthDistances[query] - 1e-3 * Math.abs(kthDistances[query]) - 1e-9;
    return answer.length == k
        && Arrays.stream(answer).allMatch(row -> distance(query, row) < limit);
  }

  private double distance(int query, int row) {
    return distanceOf(metric).between(queries[query], base[row]);
  }
}
