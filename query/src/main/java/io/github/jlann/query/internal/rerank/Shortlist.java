package io.github.jlann.query.internal.rerank;

import io.github.jlann.kernels.internal.selection.FloatSorter;
import io.github.jlann.kernels.internal.selection.RowMarks;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.Thresholds;
import java.util.Arrays;

/**
 * The rows whose codes leave them a chance of being among the k nearest, each once.
 *
 * <p>Its limit tightens only when {@link #tighten} is called, between the stages of a search. So
 * adding a row is a plain append, and needs no heap.
 *
 * <p>All the lists of a thread share one {@link Scratch}, whose marks tell which rows the open list
 * holds. A list must therefore be {@linkplain #close closed} before another is opened.
 */
public final class Shortlist {
  /** The share of a row's error margin that is added to its estimate to make its upper bound. */
  private static final float UPPER_BOUND_MARGIN = 0.7f;

  /** Finding the limit takes time in proportion to k, so it waits for this share of k new rows. */
  private static final int K_PER_NEW_LEADER = 32;

  /** A list that holds this many times its depth is cut back instead of growing. */
  private static final long CROWDED = 4;

  private static final int FIRST_CAPACITY = 128;
  private static final SelectionKernels KERNELS = SelectionKernels.BEST;

  /** What one thread's lists share. */
  public static final class Scratch {
    private final RowMarks marks;
    private final FloatSorter sorter = new FloatSorter();
    private int[] positions = new int[FIRST_CAPACITY];

    /** For a segment of so many rows. */
    public Scratch(int rows) {
      marks = new RowMarks(rows);
    }

    private int[] positions(int count) {
      if (positions.length < count) {
        positions = new int[count];
      }
      return positions;
    }
  }

  private final Scratch scratch;
  private int[] rows = new int[FIRST_CAPACITY];
  private float[] estimates = new float[FIRST_CAPACITY];
  private float[] bounds = new float[FIRST_CAPACITY];
  private float[] upperBounds = new float[FIRST_CAPACITY];

  /** The cell and the entry that each row was found in. */
  private long[] places = new long[FIRST_CAPACITY];

  /** The positions of a finished list's rows, by rising estimate. */
  private int[] order = new int[FIRST_CAPACITY];

  private int size;

  /** How many rows the last {@link #finish} has ranked. */
  private int kept;

  /** How many rows with an upper bound below the limit have come since that was found. */
  private int newLeaders;

  private int k;
  private int depth;
  private float ceiling;
  private float limit;
  private float worstEstimate;

  public Shortlist(Scratch scratch) {
    this.scratch = scratch;
  }

  /**
   * Opens an empty list for k neighbours with keys up to a ceiling. It ends with at most {@code
   * depth} rows.
   */
  public void reset(int k, int depth, float ceiling) {
    this.ceiling = ceiling;
    this.k = k;
    this.depth = depth;
    size = 0;
    newLeaders = 0;
    limit = ceiling;
    worstEstimate = Float.POSITIVE_INFINITY;
  }

  /** Opens an empty list with the limits that another was started with. */
  void resetLike(Shortlist other) {
    reset(other.k, other.depth, other.ceiling);
  }

  /** The most rows that a list of this depth makes room for. */
  public static long mostRoomFor(int depth) {
    return 2 * CROWDED * depth;
  }

  /** Opens a closed list again. */
  public void open() {
    for (int i = 0; i < size; i++) {
      scratch.marks.mark(rows[i]);
    }
  }

  /** Drops the rows that have no chance any more, and leaves the marks to another list. */
  public void close() {
    for (int i = 0; i < size; i++) {
      scratch.marks.unmark(rows[i]);
    }
    int[] positions = scratch.positions(rows.length);
    keep(
        positions,
        KERNELS.findAtMost(bounds, 0, padded(bounds), Math.min(limit, Float.MAX_VALUE), positions));
  }

  /** How many rows there is room for. */
  public int capacity() {
    return rows.length;
  }

  /** An upper bound on the k-th key; the ceiling until k rows have been added. */
  public float limit() {
    return limit;
  }

  /** Adds a row to the open list, unless it is there already. */
  public void add(int row, int cell, int entry, float estimate, float bound) {
    if (size == rows.length) {
      makeRoom();
    }
    if (estimate >= worstEstimate) {
      return;
    }
    float upperBound = estimate + UPPER_BOUND_MARGIN * (estimate - bound);
    rows[size] = row;
    estimates[size] = estimate;
    bounds[size] = bound;
    upperBounds[size] = upperBound > bound ? upperBound : bound;
    places[size] = (long) cell << Integer.SIZE | entry;
    newLeaders += Float.floatToRawIntBits(upperBound - limit) >>> 31;
    size += scratch.marks.markAndCount(row);
  }

  /** Lowers the limit to the k-th least upper bound, unless that can hardly have changed. */
  public void tighten() {
    if (newLeaders > k / K_PER_NEW_LEADER) {
      findLimit();
    }
  }

  private void findLimit() {
    if (size >= k && newLeaders > 0) {
      limit = Math.min(limit, Thresholds.kthLeast(upperBounds, padded(upperBounds), k));
      newLeaders = 0;
    }
  }

  /** Fills a list up to whole registers, which the kernels take without branches. */
  private int padded(float[] values) {
    int length = size + (-size & (SelectionKernels.PADDING - 1));
    Arrays.fill(values, size, length, Float.POSITIVE_INFINITY);
    return length;
  }

  /** Grows the list or, when a crowd of equal rows floods it, cuts it back to its depth. */
  private void makeRoom() {
    if (size < CROWDED * depth) {
      rows = Arrays.copyOf(rows, 2 * size);
      estimates = Arrays.copyOf(estimates, 2 * size);
      bounds = Arrays.copyOf(bounds, 2 * size);
      upperBounds = Arrays.copyOf(upperBounds, 2 * size);
      places = Arrays.copyOf(places, 2 * size);
      order = new int[2 * size];
      return;
    }
    close();
    if (finish() == depth) {
      worstEstimate = estimates[order[kept - 1]];
    }
    Arrays.sort(order, 0, kept);
    keep(order, kept);
    open();
  }

  /** Keeps only the rows at some rising positions. */
  private void keep(int[] positions, int count) {
    for (int i = 0; i < count && count < size; i++) {
      int from = positions[i];
      rows[i] = rows[from];
      estimates[i] = estimates[from];
      bounds[i] = bounds[from];
      upperBounds[i] = upperBounds[from];
      places[i] = places[from];
    }
    size = count;
  }

  /** Ranks the rows of a closed list that still have a chance by estimate, and counts them. */
  int finish() {
    if (newLeaders > 0) {
      findLimit();
      keep(order, KERNELS.findAtMost(bounds, 0, size, limit, order));
    }
    scratch.sorter.rank(estimates, size, order);
    kept = Math.min(size, depth);
    return kept;
  }

  /**
   * The k-th estimate of a finished list. The rows that are re-ranked mostly have bounds below it.
   */
  float likelyLimit() {
    return kept < k ? limit : estimates[order[k - 1]];
  }

  int row(int rank) {
    return rows[order[rank]];
  }

  int cell(int rank) {
    return (int) (places[order[rank]] >> Integer.SIZE);
  }

  int entry(int rank) {
    return (int) places[order[rank]];
  }

  float bound(int rank) {
    return bounds[order[rank]];
  }
}
