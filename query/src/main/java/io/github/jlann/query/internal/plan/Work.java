package io.github.jlann.query.internal.plan;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.code.SignCodeKernels;

/**
 * What the steps of a search cost, counted and not timed: as many bytes of a cell's codes as take
 * that long to scan. The constants are rough ratios of times on x86. They only choose between ways
 * that all give the accuracy asked for, so an error in one costs time and never recall.
 */
public final class Work {
  /** Reading a record out of order, on top of its own bytes: about one cache miss. */
  public static final int SEEK = 256;

  /** A code's share of routing, its row number and its filter test. */
  private static final int CODE_OVERHEAD = 40;

  /** Placing and transforming a query, and finding its first cell, for each of its values. */
  private static final int SET_UP = 48;

  /** A byte of a graph's node, which is read once where a cell's codes stream. */
  private static final double NODE_BYTE = 1.3;

  private Work() {}

  /** Comparing one row exactly. */
  public static long ofRow(RawRows raw) {
    return (long) raw.rowBytes() + SEEK;
  }

  /** Finding a cell: two centroids, on average, are compared for each. */
  public static long ofRouting(CellTable cells) {
    return 2L * (cells.centroids().dimension() + SEEK);
  }

  /** Visiting some nodes of this size. */
  public static long ofNodes(int count, int nodeBytes) {
    return (long) (NODE_BYTE * count * (nodeBytes + SEEK));
  }

  /** The codes that take as long to reach and scan as so many rows take to compare. */
  static long codesWorth(int rows, RawRows raw, CellTable cells) {
    // A row has a primary entry and mostly a spilled one.
    long routing = ofRouting(cells) * cells.count() / (2L * raw.count());
    return Math.max(0, rows * ofRow(raw) - (long) SET_UP * raw.dimension())
        / (ofCode(cells) + routing);
  }

  /** The codes that take as long as a bounded scan: every centroid, and up to a code a row. */
  static long codesOfBoundedScan(RawRows raw, CellTable cells) {
    return raw.count() + cells.centroidBytes().byteSize() / ofCode(cells);
  }

  private static long ofCode(CellTable cells) {
    return cells.format().blockBytes() / SignCodeKernels.BLOCK + CODE_OVERHEAD;
  }
}
