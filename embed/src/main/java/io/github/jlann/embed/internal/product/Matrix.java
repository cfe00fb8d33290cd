package io.github.jlann.embed.internal.product;

import java.util.Arrays;

/** A row-major view of a float array. Callers know how many rows and columns they use. */
public final class Matrix {
  private final float[] values;
  private final int offset;
  private final int stride;

  private Matrix(float[] values, int offset, int stride) {
    this.values = values;
    this.offset = offset;
    this.stride = stride;
  }

  /** A matrix of zeros. */
  public static Matrix allocate(int rows, int columns) {
    // Rows that lie a multiple of 4 KiB apart would compete for the same cache sets.
    int stride = columns % 256 == 0 && rows > 1 ? columns + 16 : columns;
    return new Matrix(new float[Math.multiplyExact(rows, stride)], 0, stride);
  }

  public float[] values() {
    return values;
  }

  public int stride() {
    return stride;
  }

  /** Where a row starts in {@link #values}. */
  public int at(int row) {
    return offset + row * stride;
  }

  /** The part below and to the right of an entry, sharing its values. */
  public Matrix from(int row, int column) {
    return new Matrix(values, at(row) + column, stride);
  }

  public void clear(int rows, int columns) {
    for (int row = 0; row < rows; row++) {
      Arrays.fill(values, at(row), at(row) + columns, 0);
    }
  }

  /** Copies the start of a row into all of {@code out}. */
  public void getRow(int row, float[] out) {
    System.arraycopy(values, at(row), out, 0, out.length);
  }

  /** Copies all of {@code in} to the start of a row. */
  public void setRow(int row, float[] in) {
    System.arraycopy(in, 0, values, at(row), in.length);
  }
}
