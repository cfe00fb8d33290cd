package io.github.jlann.store;

import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.Leaf;
import io.github.jlann.store.internal.read.StoredLeaf;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** What a store holds, and what its builds chose. */
public final class StoreInfo {
  private final StoreState state;
  private final long size;
  private final long deleted;
  private final long bytes;
  private final long texts;
  private final List<IndexInfo> segments;
  private final SortedSet<String> keys;

  StoreInfo(View view) throws IOException {
    state = view.state();
    size = view.size();
    deleted = view.reader().maxDoc() + view.recentRows() - size;
    List<IndexInfo> infos = new ArrayList<>();
    for (Leaf leaf : view.allLeaves()) {
      infos.add(QueryAccess.get().info(leaf.segment()));
    }
    long total = 0;
    for (StoredLeaf leaf : view.leaves()) {
      total += leaf.reader().getSegmentInfo().sizeInBytes();
    }
    bytes = total;
    texts = view.searchableTexts();
    segments = List.copyOf(infos);
    keys = Collections.unmodifiableSortedSet(new TreeSet<>(view.keys()));
  }

  /** The version of the store's format on disk. An older one stays until the first change. */
  public int formatVersion() {
    return state.version();
  }

  /** The layout that the store was created with. A small segment has no graph in either. */
  public Layout layout() {
    return state.layout();
  }

  /** The precision that the store was created with. */
  public Precision precision() {
    return state.precision();
  }

  /** How many queries {@link VectorStore#calibrateOn} has kept; 0 if it was never called. */
  public int calibrationQueries() {
    return state.calibration().queries();
  }

  /**
   * The name of the analyser that has indexed the texts: {@code jlann} by default, with a language
   * as in {@code jlann-english}, or {@code standard} from release 1.1.0. A store of release 1.0.0
   * has none until {@link VectorStore#indexTexts} is called.
   */
  public Optional<String> analyzer() {
    return Optional.of(state.analyzer()).filter(name -> !name.isEmpty());
  }

  /** The name that {@link VectorStoreBuilder#model} has recorded, if any. */
  public Optional<String> model() {
    return Optional.of(state.model()).filter(name -> !name.isEmpty());
  }

  /** The number of entries that keywords can find: those whose text has an indexed word. */
  public long searchableTexts() {
    return texts;
  }

  /** The number of entries. */
  public long size() {
    return size;
  }

  /** The entries that were deleted or replaced, and still take space until a merge. */
  public long deleted() {
    return deleted;
  }

  /** The length of a vector; 0 before the first entry or calibration. */
  public int dimension() {
    return state.dimension();
  }

  /** What near means. */
  public Metric metric() {
    return Metric.valueOf(state.geometry().name());
  }

  /** The size of the segments' files. Recent changes may not be in any yet. */
  public long bytesOnDisk() {
    return bytes;
  }

  /**
   * The index of each segment. Recent entries that are still in memory come last, without codes.
   */
  public List<IndexInfo> segments() {
    return segments;
  }

  /** The metadata keys in use, counting entries that are deleted but not yet merged away. */
  public SortedSet<String> metadataKeys() {
    return keys;
  }

  @Override
  public String toString() {
    return size + " entries of " + dimension() + " dimensions under " + metric() + ": " + segments;
  }
}
