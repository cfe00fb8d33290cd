package io.github.jlann.query.internal.state;

/** Counts what one query costs in one leaf, and asks its stop condition on the way. */
public final class Meter {
  private final StopCondition stop;
  private boolean stopped;
  private int cells;
  private long codes;
  private long rows;
  private long work;

  public Meter(StopCondition stop) {
    this.stop = stop;
  }

  /** Counts a cell whose codes were scanned, at this {@link SearchStats#work}. */
  public void countCell(int scanned, long bytes) {
    cells++;
    countCodes(scanned, bytes);
  }

  public void countCodes(int scanned, long bytes) {
    codes += scanned;
    work += bytes;
    poll();
  }

  /** Counts a row that was compared exactly. A {@link #poll} should follow every few. */
  public void countRow(long bytes) {
    rows++;
    work += bytes;
  }

  /** Counts rows that were compared together, at this work for each. */
  public void countRows(int count, long bytes) {
    rows += count;
    work += count * bytes;
    poll();
  }

  public void poll() {
    stopped |= stop.isMet(rows);
  }

  /** Whether the search should do no more work. */
  public boolean isStopped() {
    return stopped;
  }

  public long codes() {
    return codes;
  }

  public long rows() {
    return rows;
  }

  public SearchStats toStats(boolean approximate, boolean waitedForCodes) {
    return new SearchStats(cells, codes, rows, work, codes, approximate, stopped, waitedForCodes);
  }
}
