package io.github.jlann.query.internal.audit;

/**
 * What some audits have found: the share of true neighbours that is missed at the calibrated effort
 * and at each doubling of it. Old audits fade.
 */
final class MissTable {
  /** Level i stands for 2^i times the calibrated effort. */
  static final int LEVELS = 11;

  /** An audit's weight falls to 1/e over twice as many later ones as are ever made in a row. */
  private static final double FADE = 1 - 0.5 / EffortControl.MAX_DENSE;

  private double weight;
  private final double[] sums = new double[LEVELS];
  private final double[] squares = new double[LEVELS];

  void add(double[] misses) {
    weight = FADE * weight + 1;
    for (int level = 0; level < LEVELS; level++) {
      sums[level] = FADE * sums[level] + misses[level];
      squares[level] = FADE * squares[level] + misses[level] * misses[level];
    }
  }

  /** About how many audits the means rest on. */
  double weight() {
    return weight;
  }

  /** The mean share that is missed at a multiple of the calibrated effort. */
  double mean(double boost) {
    return weight == 0 ? 0 : interpolate(sums, boost) / weight;
  }

  /** The standard error of {@link #mean}, as if one more of k neighbours had been missed. */
  double error(double boost, int k) {
    double mean = mean(boost);
    double spread = Math.max(0, interpolate(squares, boost) - weight * mean * mean);
    return Math.sqrt(spread + 1.0 / k / boost) / Math.max(1, weight);
  }

  /** Misses fall about as a power of the effort, so a straight line errs on the safe side. */
  private static double interpolate(double[] byLevel, double boost) {
    double level = Math.min(LEVELS - 1, StrictMath.log(boost) / StrictMath.log(2));
    double below = byLevel[(int) level];
    return below + level % 1 * (byLevel[(int) Math.ceil(level)] - below);
  }
}
