package io.github.jlann.query;

import io.github.jlann.query.internal.state.RowSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a search may return. It is worked out once, so that the search knows how many pass
 * and can choose its method; keep it for as many searches as it applies to. Immutable.
 */
public final class RowFilter {
  private static final RowFilter ALL = new RowFilter(null);

  /** Null for all rows. */
  private final RowSet.@Nullable SetBits rows;

  /** Rows that do not pass after all, distinct and in ascending order. */
  private final int[] leftOut;

  private RowFilter(@Nullable BitSet bits, int... leftOut) {
    this.leftOut = leftOut;
    rows = bits == null ? null : new RowSet.SetBits(bits, bits.cardinality());
  }

  /** The rows that pass, of an index that has so many. */
  RowSet among(int count) {
    if (rows == null && leftOut.length == 0) {
      return RowSet.all(count);
    }
    if (rows == null) {
      RowSet listed = RowSet.of(leftOut);
      int removed = (int) Arrays.stream(leftOut).filter(row -> row < count).count();
      return RowSet.all(count).without(listed::contains, removed);
    }
    return rows.bits().length() <= count ? rows : RowSet.of(rows.bits().get(0, count));
  }

  /** Passes every row. */
  public static RowFilter all() {
    return ALL;
  }

  /** Passes these rows. Numbers that the index does not have are ignored. */
  public static RowFilter of(int... rows) {
    BitSet bits = new BitSet();
    for (int row : rows) {
      if (row >= 0) {
        bits.set(row);
      }
    }
    return new RowFilter(bits);
  }

  /**
   * Passes every row but these, such as the items that a user has already seen. It takes room only
   * for them. Numbers that the index does not have are ignored.
   */
  public static RowFilter allBut(int... rows) {
    return new RowFilter(
        null, Arrays.stream(rows).filter(row -> row >= 0).sorted().distinct().toArray());
  }

  /** Passes the rows whose bits are set now. */
  public static RowFilter of(BitSet rows) {
    return new RowFilter((BitSet) rows.clone());
  }

  /** Passes the rows below {@code rowCount} that the predicate accepts. Asks about each now. */
  public static RowFilter matching(int rowCount, IntPredicate predicate) {
    BitSet bits = new BitSet();
    for (int row = 0; row < rowCount; row++) {
      if (predicate.test(row)) {
        bits.set(row);
      }
    }
    return new RowFilter(bits);
  }
}
