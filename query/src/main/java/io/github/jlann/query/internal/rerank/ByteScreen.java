package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.NarrowRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.rows.RowType;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import org.jspecify.annotations.Nullable;

/**
 * Lower bounds on squared distances to rows of bytes, in floats and without widening each row
 * first. A long row is summed in parts, and given up as soon as it is too far.
 */
final class ByteScreen {
  private static final int PART = 512;

  /** A bound on the relative error of one part's sum, and on what its terms lose by underflow. */
  private static final double RELATIVE_ERROR = (PART + 8) * 0x1p-23, UNDERFLOW = 1e-30;

  /** Floats hold every whole number below this. */
  private static final float MAX_EXACT_SUM = 0x1p24f;

  private final NarrowRows rows;
  private final float offset;

  /** The query less the offset that the rows are stored with. */
  private final float[][] parts;

  /**
   * Shifting moves the query by up to 2^-24 of its new length, which is at most the distance plus
   * the length of a stored row. The first term is in the relative error, and this is the second.
   */
  private final double shiftError;

  private boolean queryIsWhole;
  private double exactScore;

  private ByteScreen(NarrowRows rows) {
    this.rows = rows;
    offset = rows.type() == RowType.UINT8 ? RowType.UNSIGNED_OFFSET : 0;
    parts = new float[Math.ceilDiv(rows.dimension(), PART)][];
    for (int part = 0; part < parts.length; part++) {
      parts[part] = new float[Math.min(PART, rows.dimension() - part * PART)];
    }
    shiftError = 0x1p-23 * offset * Math.sqrt(rows.dimension());
  }

  /** Null unless the rows are plain bytes in memory, and the metric is Euclidean. */
  static @Nullable ByteScreen of(Geometry geometry, RawRows raw) {
    return geometry == Geometry.EUCLIDEAN
            && raw instanceof NarrowRows rows
            && (rows.type() == RowType.INT8 || rows.type() == RowType.UINT8)
        ? new ByteScreen(rows)
        : null;
  }

  void setQuery(float[] query) {
    queryIsWhole = DistanceKernels.BEST.areWhole(query);
    for (int part = 0; part < parts.length; part++) {
      float[] shifted = parts[part];
      System.arraycopy(query, part * PART, shifted, 0, shifted.length);
      for (int i = 0; i < shifted.length; i++) {
        shifted[i] -= offset;
      }
    }
  }

  /** A bound that is either tight or above the limit, or NaN if floats overflow. */
  double leastScore(int row, double limit) {
    double sum = 0;
    double least = 0;
    int exactParts = 0;
    for (int part = 0; part < parts.length && (part == 0 || least <= limit); part++) {
      float partial =
          DistanceKernels.BEST.squaredDistanceToBytes(
              parts[part], rows.memory(), rows.at(row) + (long) part * PART, 1);
      sum += partial;
      exactParts += partial < MAX_EXACT_SUM ? 1 : 0;
      double distance = Math.sqrt(Math.max(0, sum * (1 - RELATIVE_ERROR) - UNDERFLOW)) - shiftError;
      least = distance > 0 ? distance * distance : 0;
    }
    exactScore = queryIsWhole && exactParts == parts.length ? sum : Double.NaN;
    return sum < Double.POSITIVE_INFINITY ? least : Double.NaN;
  }

  /** Whether the query holds only whole numbers, so that most sums in floats are exact. */
  boolean isMostlyExact() {
    return queryIsWhole;
  }

  /** The score of the last row if no step of its sum was rounded, and else NaN. */
  double exactScore() {
    return exactScore;
  }
}
