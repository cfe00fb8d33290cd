package io.github.jlann.query.internal.state;

import java.util.function.IntPredicate;

/** Some rows, without those that a predicate removes. */
class RemainingRows implements AdmittedRows {
  private final AdmittedRows rows;
  private final IntPredicate removed;
  private final int size;

  RemainingRows(AdmittedRows rows, IntPredicate removed, int size) {
    assert size >= 0 : "only admitted rows are counted as removed";
    this.rows = rows;
    this.removed = removed;
    this.size = size;
  }

  @Override
  public boolean contains(int row) {
    return rows.contains(row) && !removed.test(row);
  }

  @Override
  public int next(int from) {
    int row = rows.next(from);
    while (row != END && removed.test(row)) {
      row = rows.next(row + 1);
    }
    return row;
  }

  @Override
  public int estimatedSize() {
    return size;
  }

  /** What remains of rows whose number was exact. */
  static final class Counted extends RemainingRows implements RowSet {
    Counted(RowSet rows, IntPredicate removed, int size) {
      super(rows, removed, size);
    }

    @Override
    public int size() {
      return estimatedSize();
    }
  }
}
