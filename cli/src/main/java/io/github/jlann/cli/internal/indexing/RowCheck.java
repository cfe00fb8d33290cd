package io.github.jlann.cli.internal.indexing;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.StoreInfo;
import java.nio.file.Path;

/** Refuses a vector that a store would, but by its row in the file, which counts from 1. */
public final class RowCheck {
  private RowCheck() {}

  public static void check(float[] vector, long row, StoreInfo store, Path file)
      throws BadInputException {
    try {
      CheckedRows.checkSupported(vector.length, "row", row);
      int dimension = store.dimension() == 0 ? vector.length : store.dimension();
      CheckedRows.check(vector, dimension, QueryAccess.get().geometry(store.metric()), "row", row);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}
