package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.HiddenRows;
import io.github.jlann.store.internal.read.RecentRows;
import io.github.jlann.store.internal.text.AnalyzedText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A run of changes that Lucene has not had yet: the rows that it adds, and the ids that it removes
 * from older layers. It takes changes until it is frozen, and is then flushed as a whole.
 */
final class ChangeBuffer extends Layer {
  /** About what the objects around one field take, in the document and in the searchable copy. */
  private static final int FIELD_BYTES = 160;

  /** The same for one token of a text. */
  private static final int TOKEN_BYTES = 48;

  private final RecentRows rows = new RecentRows();
  private final List<List<IndexableField>> documents = new ArrayList<>();
  private final List<Term> displaced = new ArrayList<>();
  private final CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
  private long bytes;

  /** The documents share this array, and it holds each one's vector as Lucene copies that. */
  private float[] vector = {};

  /** The rows that this buffer's own changes have hidden. Those of later buffers come with them. */
  private HiddenRows obsolete = HiddenRows.NONE;

  /** About the memory that an entry takes here. */
  static long bytesOf(Entry entry, List<IndexableField> document) {
    long bytes = (long) entry.vector().length * Float.BYTES;
    for (IndexableField field : document) {
      BytesRef value = Documents.bytesOf(field);
      // A value is in the document, and again in the entry's record.
      bytes += FIELD_BYTES + (value == null ? 0 : 2L * value.length);
      if (field instanceof AnalyzedText text) {
        bytes += text.bytes() + (long) text.tokens() * TOKEN_BYTES;
      }
    }
    return bytes;
  }

  RecentRows rows() {
    return rows;
  }

  long bytes() {
    return bytes;
  }

  /** The ids whose entries in older layers were deleted or replaced. */
  List<Term> displaced() {
    return displaced;
  }

  boolean isEmpty() {
    return rows.count() == 0 && displaced.isEmpty();
  }

  @Override
  int rowOf(BytesRef id) {
    return rows.rowOf(id);
  }

  @Override
  RawRows vectors() {
    return rows.vectors();
  }

  void add(Entry entry, List<IndexableField> document) {
    rows.add(entry, document);
    bytes += bytesOf(entry, document);
    if (vector.length == 0) {
      vector = entry.vector().clone(); // Lucene checks the values here too.
    }
    Documents.setVector(document, vector);
    documents.add(document);
  }

  void displace(Term id) {
    displaced.add(id);
    bytes += FIELD_BYTES + id.bytes().length;
  }

  void freeze() {
    obsolete = hidden();
  }

  /** Gives Lucene the outcome of a frozen buffer's changes. */
  void applyTo(IndexWriter lucene, Runnable beforeAdding) throws IOException {
    if (!displaced.isEmpty()) {
      lucene.deleteDocuments(displaced.toArray(Term[]::new));
    }
    for (int row = 0; row < rows.count(); row++) {
      if (!obsolete.contains(row)) {
        vectors().get(row, vector);
        beforeAdding.run();
        lucene.addDocument(documents.get(row));
      }
    }
  }

  /** Wakes those who wait for this buffer: it is in a segment, or never will be. */
  void finish() {
    done.complete(null);
  }

  /** An interrupt does not end the wait. */
  void await() {
    done.join();
  }
}
