package io.github.jlann.store.internal.read;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.filter.IndexedRows;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.knn.BitRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;

/**
 * The entries of a store at one moment: its {@link Segments}, less what recent changes have
 * deleted, and then what they have added. Immutable, and safe for concurrent use.
 */
public final class View {
  /** The live rows of a leaf that pass a filter. */
  public record Part(Leaf leaf, CalibratedSegment segment, RowSet rows) {
    public int size() {
      return rows.size();
    }
  }

  /** Receives an entry with its segment and row. */
  @FunctionalInterface
  public interface RowSink {
    void accept(Part part, int row, Documents.Stored stored) throws IOException;
  }

  private final Segments segments;
  private final StoreState state;
  private final List<Leaf> recent;

  /** The stored leaves, and then the recent ones. */
  private final List<Leaf> allLeaves;

  /** What recent changes have removed from each of those. */
  private final List<HiddenRows> hidden;

  private final boolean hasRecentChanges;
  private final FilterCache<List<Part>> filtered = new FilterCache<>();

  public View(DirectoryReader reader, StoreState state) {
    this(new Segments(reader, state, List.of()));
  }

  /** Takes over one reference to the segments. */
  public View(Segments segments) {
    this(
        segments,
        segments.state(),
        List.of(),
        Collections.nCopies(segments.leaves().size(), HiddenRows.NONE));
  }

  private View(Segments segments, StoreState state, List<Leaf> recent, List<HiddenRows> hidden) {
    this.segments = segments;
    this.state = state;
    this.recent = recent;
    this.hidden = hidden;
    allLeaves = new ArrayList<>(segments.leaves());
    allLeaves.addAll(recent);
    assert hidden.size() == allLeaves.size();
    hasRecentChanges = !recent.isEmpty() || hidden.stream().anyMatch(rows -> rows.size() > 0);
  }

  /**
   * A view of open segments and recent changes, with a reference of its own to the segments.
   *
   * @param hidden for each stored leaf, and then for each recent one
   */
  public static View retaining(
      Segments segments, StoreState state, List<Leaf> recent, List<HiddenRows> hidden) {
    if (!segments.tryRetain()) {
      throw new AlreadyClosedException("the segments are closed");
    }
    return new View(segments, state, recent, hidden);
  }

  public Segments segments() {
    return segments;
  }

  /** Lucene's reader, which lacks recent changes. */
  public DirectoryReader reader() {
    return segments.reader();
  }

  /** The segments, which lack recent changes. */
  public List<StoredLeaf> leaves() {
    return segments.leaves();
  }

  public List<Leaf> recentLeaves() {
    return recent;
  }

  public List<Leaf> allLeaves() {
    return allLeaves;
  }

  /** The number of rows that no segment holds yet. */
  public long recentRows() {
    return recent.stream().mapToLong(Leaf::rowCount).sum();
  }

  public StoreState state() {
    return state;
  }

  /** The number of entries. */
  public long size() {
    long size = 0;
    for (int i = 0; i < allLeaves.size(); i++) {
      size += allLeaves.get(i).liveCount() - hidden.get(i).size();
    }
    return size;
  }

  /** The number of entries whose text has a term. */
  public long searchableTexts() throws IOException {
    long count = 0;
    for (int i = 0; i < allLeaves.size(); i++) {
      Leaf leaf = allLeaves.get(i);
      HiddenRows removed = hidden.get(i);
      count +=
          leaf.liveCount() - removed.size() == leaf.rowCount()
              ? leaf.texts().count()
              : leaf.texts().count(row -> leaf.isLive(row) && !removed.contains(row));
    }
    return count;
  }

  /** The metadata keys of the entries, and of deleted ones that no merge has dropped yet. */
  public Set<String> keys() throws IOException {
    Set<String> keys = new HashSet<>();
    for (Leaf leaf : allLeaves) {
      leaf.forEachKey(keys::add);
    }
    return keys;
  }

  /** The number of entries in some parts. */
  public static long count(List<Part> parts) {
    long count = 0;
    for (Part part : parts) {
      count += part.size();
    }
    return count;
  }

  /** What passes a filter, as {@link #largestFirst} orders it. */
  public List<Part> parts(Filter filter) throws IOException {
    boolean hasDates = !StoreAccess.get().timeRanges(filter).isEmpty();
    if (!hasRecentChanges && !hasDates) {
      return segments.parts(filter);
    }
    return filtered.get(
        filter,
        () -> {
          if (hasDates) {
            DateSpellings.check(this, filter);
          }
          return withRecentChanges(filter);
        });
  }

  private List<Part> withRecentChanges(Filter filter) throws IOException {
    List<Part> parts = new ArrayList<>(segments.parts(filter));
    for (Leaf leaf : recent) {
      FixedBitSet matches = StoreAccess.get().condition(filter).matches(leaf);
      int size = matches.cardinality();
      RowSet rows = size == matches.length() ? RowSet.all(size) : new BitRows(matches, size);
      parts.add(new Part(leaf, leaf.segment(), rows));
    }
    parts.replaceAll(part -> hiddenIn(part.leaf()).removeFrom(part));
    return largestFirst(parts);
  }

  private HiddenRows hiddenIn(Leaf leaf) {
    int position = 0;
    while (allLeaves.get(position).base() != leaf.base()) {
      position++;
    }
    return hidden.get(position);
  }

  /**
   * The parts that are not empty. The largest comes first, as searching it gives the tightest
   * pruning threshold for the others.
   */
  public static List<Part> largestFirst(List<Part> parts) {
    return parts.stream()
        .filter(part -> part.size() > 0)
        .sorted(Comparator.comparingInt(part -> -part.size()))
        .toList();
  }

  public static List<Part> inStoredOrder(List<Part> parts) {
    return parts.stream().sorted(Comparator.comparingInt(part -> part.leaf().base())).toList();
  }

  /** Visits what passes a filter, in the order in which it is stored. */
  public void forEach(List<Part> parts, RowSink sink) throws IOException {
    for (Part part : inStoredOrder(parts)) {
      IndexedRows.Records records = part.leaf().records();
      int end = part.leaf().rowCount();
      for (int row = part.rows().next(0); row < end; row = part.rows().next(row + 1)) {
        sink.accept(part, row, records.read(row));
      }
    }
  }

  /**
   * Reads every file of the segments, and throws unless it matches its checksum. Whatever copies
   * entries must call this first, or damage would get a fresh checksum.
   */
  public void verify() throws IOException {
    for (StoredLeaf leaf : leaves()) {
      leaf.verify();
    }
  }

  public List<String> ids(Filter filter) throws IOException {
    List<String> ids = new ArrayList<>();
    forEach(parts(filter), (part, row, stored) -> ids.add(stored.id()));
    return ids;
  }

  public Optional<Entry> get(String id) throws IOException {
    Optional<Part> found = locate(id);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Part part = found.get();
    int row = part.rows().next(0);
    return Optional.of(entry(part.segment(), row, part.leaf().records().read(row)));
  }

  /** The one row that has an id, if any has. */
  public Optional<Part> locate(String id) throws IOException {
    Set<BytesRef> term = Set.of(Documents.idTerm(id).bytes());
    for (Leaf leaf : allLeaves) {
      int[] rows = liveRows(leaf, term);
      if (rows.length > 0) {
        return Optional.of(new Part(leaf, leaf.segment(), RowSet.of(rows)));
      }
    }
    return Optional.empty();
  }

  /** The rows of a leaf that have one of these ids, and are not deleted. */
  private int[] liveRows(Leaf leaf, Set<BytesRef> ids) throws IOException {
    IntStream.Builder found = IntStream.builder();
    leaf.find(
        Documents.ID,
        ids,
        rows -> {
          for (int row = rows.nextDoc(); row != NO_MORE_DOCS; row = rows.nextDoc()) {
            if (leaf.isLive(row) && !hiddenIn(leaf).contains(row)) {
              found.add(row);
            }
          }
        });
    return found.build().toArray();
  }

  public static Entry entry(CalibratedSegment segment, int row, Documents.Stored stored) {
    return StoreAccess.get().entry(stored.id(), vector(segment, row), stored.payload());
  }

  public static float[] vector(CalibratedSegment segment, int row) {
    RawRows raw = segment.segment().raw();
    float[] vector = new float[raw.dimension()];
    raw.get(row, vector);
    return vector;
  }

  public float[] vectorOf(int doc) throws IOException {
    int position = allLeaves.size() - 1;
    while (allLeaves.get(position).base() > doc) {
      position--;
    }
    Leaf leaf = allLeaves.get(position);
    return vector(leaf.segment(), doc - leaf.base());
  }

  public List<Hit> hitsOf(List<Match> matches, boolean withVectors) throws IOException {
    int[] docs = new int[matches.size()];
    Arrays.setAll(docs, i -> matches.get(i).doc());
    Documents.Stored[] records = records(docs);
    Hit[] hits = new Hit[docs.length];
    for (int i = 0; i < hits.length; i++) {
      hits[i] =
          StoreAccess.get().hit(records[i], matches.get(i), withVectors ? vectorOf(docs[i]) : null);
    }
    return List.of(hits);
  }

  /** The records of some documents, read in order as doc values require. */
  public Documents.Stored[] records(int[] docs) throws IOException {
    int count = docs.length;
    long[] byDoc = new long[count];
    for (int i = 0; i < count; i++) {
      byDoc[i] = (long) docs[i] << Integer.SIZE | i;
    }
    Arrays.sort(byDoc);
    Documents.Stored[] read = new Documents.Stored[count];
    int next = 0;
    for (Leaf leaf : allLeaves) {
      IndexedRows.Records records = null;
      for (; next < count && byDoc[next] >> Integer.SIZE < leaf.base() + leaf.rowCount(); next++) {
        int i = (int) byDoc[next];
        records = records == null ? leaf.records() : records;
        read[i] = records.read(docs[i] - leaf.base());
      }
    }
    assert next == count : "every document lies in a leaf of this view";
    return read;
  }
}
