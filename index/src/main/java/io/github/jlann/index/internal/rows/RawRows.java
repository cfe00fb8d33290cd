package io.github.jlann.index.internal.rows;

import java.io.UncheckedIOException;

/**
 * Rows that can be read as floats, wherever and however they are stored. Safe for concurrent use. A
 * failure to read is thrown as an {@link UncheckedIOException}.
 */
public interface RawRows {
  /** The most values in a row. */
  int MAX_DIMENSION = 1 << 16;

  int count();

  int dimension();

  /** The size of the rows in their stored form. */
  long sizeInBytes();

  /** Copies as much of a row as fits into the start of {@code out}. */
  void get(int row, float[] out);

  /** The stored form. */
  default RowType type() {
    return RowType.FLOAT32;
  }

  /** The size of a row in its stored form. */
  default int rowBytes() {
    return type().rowBytes(dimension());
  }
}
