package io.github.jlann.query.internal.rerank;

import io.github.jlann.kernels.internal.selection.LongHeap;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.util.Arrays;

/** The rows whose codes leave them a chance of being among the k nearest, each once. */
public final class Shortlist {
  /** The share of a row's error margin that is added to its estimate to make its upper bound. */
  private static final float UPPER_BOUND_MARGIN = 0.7f;

  private final RowMarks marks;

  /** The k least upper bounds, negated to make a max-heap. */
  private final LongHeap leaders = new LongHeap();

  /** Arrays.sort would allocate on longer lists. */
  private final LongHeap sorter = new LongHeap();

  private int[] rows = new int[256];
  private float[] bounds = new float[256];

  /** The cell and the entry that each row was found in. */
  private long[] places = new long[256];

  /** Estimates, with positions in the arrays above. */
  private long[] order = new long[256];

  private int size;

  /** How many rows the last {@link #finish} has ranked. */
  private int kept;

  private int k;
  private int depth;
  private float ceiling;
  private float limit;
  private float worstEstimate;

  public Shortlist(RowMarks marks) {
    this.marks = marks;
  }

  /**
   * Starts a list for k neighbours with keys up to a ceiling. It ends with at most {@code depth}
   * rows.
   */
  public void reset(int k, int depth, float ceiling) {
    this.ceiling = ceiling;
    this.k = k;
    this.depth = depth;
    leaders.clear();
    size = 0;
    limit = ceiling;
    worstEstimate = Float.POSITIVE_INFINITY;
  }

  /** Starts a list with the limits that another was started with. */
  void resetLike(Shortlist other) {
    reset(other.k, other.depth, other.ceiling);
  }

  /** How many rows there is room for. */
  public int capacity() {
    return rows.length;
  }

  /** An upper bound on the k-th key; the ceiling until k rows have been added. */
  public float limit() {
    return limit;
  }

  public void add(int row, int cell, int entry, float estimate, float bound) {
    if (estimate >= worstEstimate || marks.isMarked(row)) {
      return;
    }
    if (size == rows.length) {
      makeRoom();
    }
    marks.mark(row);
    rows[size] = row;
    bounds[size] = bound;
    places[size] = (long) cell << Integer.SIZE | entry;
    order[size] = SortKeys.of(estimate, size);
    size++;
    lead(estimate, bound);
  }

  private void lead(float estimate, float bound) {
    float upperBound = Math.max(bound, estimate + UPPER_BOUND_MARGIN * (estimate - bound));
    if (leaders.size() < k) {
      leaders.push(SortKeys.of(-upperBound, 0));
    } else if (upperBound < limit) {
      leaders.replaceTop(SortKeys.of(-upperBound, 0));
    }
    if (leaders.size() == k) {
      limit = Math.min(ceiling, -SortKeys.value(leaders.peek()));
    }
  }

  /** Grows the list or, when a crowd of equal rows floods it, cuts it back to its depth. */
  private void makeRoom() {
    if (size < 4L * depth) {
      rows = Arrays.copyOf(rows, 2 * size);
      bounds = Arrays.copyOf(bounds, 2 * size);
      places = Arrays.copyOf(places, 2 * size);
      order = Arrays.copyOf(order, 2 * size);
      return;
    }
    finish();
    if (kept == depth) {
      worstEstimate = SortKeys.value(order[kept - 1]);
    }
    // A dropped row may come again from its other cell, and must not lead twice.
    leaders.clear();
    // Going by rising position, a row only ever moves to a place that is free.
    for (int i = 0; i < kept; i++) {
      order[i] = Long.rotateLeft(order[i], Integer.SIZE);
    }
    Arrays.sort(order, 0, kept);
    for (int i = 0; i < kept; i++) {
      long key = Long.rotateLeft(order[i], Integer.SIZE);
      rows[i] = rows[SortKeys.id(key)];
      bounds[i] = bounds[SortKeys.id(key)];
      places[i] = places[SortKeys.id(key)];
      order[i] = SortKeys.of(SortKeys.value(key), i);
      marks.mark(rows[i]);
      lead(SortKeys.value(key), bounds[i]);
    }
    size = kept;
  }

  /** Unmarks the rows, ranks those that still have a chance by estimate, and counts them. */
  public int finish() {
    sorter.clear();
    for (int i = 0; i < size; i++) {
      marks.unmark(rows[i]);
      if (bounds[i] <= limit) {
        sorter.push(order[i]);
      }
    }
    kept = Math.min(sorter.size(), depth);
    for (int rank = 0; rank < kept; rank++) {
      order[rank] = sorter.pop();
    }
    return kept;
  }

  /**
   * The k-th estimate of a finished list. The rows that are re-ranked mostly have bounds below it.
   */
  float likelyLimit() {
    return kept < k ? limit : SortKeys.value(order[k - 1]);
  }

  int row(int rank) {
    return rows[SortKeys.id(order[rank])];
  }

  int cell(int rank) {
    return (int) (places[SortKeys.id(order[rank])] >> Integer.SIZE);
  }

  int entry(int rank) {
    return (int) places[SortKeys.id(order[rank])];
  }

  float bound(int rank) {
    return bounds[SortKeys.id(order[rank])];
  }
}
