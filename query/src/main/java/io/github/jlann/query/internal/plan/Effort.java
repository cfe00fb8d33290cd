package io.github.jlann.query.internal.plan;

/**
 * What a level of effort means for each step of a search. Every margin grows without bound, so that
 * recall rises to 1.
 *
 * <p>The coefficients only share an effort out among the steps, and time changes little around
 * them. The recall of an effort is measured for each segment and stored with it, so they are part
 * of the format: a change to one would make every stored calibration wrong.
 */
public final class Effort {
  /** Keeps the sizes of lists, and their doubles, within an int. */
  private static final int MAX_DEPTH = 1 << 28;

  private Effort() {}

  /** How far to look among the cells; see {@code Router.pruningThreshold}. */
  public static double cellBreadth(double effort) {
    return effort / 10;
  }

  /** How far to look among the groups of cells. */
  public static double groupBreadth(double effort) {
    return 2 + effort / 5;
  }

  /** The margin, in deviations, of the error bound that decides which rows are re-ranked. */
  static float deviations(double effort) {
    return (float) (0.7 + 0.3 * StrictMath.log1p(effort));
  }

  /** How far beyond the k-th key, as a share of it, a walk visits nodes. It starts below zero. */
  public static float walkSlack(double effort) {
    return (float) (0.03 * Math.sqrt(effort) - 0.04);
  }

  /**
   * Whether a walk follows only the leading edges of each node, which take half the reading. Up to
   * this effort they need few more visits than all edges, also for queries that are unlike the
   * rows. It lies just above an effort that calibration measures, so that the step up in recall is
   * never counted on too early.
   */
  public static boolean isBriefWalk(double effort) {
    return effort <= 21.5;
  }

  /** How far a walk looks among the cells for its seeds; see {@code Router.pruningThreshold}. */
  public static double seedBreadth(double effort) {
    return 0.003 * effort;
  }

  /**
   * The most nodes that a walk visits. Where all rows are about as far, the slack would take all.
   */
  public static int maxVisits(double effort, double effectiveK) {
    return (int) (effectiveK + (5 + effectiveK / 10) * (4 + effort));
  }

  /**
   * As {@link #deviations}, for the keys of visited nodes. Their errors are small, so it is wide.
   */
  public static float walkDeviations(double effort) {
    return deviations(effort) + 0.3f;
  }

  /** The most rows to re-rank, however many lie within the margin. */
  public static int depth(double effort, int k) {
    return (int) Math.min(MAX_DEPTH, (k + 16.0) * (2 + effort));
  }

  /** The rows to re-rank when the codes estimate a different metric and so give no bound. */
  public static int blindDepth(double effort, int k) {
    return (int) Math.min(MAX_DEPTH, k + (k + 8.0) * (0.5 + effort / 4));
  }

  /**
   * The deviations beyond which a normal error lies with this probability: Abramowitz and Stegun's
   * formula 26.2.23, plus its greatest error. It is never below zero.
   */
  public static float upperNormalQuantile(double tail) {
    double t = Math.sqrt(-2 * StrictMath.log(Math.clamp(tail, Double.MIN_VALUE, 0.5)));
    double correction =
        (2.515517 + t * (0.802853 + t * 0.010328))
            / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    return (float) (t - correction + 4.5e-4);
  }
}
