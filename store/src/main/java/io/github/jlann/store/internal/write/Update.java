package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.folder.StoreState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;

/** The change that deletes some ids and then upserts entries. It is checked as it is made. */
final class Update {
  /** Receives an entry as it is to be stored, with its document. */
  @FunctionalInterface
  interface Sink {
    void accept(Entry entry, List<IndexableField> document) throws IOException;
  }

  private final StoreWriter store;
  private final List<Term> deleted;
  private final List<Entry> entries = new ArrayList<>();
  private final List<List<IndexableField>> documents = new ArrayList<>();
  private final StoreState after;
  private long bytes;

  /** {@code numbered} is whether an error should give the entry's position. */
  Update(StoreWriter store, Collection<String> ids, List<Entry> given, boolean numbered)
      throws IOException {
    this.store = store;
    deleted = ids.stream().map(Documents::idTerm).toList();
    StoreState state = ids.isEmpty() ? store.state() : store.state().withIdsAreRows(false);
    store.keyLimit().beginChange();
    for (int i = 0; i < given.size(); i++) {
      state = state.admit(given.get(i), numbered ? i : VectorChecks.UNNUMBERED);
      store.keyLimit().admit(given.get(i));
    }
    Rounding rounding = store.rounder().choose(given.size(), i -> given.get(i).vector());
    for (Entry entry : given) {
      // A vector that was read from the store has been rounded once already.
      boolean asGiven = rounding == Rounding.LOSSLESS || store.holdsVectorOf(entry);
      entries.add(asGiven ? entry : rounded(entry, rounding));
      documents.add(state.documentOf(entries.getLast(), store.analyzers()));
      bytes += ChangeBuffer.bytesOf(entry, documents.getLast());
    }
    after = state.upgraded();
  }

  private static Entry rounded(Entry entry, Rounding rounding) {
    float[] vector = entry.vector().clone();
    rounding.round(vector);
    Entry rounded = Entry.of(entry.id(), vector).withMetadata(entry.metadata());
    return entry.text().map(rounded::withText).orElse(rounded);
  }

  /** The store's state afterwards. */
  StoreState after() {
    return after;
  }

  List<Term> deleted() {
    return deleted;
  }

  void forEach(Sink sink) throws IOException {
    for (int i = 0; i < entries.size(); i++) {
      sink.accept(entries.get(i), documents.get(i));
    }
  }

  /** Whether it is enough for a segment by itself. */
  boolean fills(FlushPolicy policy) {
    return policy.isEnough(after.dimension(), entries.size(), deleted.size(), bytes);
  }

  /** Returns the store's state afterwards. */
  StoreState applyTo(IndexWriter lucene) throws IOException {
    if (!deleted.isEmpty()) {
      lucene.deleteDocuments(deleted.toArray(Term[]::new));
    }
    forEach(
        (entry, document) -> {
          store.reserve(0);
          lucene.updateDocument(Documents.idTerm(entry.id()), document);
        });
    return after;
  }
}
