package io.github.jlann.store.internal.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.StoredLeaf;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** One page of entries in the order of their ids. Its cursor's place is the last id, in UTF-8. */
final class Listing {
  private final BytesRef after;
  private final int limit;
  private final NavigableMap<BytesRef, Integer> docs = new TreeMap<>();

  private Listing(BytesRef after, int limit) {
    this.after = after;
    this.limit = limit;
  }

  static List<Match> of(View view, List<View.Part> parts, BytesRef after, int limit)
      throws IOException {
    Listing page = new Listing(after, limit);
    for (View.Part part : parts) {
      // A walk along the ids fills the page after about this many steps.
      double steps = (double) limit * part.leaf().rowCount() / part.size();
      if (part.leaf() instanceof StoredLeaf stored && steps < part.size()) {
        page.walkIds(stored, part);
      } else {
        view.forEach(
            List.of(part),
            (same, row, stored) -> page.offer(new BytesRef(stored.id()), part.leaf().base() + row));
      }
    }
    return page.docs.values().stream().map(doc -> Match.withKeywords(doc, 0)).toList();
  }

  private void walkIds(StoredLeaf leaf, View.Part part) throws IOException {
    TermsEnum ids = Terms.getTerms(leaf.reader(), Documents.ID).iterator();
    PostingsEnum rows = null;
    BytesRef id = ids.seekCeil(after) == TermsEnum.SeekStatus.END ? null : ids.term();
    for (; id != null && hasRoomFor(id); id = ids.next()) {
      rows = ids.postings(rows, PostingsEnum.NONE);
      for (int row = rows.nextDoc(); row != NO_MORE_DOCS; row = rows.nextDoc()) {
        if (part.rows().contains(row)) {
          offer(BytesRef.deepCopyOf(id), leaf.base() + row);
        }
      }
    }
  }

  private boolean hasRoomFor(BytesRef id) {
    return docs.size() < limit || id.compareTo(docs.lastKey()) < 0;
  }

  private void offer(BytesRef id, int doc) {
    if (id.compareTo(after) > 0 && hasRoomFor(id)) {
      docs.put(id, doc);
      if (docs.size() > limit) {
        docs.pollLastEntry();
      }
    }
  }
}
