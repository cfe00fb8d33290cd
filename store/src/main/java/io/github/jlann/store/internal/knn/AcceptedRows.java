package io.github.jlann.store.internal.knn;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.RowSet;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.ConjunctionUtils;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BitSet;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.LiveDocs;
import org.jspecify.annotations.Nullable;

/**
 * Lucene's accepted documents as rows. {@link AcceptDocs#cost} is approximate, and may ignore
 * deletions, so it is never used: the rows are counted where that is cheap, and else sampled.
 */
record AcceptedRows(Bits bits, int estimatedSize) implements AdmittedRows {
  /** Enough to tell a share to within a few hundredths, which is all that a plan needs. */
  private static final int SAMPLE = 256;

  /** {@code sparse} is null if every document has a vector. */
  static AdmittedRows of(AcceptDocs accepted, @Nullable KnnVectorValues sparse, int count)
      throws IOException {
    Bits docs = accepted.bits();
    if (docs == null) {
      return RowSet.all(count);
    }
    if (docs instanceof BitSet set) {
      BitSet rows = sparse == null ? set : rowsOf(set, sparse);
      int size = rows.cardinality();
      return size == count ? RowSet.all(count) : new BitRows(rows, size);
    }
    if (sparse == null && docs instanceof LiveDocs live) {
      return new BitRows(docs, count - live.deletedCount());
    }
    Bits rows = sparse == null ? docs : sparse.getAcceptOrds(docs);
    return new AcceptedRows(rows, estimate(rows, count));
  }

  private static FixedBitSet rowsOf(BitSet docs, KnnVectorValues values) throws IOException {
    FixedBitSet rows = new FixedBitSet(values.size());
    KnnVectorValues.DocIndexIterator vectors = values.iterator();
    DocIdSetIterator set = new BitSetIterator(docs, docs.approximateCardinality());
    DocIdSetIterator both = ConjunctionUtils.intersectIterators(List.of(set, vectors));
    while (both.nextDoc() != NO_MORE_DOCS) {
      rows.set(vectors.index());
    }
    return rows;
  }

  /** It stays below the count, so that the plan reckons with a filter. */
  private static int estimate(Bits rows, int count) {
    int passing = 0;
    for (int i = 0; i < SAMPLE; i++) {
      // Multiples of the golden ratio spread evenly, and fall into step with no pattern of rows.
      passing += rows.get((int) ((Integer.toUnsignedLong(i * 0x9e3779b9) * count) >>> 32)) ? 1 : 0;
    }
    return (int) Math.min(count - 1, (passing + 0.5) * count / SAMPLE);
  }

  @Override
  public boolean contains(int row) {
    return bits.get(row);
  }

  @Override
  public int next(int from) {
    return BitRows.next(bits, from);
  }
}
