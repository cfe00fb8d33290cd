package io.github.jlann.query.internal.candidates;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.Thresholds;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.state.Meter;

/** One thread's buffers for scanning the cells of a segment, one cell for one query at a time. */
final class CellReader {
  private static final int ID_BLOCK_BYTES = BLOCK * Integer.BYTES;

  private final CellTable cells;
  private final ReadAhead readAhead;
  private final long blockBytes;
  private final long routingWork;
  private final Prefetcher prefetcher = new Prefetcher();
  private final float[] bounds;
  private final int[] hits;

  // Of the last scan.
  private int cell;
  private int first;
  private int scanned;

  CellReader(CellTable cells, ReadAhead readAhead) {
    this.cells = cells;
    this.readAhead = readAhead;
    blockBytes = cells.format().blockBytes();
    routingWork = Work.ofRouting(cells);
    bounds = new float[cells.maxSlots()];
    hits = new int[bounds.length];
  }

  /** Says that a cell's first entries may be scanned soon. */
  void announce(int cell, int entries) {
    if (readAhead.isActive()) {
      long firstBlock = cells.shape(cell).firstBlock();
      long blocks = Math.ceilDiv(entries, BLOCK);
      readAhead.requestCodes(cells.codes(), firstBlock * blockBytes, blocks * blockBytes);
      readAhead.requestCodes(cells.ids(), firstBlock * ID_BLOCK_BYTES, blocks * ID_BLOCK_BYTES);
    }
  }

  /** Pulls a cell's first entries into the cache. */
  void fetch(int cell, int entries) {
    long firstBlock = cells.shape(cell).firstBlock();
    long blocks = Math.ceilDiv(entries, BLOCK);
    announce(cell, entries);
    prefetcher.fetchRun(cells.ids(), firstBlock * ID_BLOCK_BYTES, blocks * ID_BLOCK_BYTES);
    prefetcher.fetchRun(cells.codes(), firstBlock * blockBytes, blocks * blockBytes);
  }

  /** Counts the cost of finding a cell and scanning so many of its entries. */
  void charge(Meter meter, int entries) {
    meter.countCell(
        entries, routingWork + Math.ceilDiv(entries, BLOCK) * (blockBytes + ID_BLOCK_BYTES));
  }

  /** Counts the cost of comparing the prefixes of so many entries, which is about a quarter. */
  void chargeScreen(Meter meter, int entries) {
    meter.countCodes(0, Math.ceilDiv(entries, BLOCK) * blockBytes / 4);
  }

  /** Finds the bounds of a range of a cell's entries; see {@link CodeFormat.Scanner#scan}. */
  void scan(CodedQuery query, int cell, int from, int to, float centroidKey, float deviations) {
    this.cell = cell;
    first = from;
    scanned = to - from;
    query.scanner.scan(cell, from, to, centroidKey, deviations, bounds, 0);
    // Whole blocks are selected from faster.
    for (; scanned % BLOCK != 0; scanned++) {
      bounds[scanned] = Float.POSITIVE_INFINITY;
    }
  }

  /** A limit that so many of the last scan's bounds are within, or up to {@code most}. */
  float limitOfLeast(int fewest, int most) {
    return Thresholds.between(bounds, scanned, fewest, most);
  }

  /** Moves the entries of the last scan whose bounds are within a limit to the end of a list. */
  void collect(CodedQuery query, float limit, HitList list) {
    int count =
        SelectionKernels.BEST.findAtMost(
            bounds, 0, scanned, Math.min(limit, Float.MAX_VALUE), hits);
    list.reserve(count);
    CellShape shape = cells.shape(cell);
    for (int i = 0, at = list.size; i < count; i++, at++) {
      int entry = first + hits[i];
      float bound = bounds[hits[i]];
      bounds[hits[i]] = Float.POSITIVE_INFINITY;
      list.entries[at] = entry;
      list.rows[at] = cells.id(shape, entry);
      list.bounds[at] = bound;
      list.estimates[at] = query.scanner.estimate(entry, bound);
    }
    list.size += count;
  }
}
