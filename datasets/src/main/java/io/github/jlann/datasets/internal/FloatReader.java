package io.github.jlann.datasets.internal;

import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.sparse.SparseRow;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Presents checked rows as vectors of floats. */
public final class FloatReader implements VectorReader {
  private final CheckedRows rows;
  private boolean closed;

  public FloatReader(CheckedRows rows) {
    this.rows = rows;
  }

  @Override
  public @Nullable VectorRow next() throws IOException {
    if (closed) {
      throw new IllegalStateException("the reader is closed");
    }
    RawRow row = rows.next();
    return row == null
        ? null
        : VectorRow.of(row.id(), rows.toFloats(row), row.metadata()).withText(row.text());
  }

  /** Tells whether {@link #nextSparse} can take the place of {@link #next}, at any width. */
  public boolean isSparse() {
    return rows.isSparse();
  }

  /** Returns the next row without its zeros, or null after the last. */
  public @Nullable SparseRow nextSparse() throws IOException {
    return rows.nextSparse();
  }

  @Override
  public double progress() {
    return rows.progress();
  }

  @Override
  public void close() throws IOException {
    closed = true;
    rows.close();
  }
}
