package io.github.jlann.query.internal.plan;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One way of searching one leaf, and how hard. Unless it names another fallback, a way that gives
 * up is followed by an exact scan.
 */
public sealed interface Plan {
  Exact EXACT = new Exact();

  /** Compare every admitted row. */
  record Exact() implements Plan {}

  /** Look only where the nearest rows are likely to be. */
  sealed interface Approximate extends Plan {
    /** See {@link Effort} for what the level sets. */
    double effort();
  }

  /**
   * Scan the nearest cells.
   *
   * @param margin a row is re-ranked if its estimate is within this many standard deviations of the
   *     k-th key
   * @param maxCodes it gives up after so many
   */
  record Cells(double effort, float margin, long maxCodes) implements Approximate {
    public Cells(double effort) {
      this(effort, Effort.deviations(effort), Long.MAX_VALUE);
    }

    /** The same, but an estimate's error loses a row with at most this probability. */
    public Cells losingAtMost(double probability) {
      return new Cells(effort, Math.max(margin, Effort.upperNormalQuantile(probability)), maxCodes);
    }
  }

  /**
   * Walk the graph, at an effort on the walk's own scale.
   *
   * @param effectiveK about how many rows, admitted or not, are as near as the results
   * @param fallback the scan of cells that is as accurate
   */
  record Walk(double effort, double effectiveK, Plan fallback) implements Approximate {}

  /**
   * Scan every cell that could matter, and lose each neighbour with at most this probability.
   *
   * @param opening finds a first limit, if there is none yet
   */
  record Bounded(double missProbability, @Nullable Cells opening) implements Plan {}

  /**
   * Search under a filter, and again if that is stricter near the query than was planned for.
   *
   * @param maxDepth the first search holds while its results are among so many nearest of all rows
   * @param deeper the plan for results that lie at a greater depth
   */
  record Filtered(Plan first, double maxDepth, DoubleFunction<Plan> deeper) implements Plan {}
}
