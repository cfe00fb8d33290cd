package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.rows.RowType;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.util.Arrays;

/** Chooses the scale and the origin that centre a set of rows: their {@link Frame}. */
final class FrameFit {
  /** The longest row is scaled to about 2^30, so that squares neither overflow nor underflow. */
  private static final int LONGEST_EXPONENT = 30;

  /** A row this many times longer than the median would drag the origin away from all others. */
  private static final double OUTLIER = 1000;

  /**
   * Lengths count as equal if they differ by less than this fraction of the variance of the
   * directions.
   */
  private static final double EQUAL_LENGTHS = 1e-3;

  /**
   * The same for rows in scaled bytes, whose rounding alone spreads equal lengths by about 0.003.
   */
  private static final double EQUAL_ROUNDED_LENGTHS = 1e-2;

  private FrameFit() {}

  static Frame fit(CheckedRows rows, Geometry geometry, int[] sample, Workers workers) {
    LengthRange lengths = rows.lengths();
    double spread = lengths.longest() / lengths.shortest() - 1;
    double tolerance =
        rows.rows().type() == RowType.SCALED_INT8 ? EQUAL_ROUNDED_LENGTHS : EQUAL_LENGTHS;
    if (geometry == Geometry.DOT && spread < tolerance) {
      Frame cosine = fit(rows, Geometry.COSINE, sample, workers);
      double meanLength = cosine.originLength() / cosine.scale();
      if (spread < tolerance * (1 - meanLength * meanLength)) {
        return new Frame(Geometry.COSINE, cosine.scale(), cosine.origin(), lengths);
      }
    }
    return fit(rows.rows(), lengths.longest(), geometry, sample, workers);
  }

  private static Frame fit(
      RawRows raw, double longest, Geometry geometry, int[] sample, Workers workers) {
    double extent = geometry.normalises() || longest == 0 ? 1 : longest;
    double scale = Math.scalb(1.0, LONGEST_EXPONENT - Math.getExponent(extent));
    Frame uncentred = new Frame(geometry, scale, new float[raw.dimension()]);

    float[] point = new float[raw.dimension()];
    double[] squares = new double[sample.length];
    for (int i = 0; i < sample.length; i++) {
      workers.checkCancelled();
      uncentred.read(raw, sample[i], point);
      squares[i] = DistanceKernels.BEST.squaredNorm(point, 0, point.length);
    }
    double[] sorted = squares.clone();
    Arrays.sort(sorted);
    double limit = OUTLIER * OUTLIER * sorted[sorted.length / 2];

    Mean mean = new Mean(raw.dimension());
    for (int i = 0; i < sample.length; i++) {
      workers.checkCancelled();
      if (squares[i] <= limit) {
        uncentred.read(raw, sample[i], point);
        mean.add(point);
      }
    }
    return new Frame(geometry, scale, mean.finish());
  }
}
