package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.Arrays;

/**
 * Measures how deep into the unfiltered ranking a filtered search had to go. That, and not the
 * filter's share of all rows, decides the effort: a filter may pass nearly every row but those next
 * to the query. Reused by one thread.
 */
final class FilterDepth {
  /** Chance seldom makes a filter this many times stricter near a query than it is overall. */
  private static final double STRICTER = 2;

  private final int rows;
  private final Keys passed = new Keys();
  private final Keys rejected = new Keys();

  FilterDepth(int rows) {
    this.rows = rows;
  }

  void reset() {
    passed.size = 0;
    rejected.size = 0;
  }

  /** How many entries there is room for. */
  int capacity() {
    return passed.values.length + rejected.values.length;
  }

  /** Notes the estimated key of an entry that came up for the shortlist. */
  void add(float estimate, boolean passes) {
    (passes ? passed : rejected).add(estimate);
  }

  /** The k for which an unfiltered search is about as hard as the one that has just been made. */
  double depthOf(LeafQuery query, Probe probe) {
    int k = query.k();
    int found = query.best().size();
    double share = (double) query.rows().estimatedSize() / rows;
    if (found < k) {
      // Other segments have set the limit, and the few results within it are too few to scale by.
      // Under a filter that is strict here, they stand for k results that all come late.
      double asIfFull = rankOf(probe.keyOf(query.limit()), k);
      if (asIfFull > STRICTER * k / share) {
        return 2 * asIfFull;
      }
    }
    double last = rankOf(probe.keyOf(query.limit()), found);
    if (found < 2) {
      return last;
    }
    // Recall falls with rank. If the results all come late, they stand for a top k that has them
    // in its middle.
    return Math.max(
        last, 2 * rankOf(probe.keyOf(query.best().scoreAtRank(found / 2 - 1)), found / 2));
  }

  /**
   * The rank among all rows of a key that {@code results} passing rows lie within. Noise and
   * spilled entries inflate the counts of estimates on both sides alike, so their ratio is used.
   */
  private double rankOf(float key, int results) {
    int counted = Math.max(1, results);
    return counted
        * (1 + (double) rejected.countAtMost(key) / Math.max(counted, passed.countAtMost(key)));
  }

  private static final class Keys {
    private float[] values = {};
    private int size;

    void add(float key) {
      if (size == values.length) {
        values = Arrays.copyOf(values, Math.max(256, 2 * size));
      }
      values[size++] = key;
    }

    int countAtMost(float key) {
      return SelectionKernels.BEST.countAtMost(values, size, key);
    }
  }
}
