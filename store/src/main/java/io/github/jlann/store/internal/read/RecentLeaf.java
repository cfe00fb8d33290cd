package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.document.Documents;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries that {@link RecentRows} held at one moment. It shares their storage, which is only
 * ever appended to, and ignores the rows that have been added since.
 */
final class RecentLeaf implements Leaf {
  /** The rows with one term or point, as a linked list from the last to the first. */
  record Posting(int row, @Nullable Posting earlier) {}

  private final int base;
  private final CalibratedSegment segment;
  private final Documents.Stored[] records;
  private final Map<String, NavigableMap<BytesRef, Posting>> fields;
  private final RecentTexts texts;

  RecentLeaf(
      int base,
      CalibratedSegment segment,
      Documents.Stored[] records,
      Map<String, NavigableMap<BytesRef, Posting>> fields,
      RecentTexts texts) {
    this.base = base;
    this.segment = segment;
    this.records = records;
    this.fields = fields;
    this.texts = texts;
  }

  @Override
  public int base() {
    return base;
  }

  @Override
  public CalibratedSegment segment() {
    return segment;
  }

  @Override
  public int rowCount() {
    return segment.segment().raw().count();
  }

  @Override
  public int liveCount() {
    return rowCount();
  }

  @Override
  public boolean isLive(int row) {
    return true;
  }

  @Override
  public TextIndex texts() {
    return texts;
  }

  @Override
  public void forEachKey(Consumer<String> sink) {
    for (int row = 0; row < rowCount(); row++) {
      records[row].payload().metadata().keySet().forEach(sink);
    }
  }

  @Override
  public Records records() {
    return row -> records[row];
  }

  @Override
  public void find(String field, Set<BytesRef> values, IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    NavigableMap<BytesRef, Posting> known = fields.get(field);
    if (known != null) {
      // This runs after every write, so a filter with a million ids must not look each of them up.
      Collection<BytesRef> fewer = values.size() <= rowCount() ? values : known.keySet();
      List<Posting> found =
          fewer.stream().filter(values::contains).map(known::get).filter(Objects::nonNull).toList();
      handOver(found, sink);
    }
  }

  @Override
  public void findTermsIn(
      String field,
      BytesRef lowest,
      @Nullable BytesRef end,
      Predicate<BytesRef> test,
      IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    NavigableMap<BytesRef, Posting> known = fields.get(field);
    if (known != null) {
      Map<BytesRef, Posting> span = end == null ? known.tailMap(lowest) : known.subMap(lowest, end);
      handOver(
          span.entrySet().stream()
              .filter(term -> test.test(term.getKey()))
              .map(Map.Entry::getValue)
              .toList(),
          sink);
    }
  }

  @Override
  public void findPointsIn(
      String field, BytesRef lowest, BytesRef highest, IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    NavigableMap<BytesRef, Posting> known = fields.get(field);
    if (known != null && lowest.compareTo(highest) <= 0) {
      handOver(known.subMap(lowest, true, highest, true).values(), sink);
    }
  }

  private void handOver(Collection<Posting> postings, IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    FixedBitSet rows = new FixedBitSet(rowCount());
    for (Posting last : postings) {
      for (Posting posting = last; posting != null; posting = posting.earlier()) {
        if (posting.row() < rows.length()) {
          rows.set(posting.row());
        }
      }
    }
    sink.accept(new BitSetIterator(rows, rows.length()));
  }
}
