package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.filter.IndexedRows;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * Some of a view's entries: a segment, or recent ones in memory. Row r is the view's document
 * {@code base() + r}.
 */
public interface Leaf extends IndexedRows {
  int base();

  /** The vectors, by row. */
  CalibratedSegment segment() throws IOException;

  /** The number of rows that Lucene has not deleted. A view may hide more of them. */
  int liveCount();

  /** Whether a row is one of those. */
  boolean isLive(int row);

  TextIndex texts() throws IOException;

  /** Hands over the metadata keys of all rows, deleted or not. */
  void forEachKey(Consumer<String> sink) throws IOException;
}
