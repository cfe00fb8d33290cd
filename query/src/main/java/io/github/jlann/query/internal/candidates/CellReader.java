package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Refiner;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.rerank.RowMarks;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.Meter;
import io.github.jlann.query.internal.state.QueryVector;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * One thread's view of a segment's codes from one query, with the buffers of every way through
 * them.
 */
final class CellReader implements Router.Targets {
  private static final int ID_BLOCK_BYTES = SignCodeKernels.BLOCK * Integer.BYTES;

  final CellTable cells;
  final Probe probe;
  final FineCodes.@Nullable Reader fine;
  final ReadAhead readAhead;
  final Router router;
  final RowMarks marks;
  final Shortlist shortlist;
  final Refiner refiner;
  final FilterDepth filterDepth;

  private final CellTable groups;
  private final long blockBytes;
  private final long routingWork;
  private final Prefetcher prefetcher = new Prefetcher();
  private final PointEmbedder embedder;
  private final CodeFormat.Scanner scanner;
  private final float[] bounds;
  private final int[] hits;
  private boolean routingIsRequested;

  CellReader(Segment.Sketched segment, Reranker reranker, ReadAhead readAhead) {
    this.readAhead = readAhead;
    cells = segment.cells();
    groups = segment.groups();
    blockBytes = cells.format().blockBytes();
    routingWork = Work.ofRouting(cells);
    probe = Probe.of(segment.frame(), segment.transform().outputs());
    embedder = new PointEmbedder(segment.transform(), segment.map(), probe);
    scanner = cells.format().newScanner(cells, probe);
    FineCodes fineCodes = cells.fine();
    fine = fineCodes == null ? null : fineCodes.new Reader(probe);
    bounds = new float[cells.maxSlots()];
    hits = new int[bounds.length];
    router = new Router(groups, probe, this);
    int rows = cells.primaryCount();
    marks = new RowMarks(rows);
    shortlist = new Shortlist(marks);
    refiner = new Refiner(cells, probe, fine, reranker, readAhead, marks);
    filterDepth = new FilterDepth(rows);
  }

  /** How many entries its lists have room for. */
  int capacity() {
    return shortlist.capacity() + refiner.capacity() + filterDepth.capacity();
  }

  /** Takes in a query. Returns false if only an exact scan can answer it. */
  boolean start(QueryVector query) {
    if (!probe.place(query.values(), query.images())) {
      return false;
    }
    float[] sketch = query.sketch();
    if (sketch == null) {
      probe.setSketch(embedder);
    } else {
      probe.setSketch(sketch);
    }
    if (readAhead.isActive() && !routingIsRequested) {
      // Every search needs some of these, and they are too small to be worth a read each.
      readAhead.requestCodes(groups.codes(), 0, groups.codes().byteSize());
      readAhead.requestCodes(groups.centroidBytes(), 0, groups.centroidBytes().byteSize());
      readAhead.requestCodes(cells.centroidBytes(), 0, cells.centroidBytes().byteSize());
    }
    routingIsRequested = readAhead.isActive();
    scanner.start();
    if (fine != null) {
      fine.start();
    }
    return true;
  }

  @Override
  public float centroidKey(int cell) {
    if (readAhead.isActive() && !probe.readsBytesOf(cells.shape(cell))) {
      FloatRows centroids = cells.centroids();
      readAhead.requestCodes(centroids.memory(), centroids.at(cell), centroids.rowBytes());
    }
    return cells.centroidKey(probe, cell);
  }

  @Override
  public float bonus(int cell) {
    return probe.bonus(cells.shape(cell));
  }

  /** Says that a cell's first entries may be scanned soon. */
  void announce(int cell, int entries) {
    if (readAhead.isActive()) {
      long firstBlock = cells.shape(cell).firstBlock();
      long blocks = Math.ceilDiv(entries, SignCodeKernels.BLOCK);
      readAhead.requestCodes(cells.codes(), firstBlock * blockBytes, blocks * blockBytes);
      readAhead.requestCodes(cells.ids(), firstBlock * ID_BLOCK_BYTES, blocks * ID_BLOCK_BYTES);
    }
  }

  /** Scans a cell's first entries, and counts the hits: those whose bound is within the limit. */
  int scan(Meter meter, int cell, int entries, float centroidKey, float deviations, float limit) {
    long firstBlock = cells.shape(cell).firstBlock();
    long blocks = Math.ceilDiv(entries, SignCodeKernels.BLOCK);
    announce(cell, entries);
    prefetcher.fetchRun(cells.ids(), firstBlock * ID_BLOCK_BYTES, blocks * ID_BLOCK_BYTES);
    prefetcher.fetchRun(cells.codes(), firstBlock * blockBytes, blocks * blockBytes);
    meter.countCell(entries, routingWork + blocks * (blockBytes + ID_BLOCK_BYTES));
    scanner.scan(cell, entries, centroidKey, deviations, bounds, 0);
    return SelectionKernels.BEST.findAtMost(bounds, 0, entries, limit, hits);
  }

  int entry(int hit) {
    return hits[hit];
  }

  float bound(int hit) {
    return bounds[hits[hit]];
  }

  float estimate(int hit) {
    return scanner.estimate(hits[hit], bound(hit));
  }

  /** Whether the query admits a row that has come up for the shortlist with this estimate. */
  boolean admits(LeafQuery query, int row, float estimate) {
    boolean admitted = query.admits(row);
    if (query.filtered()) {
      filterDepth.add(estimate, admitted);
    }
    return admitted;
  }
}
