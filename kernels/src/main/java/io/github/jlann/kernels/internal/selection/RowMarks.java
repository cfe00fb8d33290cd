package io.github.jlann.kernels.internal.selection;

/** A bit for each row, to meet a row once though two cells hold it. Users unmark what they mark. */
public final class RowMarks {
  private final long[] words;

  public RowMarks(int rows) {
    words = new long[Math.ceilDiv(rows, Long.SIZE)];
  }

  public boolean isMarked(int row) {
    return (words[row >> 6] & 1L << row) != 0;
  }

  public void mark(int row) {
    words[row >> 6] |= 1L << row;
  }

  /** Marks a row, and returns 1 if it was not marked and else 0, so that no branch is needed. */
  public int markAndCount(int row) {
    long word = words[row >> 6];
    words[row >> 6] = word | 1L << row;
    return (int) (~word >>> row & 1);
  }

  public void unmark(int row) {
    words[row >> 6] &= ~(1L << row);
  }
}
