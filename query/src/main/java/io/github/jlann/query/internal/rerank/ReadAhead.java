package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.Pager;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.state.AdmittedRows;
import java.lang.foreign.MemorySegment;

/**
 * Asks for the pages that a search is about to read, so that the disk fetches them together. Asking
 * for pages that are in memory can halve the speed, so it is active only for a searcher's first
 * search, after one that found pages missing, and after one that took too long for its work. No
 * result depends on it. For one thread.
 */
public final class ReadAhead {
  /** A search in memory takes far less than this, plus a nanosecond for each byte of its work. */
  private static final long SLOW_NANOS = 100_000;

  /** A scan asks for its rows in windows of this size. */
  private static final int WINDOW_BYTES = 4 << 20;

  /** It reads whole windows if at least one row in so many passes the filter. */
  private static final int DENSE_DIVISOR = 8;

  private final Pager pager;
  private final boolean mapped;
  private boolean active;
  private boolean missed;
  private boolean missedCodes;
  private long startNanos;

  /** The row up to which a scan has asked. */
  private int requested;

  @SuppressWarnings("ReferenceEquality") // NONE is a singleton.
  public ReadAhead(Pager pager) {
    this.pager = pager;
    mapped = pager != Pager.NONE;
    active = mapped;
  }

  public void start() {
    requested = 0;
    missed = false;
    missedCodes = false;
    startNanos = mapped ? System.nanoTime() : 0;
  }

  public void finish(long work) {
    active = mapped && (missed || (!active && System.nanoTime() - startNanos > SLOW_NANOS + work));
  }

  /** Whether this search should announce what it will read. */
  public boolean isActive() {
    return active;
  }

  /** Whether this search had to wait for codes. */
  public boolean missedCodes() {
    return missedCodes;
  }

  /** Asks for codes or other parts of the index. */
  public void requestCodes(MemorySegment region, long at, long bytes) {
    if (active && pager.request(region, at, bytes)) {
      missed = true;
      missedCodes = true;
    }
  }

  /** Keeps a window ahead of a scan. A long one would lose too much by waiting to be found slow. */
  public void scanTo(RawRows raw, AdmittedRows filter, int first, int end) {
    int window = Math.max(end - first, WINDOW_BYTES / raw.rowBytes());
    if (raw instanceof MemoryRows rows
        && mapped
        && (active || raw.count() > window)
        && filter.estimatedSize() >= raw.count() / DENSE_DIVISOR
        && end > requested - window
        && requested < raw.count()) {
      int from = Math.max(first, requested);
      requested = from + Math.min(window, raw.count() - from);
      requestRows(rows, from, requested - from);
    }
  }

  void requestRows(MemoryRows rows, int first, int count) {
    missed |= pager.request(rows.memory(), rows.at(first), (long) count * rows.rowBytes());
  }
}
