package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.rows.Rounder;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import java.io.IOException;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** The change that adds all of a source as one segment, by way of a {@link Staging} index. */
record Load(StoreWriter store, IndexWriter lucene, StoreFolder folder, Rounder rounder) {
  /** Adds the entries to a state, and returns how many were read. */
  long run(EntrySource source, StoreState start) throws IOException {
    store.flush(); // Searches would scan the recent rows for as long as the load takes.
    try (Staging staging =
        new Staging(folder, start, rounder, store.analyzers(), store.keyLimit())) {
      CodecReader[] segments = staging.read(source, this::beforeStaging);
      if (staging.count() > 0) {
        store.reserve(StoreWriter.FLUSH_GROWTH * staging.bytes());
        checkRoom(staging.bytesToMerge());
        add(staging, segments);
      }
      return staging.count();
    } finally {
      store.reserve(0);
    }
  }

  private void beforeStaging(long bufferedBytes) {
    store.checkOpen();
    store.reserve(StoreWriter.FLUSH_GROWTH * bufferedBytes);
  }

  /** Refuses a load that cannot fit, because a later failure would close the store. */
  private void checkRoom(long bytes) throws IOException {
    long free = folder.freeBytes().getAsLong();
    if (free < bytes) {
      throw new IOException(
          "the load into "
              + folder.path()
              + " changed nothing, because the disk is too full: it needs about "
              + bytes
              + " more bytes, and "
              + free
              + " are free");
    }
  }

  private void add(Staging staging, CodecReader[] segments) throws IOException {
    boolean isEmpty = lucene.getDocStats().maxDoc == 0;
    store.change(
        () -> {
          for (int i = 0; !isEmpty && i < segments.length; i++) {
            deleteIdsOf(segments[i]);
          }
          lucene.addIndexes(segments);
          return staging.state(isEmpty);
        });
  }

  private void deleteIdsOf(LeafReader segment) throws IOException {
    TermsEnum ids = Terms.getTerms(segment, Documents.ID).iterator();
    for (BytesRef id = ids.next(); id != null; id = ids.next()) {
      lucene.deleteDocuments(new Term(Documents.ID, id));
    }
  }
}
