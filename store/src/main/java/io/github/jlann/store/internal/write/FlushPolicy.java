package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.util.function.IntUnaryOperator;

/**
 * Says when changes are enough for a segment. Every search scans the buffered rows, so a store that
 * is being read flushes as soon as they would get codes. But small segments are merged again and
 * again, so each flush that no read follows doubles the size of the next.
 */
public final class FlushPolicy {
  /** Each filter goes through the hidden rows once for each view. */
  private static final int MAX_DELETES = 4096;

  /** Two buffers can be full at once, and Lucene has a copy of one. */
  private static final long MAX_BYTES =
      Math.min(
          64 << 20, Math.min(Runtime.getRuntime().maxMemory(), NativeMemory.directLimit()) / 32);

  /** By then the bytes are the limit. */
  private static final int MAX_DOUBLINGS = 10;

  /** Without doubling, the two buffers hold less than this many times the rows for codes. */
  private static final int USUAL_BACKLOG = 4;

  /** Reads reset this without a lock. If one loses a race with a flush, the next one mends that. */
  private volatile int doublings;

  private final IntUnaryOperator rowsOfDimension;

  public FlushPolicy() {
    rowsOfDimension = SegmentBuilder::rowsWorthCoding;
  }

  /** A policy that starts from so many rows, whatever their dimension. */
  public FlushPolicy(int rows) {
    rowsOfDimension = unused -> rows;
  }

  boolean isEnough(int dimension, int rows, int deletes, long bytes) {
    int shift = doublings;
    return rows >> shift >= rowsOfDimension.applyAsInt(dimension)
        || deletes >> shift >= MAX_DELETES
        || bytes >= MAX_BYTES;
  }

  /** Whether more rows are buffered than in a store that is being read. */
  boolean isBacklog(int dimension, long rows) {
    return rows >= (long) USUAL_BACKLOG * rowsOfDimension.applyAsInt(dimension);
  }

  void noteFlush() {
    doublings = Math.min(MAX_DOUBLINGS, doublings + 1);
  }

  /** Returns whether so many rows were allowed that their flush should not wait for a write. */
  boolean noteRead() {
    int before = doublings;
    if (before > 0) {
      doublings = 0;
    }
    return before > 1;
  }
}
