package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.knn.BitRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A store's segments at one moment: a Lucene reader, counted by the views that share it, with a
 * cache of evaluated filters. Safe for concurrent use.
 */
public final class Segments {
  private final DirectoryReader reader;
  private final StoreState state;
  private final List<StoredLeaf> leaves;
  private final AtomicInteger users = new AtomicInteger(1);
  private final FilterCache<List<View.Part>> filtered = new FilterCache<>();
  private volatile @Nullable List<View.Part> unfiltered;

  /** {@code earlier} are the leaves of any previous reader, whose evaluated filters still hold. */
  Segments(DirectoryReader reader, StoreState state, List<StoredLeaf> earlier) {
    this.reader = reader;
    this.state = state;
    Map<String, StoredLeaf> known = new HashMap<>();
    earlier.forEach(leaf -> known.put(leaf.id(), leaf));
    List<StoredLeaf> opened = new ArrayList<>();
    for (LeafReaderContext leaf : reader.leaves()) {
      SegmentReader segment = (SegmentReader) leaf.reader();
      StoredLeaf same = known.get(StoredLeaf.idOf(segment));
      opened.add(
          new StoredLeaf(
              segment,
              leaf.docBase,
              state.calibration(),
              same == null ? new FilterCache<>() : same.filters(),
              same == null ? new AtomicBoolean() : same.verified()));
    }
    leaves = List.copyOf(opened);
  }

  /** The segments of a later reader of the same store. */
  public Segments next(DirectoryReader later, StoreState laterState) {
    return new Segments(later, laterState, leaves);
  }

  boolean tryRetain() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Returns whether this was the last user, who must close the reader. */
  boolean release() {
    int left = users.decrementAndGet();
    assert left >= 0 : "a view was released more often than it was retained";
    return left == 0;
  }

  public DirectoryReader reader() {
    return reader;
  }

  StoreState state() {
    return state;
  }

  public List<StoredLeaf> leaves() {
    return leaves;
  }

  /** Makes Lucene cache the sizes of the files, which a writer may delete or close later. */
  public void cacheSizes() throws IOException {
    for (StoredLeaf leaf : leaves) {
      leaf.reader().getSegmentInfo().sizeInBytes();
    }
  }

  /** Does for new segments what their first read would otherwise have to. */
  public void prepare(Segments earlier) throws IOException {
    cacheSizes();
    Set<String> known = earlier.ids();
    for (StoredLeaf leaf : leaves) {
      if (!known.contains(leaf.id())) {
        leaf.segment();
      }
    }
  }

  public Set<String> ids() {
    return leaves.stream().map(StoredLeaf::id).collect(Collectors.toSet());
  }

  /** The live rows that pass a filter. */
  List<View.Part> parts(Filter filter) throws IOException {
    if (!filter.equals(Filter.all())) {
      return filtered.get(filter, () -> evaluate(filter));
    }
    List<View.Part> parts = unfiltered;
    if (parts == null) {
      parts = evaluate(null);
      unfiltered = parts;
    }
    return parts;
  }

  private List<View.Part> evaluate(@Nullable Filter filter) throws IOException {
    List<View.Part> parts = new ArrayList<>();
    for (StoredLeaf leaf : leaves) {
      Bits rows = leaf.reader().getLiveDocs();
      int size = leaf.reader().numDocs();
      if (filter != null) {
        FixedBitSet matches = leaf.matches(filter);
        if (rows != null) {
          matches = matches.clone();
          rows.applyMask(matches, 0);
        }
        rows = matches;
        size = matches.cardinality();
      }
      if (size > 0) {
        parts.add(
            new View.Part(
                leaf,
                leaf.segment(),
                rows == null || size == rows.length()
                    ? RowSet.all(leaf.rowCount())
                    : new BitRows(rows, size)));
      }
    }
    return View.largestFirst(parts);
  }
}
