package io.github.jlann.store.internal.write;

import io.github.jlann.store.internal.read.StoredLeaf;
import io.github.jlann.store.internal.read.View;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.lucene.index.IndexWriter;

/**
 * Judges a compaction by the segments that it leaves. That a merge was dropped meanwhile says too
 * little: it may have been another one, or have been dropped too late to stop it.
 *
 * @param hadDeletions for each segment at the start, by its id
 */
record Compaction(Map<String, Boolean> hadDeletions) {
  static Compaction of(View start) {
    return new Compaction(
        start.leaves().stream()
            .collect(Collectors.toMap(StoredLeaf::id, leaf -> leaf.reader().hasDeletions())));
  }

  /** What other threads have flushed or loaded since the start does not count. */
  boolean isCompleteIn(View end) {
    List<StoredLeaf> left =
        end.leaves().stream()
            .filter(leaf -> hadDeletions.containsKey(leaf.id()) || isMerged(leaf))
            .toList();
    return left.size() <= 1
        && left.stream().noneMatch(leaf -> hadDeletions.getOrDefault(leaf.id(), false));
  }

  private static boolean isMerged(StoredLeaf leaf) {
    Map<String, String> origin = leaf.reader().getSegmentInfo().info.getDiagnostics();
    return IndexWriter.SOURCE_MERGE.equals(origin.get(IndexWriter.SOURCE));
  }
}
