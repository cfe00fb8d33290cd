package io.github.jlann.datasets.internal.sparse;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a sparse matrix, as they are or in full. A format only has to supply the entries. */
public abstract class SparseRows implements RowSource {
  protected final Input input;
  private final long rows;
  private final int width;
  private final EntrySorter entries = new EntrySorter();
  private long row;

  /** The number of rows is {@code Long.MAX_VALUE} if only the end of the file tells it. */
  protected SparseRows(Input input, long rows, long width) throws BadInputException {
    if (width < 1 || width > Limits.DIMENSION) {
      throw input.bad(
          width < 1
              ? "the matrix has no columns"
              : Limits.tooWide(width) + "; hash the features into 2^20 columns or fewer");
    }
    this.input = input;
    this.rows = rows;
    this.width = (int) width;
  }

  /**
   * Adds the entries of a row, counted from 0, or else those of all rows at the first call.
   *
   * @return the row's metadata, or null if there are no more rows
   */
  protected abstract @Nullable Map<String, Object> load(long row) throws IOException;

  /** Takes an entry, whose row and column count from 0. */
  protected final void add(long row, long column, double value) throws BadInputException {
    if (row < 0 || row >= rows || column < 0 || column >= width) {
      throw input.badRow(
          row + 1,
          line(),
          "column %s is outside the matrix of %s x %s".formatted(column + 1, rows, width));
    }
    checkFloat(row, column, value);
    if (value != 0) {
      entries.add(row, (int) column, (float) value);
    }
  }

  private void checkFloat(long row, long column, double value) throws BadInputException {
    if (!Float.isFinite((float) value)) {
      throw input.badRow(
          row + 1, line(), "value " + (column + 1) + " is " + Messages.noFloat(value));
    }
  }

  /** Returns the next row, or null after the last. */
  public final @Nullable SparseRow nextSparse() throws IOException {
    Map<String, Object> metadata = row < rows ? load(row) : null;
    if (metadata == null) {
      return null;
    }
    SparseRow next = entries.take(row, width, metadata);
    for (int i = 0; i < next.values().length; i++) {
      checkFloat(row, next.columns()[i], next.values()[i]); // A sum of repeats can overflow.
    }
    row++;
    return next;
  }

  @Override
  public final @Nullable RawRow next() throws IOException {
    if (width > Limits.SPARSE_IN_FULL) {
      throw input.bad(
          "its sparse rows have %s columns, but are taken in full only up to %s, the limit of an index; embed them first, as in: jlann embed FILE embedded.npy --dims 512"
              .formatted(width, Limits.SPARSE_IN_FULL));
    }
    SparseRow sparse = nextSparse();
    if (sparse == null) {
      return null;
    }
    double[] values = new double[width];
    for (int i = 0; i < sparse.columns().length; i++) {
      values[sparse.columns()[i]] = sparse.values()[i];
    }
    return new RawRow(null, values, sparse.metadata(), null);
  }

  @Override
  public final double progress() {
    return rows == Long.MAX_VALUE ? Double.NaN : (double) row / rows;
  }
}
