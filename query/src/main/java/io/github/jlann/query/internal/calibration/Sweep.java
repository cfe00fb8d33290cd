package io.github.jlann.query.internal.calibration;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.RecallCurve;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.state.Hits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures a recall curve: raises the effort step by step on queries whose answers are known.
 *
 * @param monotone whether what one effort finds is nearly always found by the higher ones, so that
 *     a query that has found everything need not be asked again
 */
record Sweep(
    Bench bench,
    Queries queries,
    List<Hits> truth,
    int k,
    Thoroughness thoroughness,
    boolean monotone) {
  private static final double LOWEST_EFFORT = 0.5, EFFORT_RATIO = 1.6;

  /** A sweep ends at this recall. Higher ones are served by the error bound. */
  private static final double TOP_RECALL = 0.996;

  /**
   * Sweeps until the recall is high, or the work exceeds a limit.
   *
   * @param plans the search at about an effort, or null if that is too high
   */
  RecallCurve run(DoubleFunction<Plan.@Nullable Approximate> plans, double maxWork) {
    int[] found = new int[truth.size()];
    long[] works = new long[found.length];
    List<RecallCurve.OperatingPoint> points = new ArrayList<>();
    double recall = 0;
    double work = 0;
    while (Arrays.stream(found).sum() < TOP_RECALL * k * found.length && work <= maxWork) {
      Plan.Approximate plan =
          plans.apply(LOWEST_EFFORT * StrictMath.pow(EFFORT_RATIO, points.size()));
      if (plan == null) {
        break;
      }
      int[] open =
          IntStream.range(0, found.length).filter(query -> !monotone || found[query] < k).toArray();
      double workBefore = meanOf(works, open);
      long codes = 0;
      Hits[] hits = bench.search(queries.select(open), k, new Goal.Given(plan));
      for (int i = 0; i < open.length; i++) {
        found[open[i]] = hits[i].countWithin(truth.get(open[i]).scores()[k - 1]);
        works[open[i]] = hits[i].stats().work();
        codes += hits[i].stats().codesScanned();
      }
      // The open queries are the dearer ones, so only the growth of their work is taken over.
      work = points.isEmpty() ? meanOf(works, open) : work * meanOf(works, open) / workBefore;
      recall = Math.max(recall, lowerConfidenceBound(found));
      points.add(
          new RecallCurve.OperatingPoint(
              plan.effort(), recall, Math.max(1, (double) codes / open.length), work));
    }
    return new RecallCurve(List.copyOf(points));
  }

  private static double meanOf(long[] values, int[] positions) {
    return Arrays.stream(positions).mapToLong(i -> values[i]).average().orElseThrow();
  }

  private double lowerConfidenceBound(int[] found) {
    double mean = (double) Arrays.stream(found).sum() / k / found.length;
    double squares = 1.0 / k; // As if one more had been missed, so that a clean run proves little.
    for (int count : found) {
      double deviation = (double) count / k - mean;
      squares += deviation * deviation;
    }
    double error = Math.sqrt(squares) / found.length;
    return mean - thoroughness.margin(error);
  }
}
