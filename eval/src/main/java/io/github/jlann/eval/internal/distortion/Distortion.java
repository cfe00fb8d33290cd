package io.github.jlann.eval.internal.distortion;

import io.github.jlann.embed.Transform;
import java.util.Arrays;

/** What one transform does to the pairs of a {@link PairSample}, and how long it takes. */
public final class Distortion {
  private final Transform transform;
  private final double[] sortedRatios;
  private final double bulkMicros;
  private final double singleMicros;

  Distortion(Transform transform, double[] ratios, double bulkMicros, double singleMicros) {
    this.transform = transform;
    sortedRatios = ratios;
    Arrays.sort(sortedRatios);
    this.bulkMicros = bulkMicros;
    this.singleMicros = singleMicros;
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

  /** The time a row when all of the sample is embedded at once. */
  public double bulkMicros() {
    return bulkMicros;
  }

  /** The time a row when they are embedded one by one. */
  public double singleMicros() {
    return singleMicros;
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
