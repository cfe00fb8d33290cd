package io.github.jlann.index.internal.rows;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import io.github.jlann.kernels.internal.util.VectorChecks;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** Rows that have passed the checks for indexing, and the range of their lengths. */
public record CheckedRows(RawRows rows, LengthRange lengths) {
  private static final int TASK_VALUES = 1 << 20;

  /** Copies rows into memory that the garbage collector frees. */
  public static CheckedRows copyOf(float[][] rows, Geometry geometry, Workers workers) {
    return copyOf(rows, geometry, Rounding.LOSSLESS, workers, NativeMemory::allocate);
  }

  /**
   * Copies rows off the heap, rounded no further than is sound, and refuses the first bad one by
   * its number.
   */
  public static CheckedRows copyOf(
      float[][] rows, Geometry geometry, Rounding asked, Workers workers, Allocator allocator) {
    if (rows.length == 0) {
      return new CheckedRows(FloatRows.allocate(0, 0), LengthRange.EMPTY);
    }
    int dimension = rows[0] == null ? 1 : rows[0].length;
    checkSupported(dimension, "row", 0);
    LengthRange lengths =
        measure(
            rows.length,
            dimension,
            workers,
            () -> row -> check(rows[row], dimension, geometry, "row", row));
    Rounding rounding = new Rounder(asked, geometry).choose(rows.length, row -> rows[row]);
    RawRows copy = new RowCopier(rows, rounding, workers).copy(allocator);
    return rounding == Rounding.LOSSLESS
        ? new CheckedRows(copy, lengths)
        : inPlace(copy, geometry, workers);
  }

  /** Checks rows without copying them, and refuses the first bad one by its number. */
  public static CheckedRows inPlace(RawRows rows, Geometry geometry, Workers workers) {
    return new CheckedRows(
        rows,
        measure(
            rows.count(),
            rows.dimension(),
            workers,
            () -> {
              float[] vector = new float[rows.dimension()];
              return row -> {
                rows.get(row, vector);
                return check(vector, vector.length, geometry, "row", row);
              };
            }));
  }

  private static LengthRange measure(
      int count, int dimension, Workers workers, Supplier<IntToDoubleFunction> squaredLengths) {
    AtomicReference<LengthRange> lengths = new AtomicReference<>(LengthRange.EMPTY);
    workers.forEach(
        count,
        TASK_VALUES / dimension,
        () -> {
          IntToDoubleFunction squaredLength = squaredLengths.get();
          return (from, to) -> {
            double least = Double.POSITIVE_INFINITY;
            double greatest = 0;
            for (int row = from; row < to; row++) {
              double square = squaredLength.applyAsDouble(row);
              least = Math.min(least, square);
              greatest = Math.max(greatest, square);
            }
            lengths.accumulateAndGet(
                new LengthRange(Math.sqrt(least), Math.sqrt(greatest)), LengthRange::union);
          };
        });
    return Objects.requireNonNull(lengths.get());
  }

  /** Refuses a dimension that no index can have. */
  public static void checkSupported(int dimension, String noun, long number) {
    if (dimension < 1 || dimension > RawRows.MAX_DIMENSION) {
      throw VectorChecks.refusal(
          noun,
          number,
          "has dimension " + dimension + ", but an index takes 1 to " + RawRows.MAX_DIMENSION);
    }
  }

  /** Refuses a row or query that has no distance to others. Returns its squared length. */
  public static double check(
      float[] vector, int dimension, Geometry geometry, String noun, long number) {
    VectorChecks.checkDimension(vector, dimension, noun, number);
    double squaredLength = VectorChecks.checkFinite(vector, noun, number);
    if (squaredLength == 0 && geometry.normalises()) {
      throw VectorChecks.refusal(noun, number, "is all zeros, so it has no cosine with any vector");
    }
    return squaredLength;
  }
}
