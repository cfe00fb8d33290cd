package io.github.jlann.store.internal.knn;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.state.RowSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import org.apache.lucene.index.ByteVectorValues;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/** The vectors of a segment that another format wrote, as rows for one exact scan. */
final class ForeignRows implements RawRows {
  private final KnnVectorValues values;
  private final BitSet accepted = new BitSet();

  /** Taken from the iterator, because not every reader's values implement {@code ordToDoc}. */
  private final int[] docs;

  private ForeignRows(KnnVectorValues values, @Nullable Bits acceptedDocs) throws IOException {
    this.values = values;
    docs = new int[values.size()];
    KnnVectorValues.DocIndexIterator vectors = values.iterator();
    for (int doc = vectors.nextDoc(); doc != NO_MORE_DOCS; doc = vectors.nextDoc()) {
      if (acceptedDocs == null || acceptedDocs.get(doc)) {
        accepted.set(vectors.index());
      }
      docs[vectors.index()] = doc;
    }
  }

  /** Returns null if the leaf has no vectors in this field. */
  static @Nullable ForeignRows of(LeafReader leaf, FieldInfo field, AcceptDocs accepted)
      throws IOException {
    KnnVectorValues values =
        switch (field.getVectorEncoding()) {
          case FLOAT32 -> leaf.getFloatVectorValues(field.name);
          case BYTE -> leaf.getByteVectorValues(field.name);
        };
    return values == null || values.size() == 0 ? null : new ForeignRows(values, accepted.bits());
  }

  RowSet accepted() {
    return RowSet.of(accepted);
  }

  int docOf(int row) {
    return docs[row];
  }

  @Override
  public int count() {
    return docs.length;
  }

  @Override
  public int dimension() {
    return values.dimension();
  }

  @Override
  public long sizeInBytes() {
    return (long) count() * values.getVectorByteLength();
  }

  /** Synchronized, because Lucene's values reuse one array. */
  @Override
  public synchronized void get(int row, float[] out) {
    int length = Math.min(dimension(), out.length);
    try {
      if (values instanceof FloatVectorValues floats) {
        System.arraycopy(floats.vectorValue(row), 0, out, 0, length);
      } else {
        byte[] bytes = ((ByteVectorValues) values).vectorValue(row);
        for (int i = 0; i < length; i++) {
          out[i] = bytes[i];
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
