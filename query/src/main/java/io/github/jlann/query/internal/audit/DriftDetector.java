package io.github.jlann.query.internal.audit;

import io.github.jlann.kernels.internal.selection.SelectionKernels;

/**
 * Notices, without any extra search, that other queries have begun to arrive. It watches one number
 * of each search. While nothing changes, that number's rank among the earlier ones is uniform,
 * whatever its scale. Page's cumulative sum test looks for ranks that stay high, or stay low.
 */
final class DriftDetector {
  /** The earlier values that are kept. Their mean rank is then off by only about 0.02. */
  private static final int REFERENCE = 256;

  /**
   * Ranks run from 0 to 1, and count only beyond this distance from the middle. With the threshold,
   * values that are all out of range are noticed after 12, and steady ones set it off less than
   * once in a hundred thousand; {@code DriftDetectorTest} counts both.
   */
  private static final double SLACK = 0.15, THRESHOLD = 4;

  private final float[] reference = new float[REFERENCE];
  private int size;
  private double rising;
  private double falling;

  /** The share of the earlier values that are below this one, with ties counted half. */
  double rank(float value) {
    int below = SelectionKernels.BEST.countAtMost(reference, size, Math.nextDown(value));
    int upTo = SelectionKernels.BEST.countAtMost(reference, size, value);
    return (below + upTo + 1) / (2.0 * (size + 1));
  }

  /** Takes a search's value, and says whether the latest ones are unlike the first. */
  boolean hasDrifted(float value) {
    double offset = rank(value) - 0.5;
    rising = Math.clamp(rising + offset - SLACK, 0, THRESHOLD);
    falling = Math.clamp(falling - offset - SLACK, 0, THRESHOLD);
    if (size < REFERENCE) {
      reference[size++] = value;
    }
    return Math.max(rising, falling) == THRESHOLD;
  }
}
