package io.github.jlann.index.internal.build;

import io.github.jlann.embed.internal.util.VectorChecks;
import io.github.jlann.embed.internal.util.Workers;
import io.github.jlann.index.internal.FloatRows;
import io.github.jlann.index.internal.Geometry;
import io.github.jlann.index.internal.Segment;
import java.util.concurrent.atomic.DoubleAccumulator;

/**
 * Rows that are fit to be indexed.
 *
 * @param longest the greatest Euclidean length among them
 */
public record CheckedRows(FloatRows rows, double longest) {
  private static final int TASK_VALUES = 1 << 20;

  /** Copies rows off the heap, and refuses the first bad one by its number. */
  public static CheckedRows copyOf(float[][] rows, Geometry geometry, Workers workers) {
    if (rows.length == 0) {
      return new CheckedRows(FloatRows.allocate(0, 0), 0);
    }
    int dimension = rows[0] == null ? 1 : rows[0].length;
    if (dimension < 1 || dimension > Segment.MAX_DIMENSION) {
      throw VectorChecks.refusal(
          "row",
          0,
          "has dimension " + dimension + ", but an index takes 1 to " + Segment.MAX_DIMENSION);
    }
    FloatRows copy = FloatRows.allocate(rows.length, dimension);
    DoubleAccumulator longest = new DoubleAccumulator(Math::max, 0);
    workers.forEach(
        rows.length,
        TASK_VALUES / dimension,
        () ->
            (from, to) -> {
              double greatest = 0;
              for (int row = from; row < to; row++) {
                greatest = Math.max(greatest, check(rows[row], dimension, geometry, "row", row));
                copy.set(row, rows[row], 0);
              }
              longest.accumulate(Math.sqrt(greatest));
            });
    return new CheckedRows(copy, longest.get());
  }

  /** Refuses a row or query that has no distance to others. Returns its squared length. */
  public static double check(
      float[] vector, int dimension, Geometry geometry, String noun, long number) {
    VectorChecks.checkDimension(vector, dimension, noun, number);
    double squaredLength = VectorChecks.checkFinite(vector, noun, number);
    if (squaredLength == 0 && geometry == Geometry.COSINE) {
      throw VectorChecks.refusal(noun, number, "is all zeros, so it has no cosine with any vector");
    }
    return squaredLength;
  }
}
