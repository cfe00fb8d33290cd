package io.github.jlann.query.internal;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The effort that a segment needs for a recall, as measured for the nearest 1, 10, 100 and 1,000
 * rows.
 */
public final class Calibration {
  /** For a segment without cells, where the error bound is about as fast as any effort. */
  public static final Calibration NONE = new Calibration(List.of());

  /** Allows for a filter being this much stricter near a query than it is overall. */
  private static final double UNEVENNESS = 1.5;

  private record Resolved(double recall, int k, double share, boolean capped, Plan plan) {}

  /** The curve at position i is for k = 10^i. */
  private final List<RecallCurve> curves;

  /** Callers mostly repeat one request. A race is harmless, as the record is immutable. */
  private Resolved last = new Resolved(1, 1, 1, false, Plan.EXACT);

  public Calibration(List<RecallCurve> curves) {
    this.curves = curves;
  }

  public List<RecallCurve> curves() {
    return curves;
  }

  /**
   * Turns a request for k rows into a plan that can be run.
   *
   * @param share the part of the rows that passes the filter
   * @param capped whether the search will stop at a distance found elsewhere, and so be one for any
   *     number of rows up to k
   */
  Plan resolve(Plan plan, int k, double share, boolean capped) {
    if (plan instanceof Plan.Nearby(double effort) && share < 1) {
      return new Plan.Nearby(Effort.underFilter(effort, share));
    }
    if (!(plan instanceof Plan.Recall(double recall))) {
      return plan;
    }
    Resolved resolved = last;
    if (resolved.recall() != recall
        || resolved.k() != k
        || resolved.share() != share
        || resolved.capped() != capped) {
      resolved = new Resolved(recall, k, share, capped, planFor(recall, k, share, capped));
      last = resolved;
    }
    return resolved.plan();
  }

  /** What the sample cannot vouch for is left to the error bound, never extrapolated. */
  private Plan planFor(double recall, int k, double share, boolean capped) {
    double largestK = StrictMath.pow(10, curves.size() - 1);
    // The k nearest that pass are about as far away as the k / share nearest of all.
    if (k / share > largestK) {
      return new Plan.Bounded(1 - recall);
    }
    double reachedK = share < 1 ? Math.min(largestK, UNEVENNESS * k / share) : k;
    double position = StrictMath.log10(reachedK);
    OptionalDouble below = curves.get((int) position).effortFor(recall);
    OptionalDouble above = curves.get((int) Math.ceil(position)).effortFor(recall);
    if (below.isEmpty() || above.isEmpty()) {
      return new Plan.Bounded(1 - recall);
    }
    double effort =
        below.getAsDouble()
            * StrictMath.pow(above.getAsDouble() / below.getAsDouble(), position % 1);
    for (int i = 0; capped && i < position; i++) {
      effort = Math.max(effort, curves.get(i).effortFor(recall).orElse(0));
    }
    return share < 1
        ? new Plan.Filtered(effort, k / reachedK / UNEVENNESS, 1 - recall)
        : new Plan.Nearby(effort);
  }
}
