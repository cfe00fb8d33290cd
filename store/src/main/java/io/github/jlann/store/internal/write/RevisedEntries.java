package io.github.jlann.store.internal.write;

import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.filter.IndexedRows;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Stored entries that are to be written again, each with its id and its very vector. */
final class RevisedEntries implements EntrySource {
  private final Deque<View.Part> parts;
  private final Function<Payload, @Nullable Payload> revision;
  private IndexedRows.@Nullable Records records;
  private int nextRow;

  /** {@code revision} gives an entry's new metadata and text, or null to leave the entry out. */
  RevisedEntries(List<View.Part> parts, Function<Payload, @Nullable Payload> revision) {
    this.parts = new ArrayDeque<>(parts);
    this.revision = revision;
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
      if (part.size() > 1) {
        part.segment().segment().readAhead(nextRow - 1, row);
      }
      nextRow = row + 1;
      records = records == null ? part.leaf().records() : records;
      Documents.Stored stored = records.read(row);
      Payload revised = revision.apply(stored.payload());
      if (revised != null) {
        return View.entry(part.segment(), row, new Documents.Stored(stored.id(), revised));
      }
    }
    return null;
  }
}
