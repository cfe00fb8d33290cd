package io.github.jlann.store.internal.write;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.HiddenRows;
import io.github.jlann.store.internal.read.StoredLeaf;
import java.io.IOException;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A segment or a buffer as the writer sees it: rows that later changes find by id, and hide. */
abstract class Layer {
  private HiddenRows hidden = HiddenRows.NONE;

  /** The last row with an id, unless Lucene has deleted it; or else -1. */
  abstract int rowOf(BytesRef id) throws IOException;

  abstract RawRows vectors() throws IOException;

  final HiddenRows hidden() {
    return hidden;
  }

  final void hide(int row) {
    hidden = hidden.plus(row);
  }

  /** A segment. Every upsert looks into each, so it keeps its cursors. */
  static final class Stored extends Layer {
    private final StoredLeaf leaf;
    private @Nullable TermsEnum ids;
    private @Nullable PostingsEnum rows;

    Stored(StoredLeaf leaf) {
      this.leaf = leaf;
    }

    @Override
    int rowOf(BytesRef id) throws IOException {
      if (ids == null) {
        ids = Terms.getTerms(leaf.reader(), Documents.ID).iterator();
      }
      if (ids.seekExact(id)) {
        rows = ids.postings(rows, PostingsEnum.NONE);
        for (int row = rows.nextDoc(); row != NO_MORE_DOCS; row = rows.nextDoc()) {
          if (leaf.isLive(row)) {
            return row;
          }
        }
      }
      return -1;
    }

    @Override
    RawRows vectors() throws IOException {
      return leaf.segment().segment().raw();
    }
  }
}
