package io.github.jlann.index.internal.sketch;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import org.jspecify.annotations.Nullable;

/**
 * Turns raw vectors into the <em>points</em> that cells and codes describe. A point is the vector
 * normalised (under cosine only), scaled by a power of two so that float arithmetic neither
 * overflows nor underflows, and moved so that the mean of the rows lies at zero. That mean, after
 * scaling, is the frame's {@link #origin}.
 *
 * <p>For the dot product, a vector is split into two components. The one <em>along the mean</em> is
 * its projection on the direction of the origin, and the one <em>across the mean</em> is the rest.
 * When the rows lie far from zero, the first decides most of a dot product. It is a single number,
 * so it is kept exactly, and only the second is estimated from codes.
 */
public final class Frame {
  private final Geometry geometry;
  private final double scale;
  private final float[] origin;
  private final double originLength;
  private final @Nullable LengthRange productLengths;

  /** The {@code origin} is subtracted after scaling. */
  public Frame(Geometry geometry, double scale, float[] origin) {
    this(geometry, scale, origin, null);
  }

  /** A frame that also records the {@link #productLengths lengths of the rows}. */
  public Frame(
      Geometry geometry, double scale, float[] origin, @Nullable LengthRange productLengths) {
    assert scale == Math.scalb(1.0, Math.getExponent(scale)) : "only powers of two scale exactly";
    assert productLengths == null || geometry == Geometry.COSINE;
    this.productLengths = productLengths;
    this.geometry = geometry;
    this.scale = scale;
    this.origin = origin;
    originLength = length(origin);
  }

  public Geometry geometry() {
    return geometry;
  }

  public double scale() {
    return scale;
  }

  /** The scaled mean of a sample of the rows. The array is shared, and must not be changed. */
  public float[] origin() {
    return origin;
  }

  /**
   * The range of the rows' lengths if the segment's metric is the dot product but this frame is for
   * cosine, and otherwise null. Rows of equal length rank the same under both metrics, and routing
   * works better with a distance.
   */
  public @Nullable LengthRange productLengths() {
    return productLengths;
  }

  /**
   * Writes the point of a raw vector, and returns the factor that the vector was multiplied by. The
   * two arguments may be the same array.
   */
  public double place(float[] vector, float[] point) {
    double factor = geometry.normalises() ? scale / length(vector) : scale;
    if (factor > Float.MIN_NORMAL && factor < Float.MAX_VALUE) {
      float floatFactor = (float) factor;
      float[] shift = origin;
      for (int i = 0; i < point.length; i++) {
        point[i] = vector[i] * floatFactor - shift[i];
      }
    } else {
      for (int i = 0; i < point.length; i++) {
        point[i] = (float) (vector[i] * factor - origin[i]);
      }
    }
    return factor;
  }

  /** Reads a row as a point. */
  public void read(RawRows raw, int row, float[] point) {
    raw.get(row, point);
    place(point, point);
  }

  /** A vector's component along the mean, as a signed length. It is 0 if the mean is zero. */
  public double alongMean(float[] vector) {
    return originLength == 0 ? 0 : dotWithOrigin(vector) / originLength;
  }

  /**
   * Splits the unit vector {@code vector / length}: writes its component across the mean, and
   * returns its component along the mean.
   */
  double splitDirection(float[] vector, double length, float[] acrossMean) {
    double alongMean = alongMean(vector) / length;
    double alongOrigin = originLength == 0 ? 0 : alongMean / originLength;
    for (int i = 0; i < acrossMean.length; i++) {
      acrossMean[i] = (float) (vector[i] / length - alongOrigin * origin[i]);
    }
    return alongMean;
  }

  public double originLength() {
    return originLength;
  }

  /**
   * The rounding error of {@link #place} is proportional to the length of the point plus this
   * length. Only normalising adds any, as scaling by a power of two is exact.
   */
  float roundingLength() {
    return geometry.normalises() ? (float) scale : 0;
  }

  private double dotWithOrigin(float[] vector) {
    // Two sums, so that each addition need not wait for the one before.
    double even = 0;
    double odd = 0;
    int last = origin.length - 1;
    for (int i = 0; i < last; i += 2) {
      even += (double) vector[i] * origin[i];
      odd += (double) vector[i + 1] * origin[i + 1];
    }
    return even + odd + (last % 2 == 0 ? (double) vector[last] * origin[last] : 0);
  }

  /** The Euclidean length, in doubles. */
  public static double length(float[] vector) {
    return Math.sqrt(DistanceKernels.BEST.squaredNorm(vector, 0, vector.length));
  }
}
