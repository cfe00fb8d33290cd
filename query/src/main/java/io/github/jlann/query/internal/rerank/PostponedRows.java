package io.github.jlann.query.internal.rerank;

import io.github.jlann.kernels.internal.selection.LongHeap;
import io.github.jlann.kernels.internal.selection.SortKeys;
import io.github.jlann.query.internal.state.BestRows;

/**
 * The first rows of an exact scan, with lower bounds on their scores. In the order of the scan
 * nearly all of them would enter the results for a while, and so need doubles. In the order of
 * their bounds, only about k do.
 */
final class PostponedRows {
  /** After this many rows for each result, few enough enter for the order not to matter. */
  private static final long ROWS_PER_RESULT = 16;

  private static final int MAX_ROWS = 4096;

  private final LongHeap rows = new LongHeap();
  private int room;

  /** Makes room for the first of so many rows, unless most of those would be results anyway. */
  void open(int admitted, int k) {
    int wanted = (int) Math.min(ROWS_PER_RESULT * k, Math.min(admitted, MAX_ROWS));
    room = wanted >= 2L * k ? wanted : 0;
  }

  boolean isOpen() {
    return room > 0;
  }

  /** Takes a row. The bound is NaN if there is none. */
  void add(int row, double leastScore, double limit) {
    assert isOpen();
    room--;
    if (leastScore > limit) {
      return;
    }
    float bound =
        Double.isNaN(leastScore) ? Float.NEGATIVE_INFINITY : Math.nextDown((float) leastScore);
    rows.push(SortKeys.of(bound, row));
  }

  /** Offers the rows that can still be results, and takes no more. */
  void drainTo(BestRows best, ExactScorer scorer) {
    while (rows.size() > 0 && SortKeys.value(rows.peek()) <= best.limit()) {
      scorer.offer(SortKeys.id(rows.pop()), best, false);
    }
    rows.clear();
    room = 0;
  }
}
