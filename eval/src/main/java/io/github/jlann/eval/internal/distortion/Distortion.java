package io.github.jlann.eval.internal.distortion;

import io.github.jlann.embed.Transform;
import java.util.Arrays;

/** What one transform does to the pairs of a {@link PairSample}. */
public final class Distortion {
  private final Transform transform;
  private final double[] sortedRatios;

  Distortion(Transform transform, double[] ratios) {
    this.transform = transform;
    sortedRatios = ratios;
    Arrays.sort(sortedRatios);
  }

  public Transform transform() {
    return transform;
  }

  /** The m of the transform. */
  public int outputs() {
    return transform.outputDimension();
  }

  /**
   * A quantile of the distance between two images over the Euclidean distance between their rows.
   * Share 0 gives the least ratio, and 1 the greatest.
   */
  public double ratio(double share) {
    return quantile(sortedRatios, share);
  }

  /** A quantile of |ratio - 1|. */
  public double error(double share) {
    return quantile(
        Arrays.stream(sortedRatios).map(r -> Math.abs(r - 1)).sorted().toArray(), share);
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
