package io.github.jlann.query;

import io.github.jlann.query.internal.state.RowSet;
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

  private RowFilter(@Nullable BitSet bits) {
    rows = bits == null ? null : new RowSet.SetBits(bits, bits.cardinality());
  }

  /** The rows that pass, of an index that has so many. */
  RowSet among(int count) {
    if (rows == null) {
      return RowSet.all(count);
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
