package io.github.jlann.query.internal.calibration;

import io.github.jlann.index.internal.build.SegmentBuilder;

/** How many queries a calibration tries, and the margin that it keeps for sampling error. */
public enum Thoroughness {
  FULL(1, 1.5, 0.005),

  /**
   * For a small segment that will soon be merged away. Its errors average out with those of the
   * segments beside it, so it may keep a narrower margin than so few queries would otherwise need.
   */
  BRIEF(4, 2, 0.02);

  /**
   * How many queries are tried in full at k = 1, 10 and 100. A smaller k has the noisier recall.
   */
  private static final int[] QUERIES = {SegmentBuilder.MAX_HELD_OUT, 512, 96};

  private static final double ERRORS = 3.5;

  private final int divisor;
  private final double minErrors;
  private final double shortfall;

  Thoroughness(int divisor, double minErrors, double shortfall) {
    this.divisor = divisor;
    this.minErrors = minErrors;
    this.shortfall = shortfall;
  }

  /** The queries for the nearest 10^decade rows. */
  public int queries(int decade) {
    return QUERIES[decade] / divisor;
  }

  /**
   * What is taken off a recall with this standard error: at least {@code minErrors} of them, and so
   * much that it would take {@link #ERRORS} for the true recall to be short by {@code shortfall}.
   */
  double margin(double error) {
    return Math.max(minErrors * error, ERRORS * error - shortfall);
  }
}
