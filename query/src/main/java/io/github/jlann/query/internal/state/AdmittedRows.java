package io.github.jlann.query.internal.state;

import java.util.function.IntPredicate;

/**
 * The rows of a leaf that a search may return. If their number is known, it is a {@link RowSet}.
 */
public interface AdmittedRows {
  /** What {@link #next} returns after the last row. */
  int END = Integer.MAX_VALUE;

  boolean contains(int row);

  /** The first row that is at least {@code from}, or {@link #END}. */
  int next(int from);

  /** About how many there are. It steers the plan, and no result's correctness rests on it. */
  int estimatedSize();

  /** These rows without some, of which there are {@code count}. */
  default AdmittedRows without(IntPredicate removed, int count) {
    return new RemainingRows(this, removed, Math.max(0, estimatedSize() - count));
  }
}
