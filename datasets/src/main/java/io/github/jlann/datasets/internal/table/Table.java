package io.github.jlann.datasets.internal.table;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of cells, before anything is known about what the columns mean. */
public interface Table {
  /**
   * One row. A cell is null, a String, Long, Double or Boolean, a {@code double[]}, an {@link
   * Untyped} text, or a List of anything else. A column without a name has its position from 1.
   *
   * @param line where the row begins, or 0
   */
  record Row(List<String> names, List<@Nullable Object> cells, long line) {}

  /** Returns the next row, or null after the last. */
  @Nullable Row next() throws IOException;

  /** Tells whether the names are the file's own, not positions. Known after the first row. */
  boolean hasHeader();

  /** Returns the share of the rows read, or NaN to go by the bytes read. */
  default double progress() {
    return Double.NaN;
  }
}
