package io.github.jlann.store.internal.write;

import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.filter.IndexedRows;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The entries of a view that have a text. Loading them again indexes those texts. */
final class EntriesWithText implements EntrySource {
  private final Deque<View.Part> parts;
  private IndexedRows.@Nullable Records records;
  private int nextRow;

  EntriesWithText(View view) throws IOException {
    view.verify();
    parts = new ArrayDeque<>(view.parts(Filter.all()));
  }

  @Override
  public @Nullable Entry next() throws IOException {
    while (!parts.isEmpty()) {
      View.Part part = parts.getFirst();
      int row = part.rows().next(nextRow);
      if (row >= part.leaf().rowCount()) {
        parts.removeFirst();
        records = null;
        nextRow = 0;
        continue;
      }
      part.segment().segment().readAhead(nextRow - 1, row);
      nextRow = row + 1;
      records = records == null ? part.leaf().records() : records;
      Documents.Stored stored = records.read(row);
      if (stored.payload().text() != null) {
        return View.entry(part.segment(), row, stored);
      }
    }
    return null;
  }
}
