package io.github.jlann.spark;

import java.util.List;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The vector in a cell of a DataFrame, as finite floats. */
final class RowVector {
  private final RowName name;
  private final int dimension;
  private final int @Nullable [] indices;
  private final float[] values;

  private RowVector(RowName name, int dimension, int @Nullable [] indices, int count) {
    this.name = name;
    this.dimension = dimension;
    this.indices = indices;
    values = new float[count];
  }

  /** Reads a column that {@link Columns#vectors} has accepted. */
  static RowVector read(Row row, int column, RowName name) {
    return switch (row.get(column)) {
      case null -> throw name.refusal("has a null vector");
      case DenseVector dense -> of(name, dense.size(), null, dense.values());
      case SparseVector sparse -> of(name, sparse.size(), sparse.indices(), sparse.values());
      default -> of(name, row.<@Nullable Number>getList(column));
    };
  }

  private static RowVector of(
      RowName name, int dimension, int @Nullable [] indices, double[] values) {
    RowVector vector = new RowVector(name, dimension, indices, values.length);
    for (int i = 0; i < values.length; i++) {
      vector.set(i, values[i]);
    }
    return vector;
  }

  private static RowVector of(RowName name, List<@Nullable Number> numbers) {
    RowVector vector = new RowVector(name, numbers.size(), null, numbers.size());
    int i = 0;
    for (Number number : numbers) {
      if (number == null) {
        throw name.refusal("has null at coordinate " + i);
      }
      vector.set(i++, number.doubleValue());
    }
    return vector;
  }

  private void set(int i, double value) {
    values[i] = (float) value;
    if (!Float.isFinite(values[i])) {
      throw name.refusal(
          "has %s at coordinate %s; values must be finite floats"
              .formatted(value, indices == null ? i : indices[i]));
    }
  }

  /**
   * This vector, if it has the dimension.
   *
   * @param source what has that dimension, such as "the index"
   */
  RowVector expecting(int expected, String source) {
    if (dimension != expected) {
      throw name.refusal("has dimension " + dimension + ", but " + source + " has " + expected);
    }
    return this;
  }

  RowName name() {
    return name;
  }

  int dimension() {
    return dimension;
  }

  /** The coordinates of {@link #values}, or null if the vector is dense. */
  int @Nullable [] indices() {
    return indices;
  }

  float[] values() {
    return values;
  }

  boolean isZero() {
    for (float value : values) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  float[] toDense() {
    if (indices == null) {
      return values;
    }
    float[] dense = new float[dimension];
    for (int i = 0; i < indices.length; i++) {
      dense[indices[i]] = values[i];
    }
    return dense;
  }
}
