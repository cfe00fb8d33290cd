package io.github.jlann.store.internal.read;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.read.RecentLeaf.Posting;
import io.github.jlann.store.internal.text.AnalyzedText;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A searchable copy of entries that no segment holds yet. One thread at a time appends to it, while
 * any number read the leaves that it has given.
 */
public final class RecentRows {
  private static final int FIRST_CAPACITY = 16;

  private final Map<String, NavigableMap<BytesRef, Posting>> fields = new ConcurrentHashMap<>();
  private Documents.Stored[] records = new Documents.Stored[0];
  private RecentTexts texts = new RecentTexts();
  private @Nullable FloatRows vectors;
  private int count;

  /** The last leaf that was given. Its searchers keep their buffers for as long as it serves. */
  private @Nullable RecentLeaf leaf;

  public int count() {
    return count;
  }

  /** The last row with an id, or -1. */
  public int rowOf(BytesRef id) {
    Posting last = postingsOf(Documents.ID).get(id);
    return last == null ? -1 : last.row();
  }

  private NavigableMap<BytesRef, Posting> postingsOf(String field) {
    return fields.computeIfAbsent(field, absent -> new ConcurrentSkipListMap<>());
  }

  /** Appends a checked entry, with its document. */
  public void add(Entry entry, List<IndexableField> document) {
    int row = count;
    roomForOneMore(entry.vector().length).set(row, entry.vector(), 0);
    records[row] =
        new Documents.Stored(entry.id(), new Payload(entry.metadata(), entry.text().orElse(null)));
    for (IndexableField field : document) {
      BytesRef value = Documents.bytesOf(field);
      if (field instanceof AnalyzedText text) {
        texts = texts.plus(row, text);
      } else if (value != null && !field.name().equals(Documents.RECORD)) {
        postingsOf(field.name()).compute(value, (term, earlier) -> new Posting(row, earlier));
      }
    }
    count++;
  }

  /** Growing copies the rows, so that leaves keep what they have. */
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

  /** The vectors so far. There must be one. */
  public FloatRows vectors() {
    FloatRows all = Objects.requireNonNull(vectors);
    return new FloatRows(all.memory(), count, all.dimension());
  }

  /** The rows so far, of which there must be one. */
  public Leaf leaf(int base, SegmentOptions options) {
    if (leaf == null || leaf.base() != base || leaf.rowCount() != count) {
      leaf =
          new RecentLeaf(
              base, CalibratedSegment.uncoded(vectors(), options), records, fields, texts);
    }
    return leaf;
  }
}
