package io.github.jlann.store.internal.read;

import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.RecentLeaf.Posting;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A searchable copy of the upserts and deletes since a writer's last reader was opened, so that a
 * read need not flush them. Lucene's writer is given them all before a flush or commit.
 *
 * <p>The copy is abandoned once a segment would be faster to search, or it takes too much memory,
 * and the next read then flushes. It is changed under the writer's lock; its views need no lock.
 */
public final class RecentChanges {
  /** Each view copies the list of hidden documents, and each filter goes through it. */
  private static final int MAX_DELETES = 4096;

  private static final long MAX_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 32);

  /** About what the objects around one term or point take. */
  private static final int FIELD_BYTES = 160;

  private static final int FIRST_CAPACITY = 16;

  private @Nullable Buffer buffer = new Buffer();

  /** Whether some changes are missing here, so that a view needs a flush. */
  public boolean isAbandoned() {
    return buffer == null;
  }

  public void abandon() {
    buffer = null;
  }

  /** Records a checked entry, with its document. */
  public void upsert(Entry entry, List<IndexableField> document) {
    if (buffer != null) {
      buffer.hide(Documents.idTerm(entry.id()).bytes());
      buffer.add(entry, document);
      // With this many rows the new segment gets codes, and is not scanned in its turn.
      if (buffer.count >= SegmentBuilder.rowsWorthCoding(entry.vector().length)
          || buffer.bytes > MAX_BYTES) {
        abandon();
      }
    }
  }

  public void delete(Term[] ids) {
    for (int i = 0; i < ids.length && buffer != null; i++) {
      buffer.hide(ids[i].bytes());
      if (++buffer.deletes > MAX_DELETES || buffer.bytes > MAX_BYTES) {
        abandon();
      }
    }
  }

  /** A view of every change so far. {@code previous} is the last one that the writer has given. */
  public View viewAfter(View previous, StoreState state) throws IOException {
    if (buffer == null) {
      throw new IllegalStateException("the recent changes have been abandoned");
    }
    return buffer.viewAfter(previous, state);
  }

  private static final class Buffer {
    private final Map<String, NavigableMap<BytesRef, Posting>> fields = new ConcurrentHashMap<>();
    private Documents.Stored[] records = new Documents.Stored[0];
    private @Nullable FloatRows vectors;
    private int count;
    private int deletes;
    private long bytes;

    /** The ids that have been deleted or upserted since the last view. */
    private Set<BytesRef> changedIds = new HashSet<>();

    /** The rows here whose ids those were at the time. */
    private final BitSet replacedRows = new BitSet();

    void hide(BytesRef id) {
      changedIds.add(id);
      bytes += id.length + FIELD_BYTES;
      Posting last = postingsOf(Documents.ID).get(id);
      if (last != null) {
        replacedRows.set(last.row());
      }
    }

    private NavigableMap<BytesRef, Posting> postingsOf(String field) {
      return fields.computeIfAbsent(field, absent -> new ConcurrentSkipListMap<>());
    }

    void add(Entry entry, List<IndexableField> document) {
      int row = count;
      FloatRows room = roomForOneMore(entry.vector().length);
      room.set(row, entry.vector(), 0);
      records[row] =
          new Documents.Stored(
              entry.id(), new Payload(entry.metadata(), entry.text().orElse(null)));
      bytes += room.rowBytes();
      for (IndexableField field : document) {
        BytesRef value = Documents.bytesOf(field);
        bytes += FIELD_BYTES + (value == null ? 0 : value.length);
        if (value != null && !field.name().equals(Documents.RECORD)) {
          postingsOf(field.name()).compute(value, (term, earlier) -> new Posting(row, earlier));
        }
      }
      count++;
    }

    /** Growing copies the rows, so that views keep what they have. */
    private FloatRows roomForOneMore(int dimension) {
      if (vectors == null || count == vectors.count()) {
        int capacity = Math.max(FIRST_CAPACITY, 2 * count);
        FloatRows larger = FloatRows.allocate(capacity, dimension);
        if (vectors != null) {
          larger.memory().copyFrom(vectors.memory());
        }
        vectors = larger;
        records = Arrays.copyOf(records, capacity);
      }
      return vectors;
    }

    View viewAfter(View previous, StoreState state) throws IOException {
      int base = previous.reader().maxDoc();
      IntStream.Builder hidden = IntStream.builder();
      for (StoredLeaf leaf : previous.leaves()) {
        for (int row : previous.liveRows(leaf, changedIds)) {
          hidden.add(leaf.base() + row);
        }
      }
      replacedRows.stream().map(row -> base + row).forEach(hidden);
      RecentLeaf leaf = null;
      if (vectors != null) {
        FloatRows rows = new FloatRows(vectors.memory(), count, vectors.dimension());
        leaf = new RecentLeaf(base, SegmentFactory.uncoded(rows, state.options()), records, fields);
      }
      View view = previous.with(state, leaf, hidden.build());
      changedIds = new HashSet<>();
      replacedRows.clear();
      return view;
    }
  }
}
