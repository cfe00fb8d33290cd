package io.github.jlann.store.internal.knn;

import io.github.jlann.query.internal.state.RowSet;
import org.apache.lucene.util.BitSet;
import org.apache.lucene.util.Bits;

/** Rows as Lucene's bits, of which exactly {@code size} are set. */
public record BitRows(Bits bits, int size) implements RowSet {
  @Override
  public boolean contains(int row) {
    return bits.get(row);
  }

  @Override
  public int next(int from) {
    return next(bits, from);
  }

  static int next(Bits bits, int from) {
    if (from < bits.length() && bits instanceof BitSet set) {
      return set.nextSetBit(from); // Lucene's NO_MORE_DOCS is END.
    }
    for (int row = from; row < bits.length(); row++) {
      if (bits.get(row)) {
        return row;
      }
    }
    return END;
  }
}
