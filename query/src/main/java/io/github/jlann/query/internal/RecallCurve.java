package io.github.jlann.query.internal;

import java.util.OptionalDouble;

/** For one k, the recall that each rung of a ladder of efforts can be trusted to reach. */
final class RecallCurve {
  private static final double LOWEST_EFFORT = 0.5;
  private static final double RATIO = 1.6;

  private final double[] recalls;

  /** One recall for each rung from the lowest; they do not fall, and are below 1. */
  RecallCurve(double[] recalls) {
    this.recalls = recalls;
  }

  static double effortAt(double rung) {
    return LOWEST_EFFORT * StrictMath.pow(RATIO, rung);
  }

  /** The least effort for a recall, or nothing if no rung was seen to reach it. */
  OptionalDouble effortFor(double recall) {
    for (int rung = 0; rung < recalls.length; rung++) {
      if (recalls[rung] >= recall) {
        return OptionalDouble.of(effortAt(rung == 0 ? 0 : rung - shareAbove(recall, rung)));
      }
    }
    return OptionalDouble.empty();
  }

  /** Misses fall about as a power of the effort, so their logarithms are interpolated. */
  private double shareAbove(double recall, int rung) {
    double misses = 1 - recalls[rung];
    return StrictMath.log((1 - recall) / misses) / StrictMath.log((1 - recalls[rung - 1]) / misses);
  }
}
