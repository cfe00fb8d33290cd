package io.github.jlann.query.internal.rerank;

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

  public void unmark(int row) {
    words[row >> 6] &= ~(1L << row);
  }
}
