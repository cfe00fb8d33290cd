package io.github.jlann.query.internal.state;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Admitted rows whose number is known exactly. */
public interface RowSet extends AdmittedRows {
  int size();

  @Override
  default int estimatedSize() {
    return size();
  }

  @Override
  default RowSet without(IntPredicate removed, int count) {
    return new RemainingRows.Counted(this, removed, size() - count);
  }

  /** Every row of a leaf that has so many. */
  static RowSet all(int count) {
    return new All(count);
  }

  /** The set bits, which must not change afterwards. */
  static RowSet of(BitSet bits) {
    return new SetBits(bits, bits.cardinality());
  }

  /** Some distinct rows in ascending order. */
  static RowSet of(int[] ascending) {
    return new Listed(ascending);
  }

  /** Every row. */
  record All(int size) implements RowSet {
    @Override
    public boolean contains(int row) {
      return true;
    }

    @Override
    public int next(int from) {
      return from < size ? from : END;
    }
  }

  /** A bit for each row. */
  record SetBits(BitSet bits, int size) implements RowSet {
    @Override
    public boolean contains(int row) {
      return bits.get(row);
    }

    @Override
    public int next(int from) {
      int row = bits.nextSetBit(from);
      return row < 0 ? END : row;
    }
  }

  /** A few rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Listed(int[] ascending) implements RowSet {
    @Override
    public boolean contains(int row) {
      return Arrays.binarySearch(ascending, row) >= 0;
    }

    @Override
    public int next(int from) {
      int found = Arrays.binarySearch(ascending, from);
      int position = found >= 0 ? found : -found - 1;
      return position < ascending.length ? ascending[position] : END;
    }

    @Override
    public int size() {
      return ascending.length;
    }
  }
}
