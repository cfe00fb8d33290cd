package io.github.jlann.query.internal;

import java.util.List;
import java.util.OptionalDouble;

/** The effort that a segment needs for a recall, as measured at k = 1, 10 and 100. */
public final class Calibration {
  /** For a segment without cells, where the error bound is about as fast as any effort. */
  static final Calibration NONE = new Calibration(List.of());

  private record Resolved(double recall, int k, Plan plan) {}

  /** The curve at position i is for k = 10^i. */
  private final List<RecallCurve> curves;

  /** Callers mostly repeat one request. A race is harmless, as the record is immutable. */
  private Resolved last = new Resolved(1, 1, Plan.EXACT);

  Calibration(List<RecallCurve> curves) {
    this.curves = curves;
  }

  /** Turns a recall into a plan that can be run, and returns any other plan as it is. */
  public Plan resolve(Plan plan, int k) {
    if (!(plan instanceof Plan.Recall(double recall))) {
      return plan;
    }
    Resolved resolved = last;
    if (resolved.recall() != recall || resolved.k() != k) {
      resolved = new Resolved(recall, k, planFor(recall, k));
      last = resolved;
    }
    return resolved.plan();
  }

  private Plan planFor(double recall, int k) {
    if (curves.isEmpty()) {
      return new Plan.Bounded(1 - recall);
    }
    double position = Math.min(StrictMath.log10(k), curves.size() - 1);
    OptionalDouble below = curves.get((int) position).effortFor(recall);
    OptionalDouble above = curves.get((int) Math.ceil(position)).effortFor(recall);
    if (below.isEmpty() || above.isEmpty()) {
      return new Plan.Bounded(1 - recall); // More than the sample could vouch for.
    }
    double effort =
        below.getAsDouble()
            * StrictMath.pow(above.getAsDouble() / below.getAsDouble(), position % 1);
    double beyondLargestK = Math.max(1, k / StrictMath.pow(10, curves.size() - 1));
    return new Plan.Nearby(effort * beyondLargestK);
  }
}
