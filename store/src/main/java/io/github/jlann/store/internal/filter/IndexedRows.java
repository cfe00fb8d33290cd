package io.github.jlann.store.internal.filter;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Condition} is evaluated on: entries that are numbered from 0, and indexed by id and
 * by their {@link MetadataFields}. Each look-up hands its rows, deleted or not, to a sink in any
 * number of iterators, which may overlap.
 */
public interface IndexedRows {
  /** Reads records, in ascending order of row. For one thread. */
  @FunctionalInterface
  interface Records {
    Documents.Stored read(int row) throws IOException;
  }

  int rowCount();

  Records records() throws IOException;

  /** Finds the rows with any of these terms, or points if the field is numeric. */
  void find(String field, Set<BytesRef> values, IOConsumer<DocIdSetIterator> sink)
      throws IOException;

  /**
   * Finds the rows with a term that passes a test, from {@code lowest} on and below any {@code
   * end}.
   */
  void findTermsIn(
      String field,
      BytesRef lowest,
      @Nullable BytesRef end,
      Predicate<BytesRef> test,
      IOConsumer<DocIdSetIterator> sink)
      throws IOException;

  /** Finds the rows with a point from {@code lowest} to {@code highest}, both included. */
  void findPointsIn(
      String field, BytesRef lowest, BytesRef highest, IOConsumer<DocIdSetIterator> sink)
      throws IOException;
}
