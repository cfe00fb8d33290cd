package io.github.jlann.query.internal;

import java.util.List;
import java.util.OptionalDouble;

/**
 * For one k, the recall that each rung of a ladder of efforts can be trusted to reach.
 *
 * @param rungs by rising effort; their recalls do not fall, and are below 1
 */
public record RecallCurve(List<Rung> rungs) {
  /** An effort, the recall that it reaches, and the codes that it scans. */
  public record Rung(double effort, double recall, double codes) {}

  /** About how many codes an effort scans. They grow about as its square root. */
  double codesAt(double effort) {
    double codes = 1;
    for (Rung rung : rungs) {
      codes = rung.codes() * Math.sqrt(effort / rung.effort());
      if (rung.effort() >= effort) {
        break;
      }
    }
    return codes;
  }

  /** The least effort for a recall, or nothing if no rung was seen to reach it. */
  OptionalDouble effortFor(double recall) {
    for (int i = 0; i < rungs.size(); i++) {
      Rung rung = rungs.get(i);
      if (rung.recall() >= recall) {
        return OptionalDouble.of(i == 0 ? rung.effort() : between(rungs.get(i - 1), rung, recall));
      }
    }
    return OptionalDouble.empty();
  }

  /** Misses fall about as a power of the effort, so their logarithms are interpolated. */
  private static double between(Rung below, Rung above, double recall) {
    double misses = 1 - below.recall();
    double share =
        StrictMath.log((1 - recall) / misses) / StrictMath.log((1 - above.recall()) / misses);
    return below.effort() * StrictMath.pow(above.effort() / below.effort(), share);
  }
}
