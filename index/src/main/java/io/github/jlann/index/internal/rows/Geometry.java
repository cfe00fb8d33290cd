package io.github.jlann.index.internal.rows;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The metric of a segment, and its rules. Rows are ordered exactly by their <em>score</em>, which
 * is the distance in doubles, but squared under the Euclidean metric. Cells and codes order them
 * roughly by a <em>key</em>: a squared Euclidean distance, or under {@link #DOT} a product. What
 * follows from that for one query is in {@code Probe}.
 */
public enum Geometry {
  EUCLIDEAN,
  COSINE,
  DOT,
  MANHATTAN;

  /** 1 - cosine below this is the rounding of doubles: parallel rows should tie at zero. */
  private static final double COSINE_NOISE = 1e-14;

  /** Below this, terms that underflow could matter to a sum in floats. */
  private static final float LEAST_SAFE_SUM = 1e-28f;

  /** Whether the codes estimate this distance itself, so that their error can be bounded. */
  public boolean hasErrorBound() {
    return this != MANHATTAN;
  }

  /** Whether vectors are scaled to unit length before they are compared. */
  public boolean normalises() {
    return this == COSINE;
  }

  /** Whether keys are squared distances, and so obey the triangle inequality. */
  public boolean hasDistanceKeys() {
    return this != DOT;
  }

  /** The score as a matrix product screens it, or null if none can. */
  public ProductScreen.@Nullable Score productScore() {
    return switch (this) {
      case EUCLIDEAN -> ProductScreen.Score.SQUARED_DISTANCE;
      case COSINE -> ProductScreen.Score.ONE_MINUS_COSINE;
      case DOT -> ProductScreen.Score.MINUS_DOT;
      case MANHATTAN -> null;
    };
  }

  /** The reported distance for a score. */
  public float distanceOf(double score) {
    return (float) (this == EUCLIDEAN ? Math.sqrt(score) : score);
  }

  /** The greatest score whose reported distance, a float, is still within a radius. */
  public double scoreWithin(float radius) {
    if (Float.isInfinite(radius)) {
      return radius;
    }
    // A sum of floats can lie exactly halfway between two, and then rounds to the even one.
    double halfway = (radius + (double) Math.nextUp(radius)) / 2;
    double edge = (float) halfway == radius ? halfway : Math.nextDown(halfway);
    return this == EUCLIDEAN ? Math.nextDown(edge * Math.abs(edge)) : edge;
  }

  /** The length of a query, where {@link #leastScore} needs it, and else NaN. */
  public double lengthOf(float[] query) {
    return this == COSINE || this == DOT
        ? Math.sqrt(DistanceKernels.BEST.squaredNorm(query, 0, query.length))
        : Double.NaN;
  }

  /** The score of a row of floats. The query has unit length if this metric {@link #normalises}. */
  public double score(double[] query, MemorySegment rows, long at) {
    return switch (this) {
      case EUCLIDEAN -> DistanceKernels.BEST.exactSquaredDistance(query, rows, at);
      case COSINE -> {
        double distance = 1 - DistanceKernels.BEST.exactDotWithUnit(query, rows, at);
        yield distance < COSINE_NOISE ? 0 : distance;
      }
      case DOT -> 0 - DistanceKernels.BEST.exactDot(query, rows, at);
      case MANHATTAN -> DistanceKernels.BEST.exactL1Distance(query, rows, at);
    };
  }

  /**
   * A lower bound on {@link #score} from a sum in floats, or NaN where that over- or underflows.
   *
   * @param sums room for two floats
   */
  public double leastScore(
      float[] query, double queryLength, MemorySegment rows, long at, float[] sums) {
    double error = (query.length + 4) * 0x1p-23; // Relative, of a sum of so many products.
    return switch (this) {
      case EUCLIDEAN -> leastSum(DistanceKernels.BEST.squaredDistance(query, rows, at), error);
      case MANHATTAN -> leastSum(DistanceKernels.BEST.l1Distance(query, rows, at), error);
      case COSINE, DOT -> {
        DistanceKernels.BEST.dotAndSquares(query, rows, at, sums);
        double lengths = queryLength * Math.sqrt(sums[1]);
        if (!(sums[1] > LEAST_SAFE_SUM
            && lengths > LEAST_SAFE_SUM
            && Float.isFinite(sums[0] + sums[1]))) {
          yield Double.NaN;
        }
        yield this == DOT ? -sums[0] - 2 * error * lengths : 1 - sums[0] / lengths - 2 * error;
      }
    };
  }

  private static double leastSum(float sum, double error) {
    return sum > LEAST_SAFE_SUM && Float.isFinite(sum) ? sum * (1 - error) : Double.NaN;
  }

  /**
   * The constant K that a sign code keeps beside its factor f: |r|^2 + 2 f (A c) . s for a
   * distance, and the component along the mean for a product.
   */
  public float codeConstant(
      float squaredResidual, float factor, float centroidTimesSigns, float alongMean) {
    return this == DOT ? alongMean : squaredResidual + 2 * factor * centroidTimesSigns;
  }
}
