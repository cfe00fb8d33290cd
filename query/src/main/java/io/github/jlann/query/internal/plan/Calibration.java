package io.github.jlann.query.internal.plan;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A segment's recall curves.
 *
 * @param curves those of the cells; the one at position i is for the nearest 10^i rows
 * @param walkCurves the same for the graph, if there is one; there may be fewer
 */
public record Calibration(List<RecallCurve> curves, List<RecallCurve> walkCurves) {
  /** For a segment without cells, where the error bound is about as fast as any effort. */
  public static final Calibration NONE = new Calibration(List.of(), List.of());

  /** The largest k that was measured in the cells; below 1 if none was. */
  double largestK() {
    return StrictMath.pow(10, curves.size() - 1);
  }

  double largestWalkK() {
    return StrictMath.pow(10, walkCurves.size() - 1);
  }

  /** The effort in the cells for a recall among the k nearest; NaN beyond what was measured. */
  double effortFor(double recall, double k) {
    return k > largestK() ? Double.NaN : between(k, i -> curves.get(i).effortFor(recall));
  }

  /** About how many codes an effort scans. */
  double codesAt(double effort, double k) {
    return between(Math.min(largestK(), k), i -> curves.get(i).codesAt(effort));
  }

  /** Interpolates a positive quantity between the positions of the curves on either side of a k. */
  static double between(double k, IntToDoubleFunction quantity) {
    double position = StrictMath.log10(k);
    double below = quantity.applyAsDouble((int) position);
    double above = quantity.applyAsDouble((int) Math.ceil(position));
    return below * StrictMath.pow(above / below, position % 1);
  }
}
