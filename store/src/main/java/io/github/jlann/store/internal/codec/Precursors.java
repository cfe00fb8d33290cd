package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.index.internal.rows.RawRows;
import java.io.IOException;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/** Finds the input of a merge whose centroids the merged segment can start from. */
final class Precursors {
  /** The share of the merged rows that such an input gives. */
  private static final double MIN_SHARE = 0.75;

  private Precursors() {}

  /** Null if no input gives most of the rows, or if this format has not mapped that one. */
  static Segment.@Nullable Sketched find(MergeState merge, String field, int mergedRows)
      throws IOException {
    for (int i = 0; i < merge.knnVectorsReaders.length; i++) {
      StoredField input = JlannVectorsReader.fieldOf(merge.knnVectorsReaders[i], field);
      if (input != null) {
        RawRows rows = input.rows();
        // Where the directory does not map, reading the centroids would copy all codes into memory.
        if (rows instanceof MemoryRows
            && rows.count() * liveShare(merge.liveDocs[i]) >= MIN_SHARE * mergedRows) {
          return input.segment().segment().sketched();
        }
      }
    }
    return null;
  }

  /** Of all documents, and so only an estimate for a sparse field. K-means checks what it gets. */
  private static double liveShare(@Nullable Bits liveDocs) {
    if (liveDocs == null) {
      return 1;
    }
    int live = 0;
    for (int doc = 0; doc < liveDocs.length(); doc++) {
      live += liveDocs.get(doc) ? 1 : 0;
    }
    return (double) live / liveDocs.length();
  }
}
