package io.github.jlann.query.internal.plan;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * For one k and one way of searching, what a sweep of efforts has measured.
 *
 * @param points by rising effort; their recalls do not fall, and are below 1
 */
public record RecallCurve(List<OperatingPoint> points) {
  /**
   * An effort and what it gives.
   *
   * @param recall a lower confidence bound
   * @param codes the codes that a search scans
   * @param work its {@link Work}; 0 in a segment of format version 1, which has no graph
   */
  public record OperatingPoint(double effort, double recall, double codes, double work) {}

  /** About how many codes an effort scans. They grow about as its square root. */
  double codesAt(double effort) {
    double codes = 1;
    for (OperatingPoint point : points) {
      codes = point.codes() * Math.sqrt(effort / point.effort());
      if (point.effort() >= effort) {
        break;
      }
    }
    return codes;
  }

  /** The least effort for a recall, or NaN if no point was seen to reach it. */
  public double effortFor(double recall) {
    return interpolate(point -> 1 / (1 - point.recall()), 1 / (1 - recall), OperatingPoint::effort);
  }

  /** The recall of an effort, or NaN if that is beyond the sweep. */
  double recallAt(double effort) {
    return 1 - interpolate(OperatingPoint::effort, effort, point -> 1 - point.recall());
  }

  /** The work for a recall, or NaN if no point was seen to reach it. */
  double workFor(double recall) {
    return interpolate(OperatingPoint::effort, effortFor(recall), OperatingPoint::work);
  }

  /**
   * Finds y where a rising x has a value. Misses and work go about as powers of the effort, so
   * logarithms are interpolated.
   */
  private double interpolate(
      ToDoubleFunction<OperatingPoint> x, double value, ToDoubleFunction<OperatingPoint> y) {
    for (int i = 0; i < points.size(); i++) {
      OperatingPoint above = points.get(i);
      if (x.applyAsDouble(above) >= value) {
        if (i == 0) {
          return y.applyAsDouble(above);
        }
        OperatingPoint below = points.get(i - 1);
        double share =
            StrictMath.log(value / x.applyAsDouble(below))
                / StrictMath.log(x.applyAsDouble(above) / x.applyAsDouble(below));
        return y.applyAsDouble(below)
            * StrictMath.pow(y.applyAsDouble(above) / y.applyAsDouble(below), Math.min(1, share));
      }
    }
    return Double.NaN;
  }
}
