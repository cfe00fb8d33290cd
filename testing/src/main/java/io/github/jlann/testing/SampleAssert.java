package io.github.jlann.testing;

import org.assertj.core.api.AbstractAssert;

/**
 * Holds the mean of a {@link Sample} against what is promised. Each threshold lies four standard
 * errors beyond the promise, so a product that only just keeps it fails about once in 30,000 runs.
 * A sample that is too small to notice a broken promise is refused.
 */
public final class SampleAssert extends AbstractAssert<SampleAssert, Sample> {
  private static final double ERRORS = 4;

  /** With fewer, the standard error is itself too uncertain. */
  private static final int MIN_COUNT = 30;

  /** A share need not be told more finely than this, however near to 0 or 1 it is. */
  private static final double FINEST_SHARE = 0.02;

  SampleAssert(Sample sample) {
    super(sample, SampleAssert.class);
  }

  /**
   * For recalls. An index calibrates itself on about as many queries as a test asks, so the
   * standard error is that of the difference of two such samples.
   */
  public SampleAssert reaches(double recall) {
    double tolerance = Math.sqrt(2) * toleranceOfShare(1 - recall);
    return check(actual.mean() >= recall - tolerance, "at least " + recall, tolerance);
  }

  /** For rates of failure. */
  public SampleAssert staysWithin(double rate) {
    double tolerance = toleranceOfShare(rate);
    return check(actual.mean() <= rate + tolerance, "at most " + rate, tolerance);
  }

  /** For a control, which shows that a recall is not reached without what is being tested. */
  public SampleAssert fallsShortOf(double recall) {
    double tolerance = tolerance(Math.min(actual.variance(), recall * (1 - recall)));
    return check(actual.mean() < recall - tolerance, "clearly below " + recall, tolerance);
  }

  /**
   * The true mean lies in this range.
   *
   * @param resolution how far outside of it a mean must be sure to fail
   */
  public SampleAssert hasMeanBetween(double least, double most, double resolution) {
    double tolerance = resolving(resolution, tolerance(actual.variance()));
    return check(
        actual.mean() >= least - tolerance && actual.mean() <= most + tolerance,
        "from " + least + " to " + most,
        tolerance);
  }

  /** As above, for a mean that theory gives exactly. */
  public SampleAssert hasMean(double expected, double resolution) {
    return hasMeanBetween(expected, expected, resolution);
  }

  /**
   * The sample must tell a rate of failure p from 2 p. Shares with the mean p vary by at most p (1
   * - p), so more variance earns no more tolerance.
   */
  private double toleranceOfShare(double p) {
    return resolving(
        Math.max(p, FINEST_SHARE), tolerance(Math.min(actual.variance(), p * (1 - p))));
  }

  private double tolerance(double variance) {
    if (actual.count() < MIN_COUNT) {
      failWithMessage("%d observations are too few", actual.count());
    }
    return ERRORS * Math.sqrt(variance / actual.count());
  }

  private double resolving(double resolution, double tolerance) {
    if (tolerance > resolution) {
      failWithMessage(
          "%d observations are too few: they tell the mean %.4f to within %.4f, not %.4f",
          actual.count(), actual.mean(), tolerance, resolution);
    }
    return tolerance;
  }

  private SampleAssert check(boolean holds, String expected, double tolerance) {
    if (!holds) {
      failWithMessage(
          "the mean of %d observations is %.4f, but should be %s (four standard errors are %.4f)",
          actual.count(), actual.mean(), expected, tolerance);
    }
    return this;
  }
}
