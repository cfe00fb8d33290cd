package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.codec.JlannVectorsReader;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.MetadataFields;
import io.github.jlann.store.internal.folder.QueryCalibration;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One Lucene segment. Every document has a vector, so row numbers equal document numbers.
 *
 * @param filters the matches of recent filters, deleted or not, which hold as long as the segment
 *     exists
 * @param verified whether its files have matched their checksums, in any view
 */
public record StoredLeaf(
    SegmentReader reader,
    int base,
    QueryCalibration calibration,
    FilterCache<FixedBitSet> filters,
    AtomicBoolean verified)
    implements Leaf {
  /** Unlike its name, a segment's id is never used again. */
  public String id() {
    return idOf(reader);
  }

  static String idOf(SegmentReader reader) {
    return HexFormat.of().formatHex(reader.getSegmentInfo().info.getId());
  }

  @Override
  public CalibratedSegment segment() throws IOException {
    CalibratedSegment segment = JlannVectorsReader.segmentOf(reader, Documents.VECTOR);
    if (segment == null || segment.segment().raw().count() != reader.maxDoc()) {
      throw new CorruptIndexException(
          "a segment was not written by a JLANN store", reader.toString());
    }
    return calibration.curves().isEmpty() ? segment : calibration.applyTo(segment, id());
  }

  /** The rows that pass a filter, deleted or not. The bits are shared, and must not be changed. */
  FixedBitSet matches(Filter filter) throws IOException {
    return filters.get(filter, () -> StoreAccess.get().condition(filter).matches(this));
  }

  /** Reads every file, and throws unless it matches its checksum. */
  void verify() throws IOException {
    verified.set(false);
    reader.checkIntegrity();
    verified.set(true);
  }

  @Override
  public int liveCount() {
    return reader.numDocs();
  }

  @Override
  public boolean isLive(int row) {
    Bits live = reader.getLiveDocs();
    return live == null || live.get(row);
  }

  @Override
  public TextIndex texts() throws IOException {
    return new StoredTexts(reader);
  }

  @Override
  public void forEachKey(Consumer<String> sink) throws IOException {
    TermsEnum keys = Terms.getTerms(reader, MetadataFields.KEYS).iterator();
    for (BytesRef key = keys.next(); key != null; key = keys.next()) {
      sink.accept(key.utf8ToString());
    }
  }

  @Override
  public int rowCount() {
    return reader.maxDoc();
  }

  @Override
  public Records records() throws IOException {
    BinaryDocValues records = DocValues.getBinary(reader, Documents.RECORD);
    return row -> Documents.read(records, row);
  }

  @Override
  public void find(String field, Set<BytesRef> values, IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    if (MetadataFields.isNumeric(field)) {
      byte[][] points = values.stream().map(StoredLeaf::arrayOf).toArray(byte[][]::new);
      find(BinaryPoint.newSetQuery(field, points), sink);
      return;
    }
    TermsEnum known = Terms.getTerms(reader, field).iterator();
    PostingsEnum docs = null;
    for (BytesRef term : values) {
      if (known.seekExact(term)) {
        docs = known.postings(docs, PostingsEnum.NONE);
        sink.accept(docs);
      }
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
    TermsEnum known = Terms.getTerms(reader, field).iterator();
    PostingsEnum docs = null;
    BytesRef term = known.seekCeil(lowest) == TermsEnum.SeekStatus.END ? null : known.term();
    for (; term != null && (end == null || term.compareTo(end) < 0); term = known.next()) {
      if (test.test(term)) {
        docs = known.postings(docs, PostingsEnum.NONE);
        sink.accept(docs);
      }
    }
  }

  @Override
  public void findPointsIn(
      String field, BytesRef lowest, BytesRef highest, IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    find(BinaryPoint.newRangeQuery(field, arrayOf(lowest), arrayOf(highest)), sink);
  }

  private static byte[] arrayOf(BytesRef point) {
    assert point.offset == 0 && point.length == point.bytes.length : "a point fills its array";
    return point.bytes;
  }

  private void find(Query query, IOConsumer<DocIdSetIterator> sink) throws IOException {
    IndexSearcher searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
    Scorer scorer =
        searcher
            .createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1)
            .scorer(reader.getContext());
    if (scorer != null) {
      sink.accept(scorer.iterator());
    }
  }
}
