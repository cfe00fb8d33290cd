package io.github.jlann.query.internal.candidates;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.PrefixScreen;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Re-ranks every row that its error bound does not rule out. A row is judged once, in its primary
 * cell. Up to four tests can lose it, and they share the miss probability: the bound on the
 * distance to its centroid, the {@link PrefixScreen}, its code and its fine code.
 *
 * <p>The cells are taken in runs that fit in a core's own cache, and each run is shown to all
 * queries of a block in turn.
 */
final class BoundedScan implements Way {
  private static final int RUN_BYTES = 256 << 10;

  /** The shares of the first two tests. A looser bound on a code costs exact comparisons. */
  private static final double CENTROID_SHARE = 1.0 / 16, SCREEN_SHARE = 1.0 / 4;

  private final CellTable cells;
  private final Centroids centroids;
  private final CellReader reader;
  private final CellScan opening;
  private final Reranker reranker;
  private final ReadAhead readAhead;
  private final @Nullable PrefixScreen screen;
  private final HitList hits = new HitList();
  private final int[] blocks;
  private final int runBlocks;

  /** What a query keeps from one run to the next. */
  private final class Scan {
    final CodedQuery coded;
    final LeafQuery query;
    final double missProbability;
    final float deviations;

    /** The rows that it had before, in order. */
    final int[] held;

    /** Lower bounds on the keys of the centroids, or null if those have to be computed. */
    final float @Nullable [] centroidBounds;

    boolean reranking;

    Scan(CodedQuery coded, double missProbability) {
      this.coded = coded;
      this.missProbability = missProbability;
      query = coded.query();
      held = query.best().rows();
      Arrays.sort(held);
      centroidBounds =
          centroids.boundAll(
              coded.probe, Effort.upperNormalQuantile(CENTROID_SHARE * missProbability));
      double left =
          1 - (centroidBounds == null ? 0 : CENTROID_SHARE) - (screen == null ? 0 : SCREEN_SHARE);
      deviations =
          Effort.upperNormalQuantile(left * missProbability / (cells.fine() == null ? 1 : 2));
    }

    /** The key of a cell's centroid, or less. */
    float leastCentroidKey(int cell) {
      return centroidBounds == null ? cells.centroidKey(coded.probe, cell) : centroidBounds[cell];
    }
  }

  BoundedScan(
      CellTable cells,
      Centroids centroids,
      CellReader reader,
      CellScan opening,
      Reranker reranker,
      ReadAhead readAhead) {
    this.cells = cells;
    this.centroids = centroids;
    this.reader = reader;
    this.opening = opening;
    this.reranker = reranker;
    this.readAhead = readAhead;
    screen = PrefixScreen.of(cells);
    blocks = new int[cells.maxSlots() / BLOCK];
    runBlocks = (int) Math.max(1, RUN_BYTES / cells.format().blockBytes());
  }

  /** How many entries its list has room for. */
  int capacity() {
    return hits.entries.length;
  }

  /** The nearer the rows that a query holds already, the less there is to do. */
  @Override
  public void search(List<CodedQuery> queries) {
    List<Scan> scans = open(queries);
    for (int i = 0; i < scans.size() && readAhead.isActive(); i++) {
      announceCells(scans.get(i).coded);
    }
    for (int from = 0, to = 0; from < cells.count(); from = to) {
      long end = (long) cells.shape(from).firstBlock() + runBlocks;
      while (to < cells.count() && cells.shape(to).firstBlock() < end) {
        to++;
      }
      for (Scan scan : scans) {
        scanRun(scan, from, to, queries.size() == 1);
      }
    }
  }

  /** Finds a first limit for the queries that need one. */
  private List<Scan> open(List<CodedQuery> queries) {
    List<Plan.Bounded> plans = new ArrayList<>(queries.size());
    List<CodedQuery> unopened = new ArrayList<>();
    for (CodedQuery query : queries) {
      Plan.Bounded plan = (Plan.Bounded) query.plan;
      plans.add(plan);
      if (plan.opening() != null && query.query().best().size() == 0) {
        query.plan = plan.opening();
        unopened.add(query);
      }
    }
    opening.search(unopened);
    List<Scan> scans = new ArrayList<>(queries.size());
    for (int i = 0; i < queries.size(); i++) {
      queries.get(i).plan = plans.get(i);
      scans.add(new Scan(queries.get(i), plans.get(i).missProbability()));
    }
    return scans;
  }

  private void announceCells(CodedQuery query) {
    Centroids keys = centroids.of(query.probe);
    for (int cell = 0; cell < cells.count(); cell++) {
      if (query.probe.leastKey(cells.shape(cell), keys.centroidKey(cell)) <= query.exactLimit()) {
        reader.announce(cell, cells.shape(cell).primaries());
      }
    }
  }

  private void scanRun(Scan scan, int from, int to, boolean alone) {
    if (screen != null) {
      screen.losingAtMost(SCREEN_SHARE * scan.missProbability);
    }
    float limit = scan.coded.exactLimit();
    for (int cell = from; cell < to && !scan.query.isStopped(); cell++) {
      float leastKey = scan.leastCentroidKey(cell);
      if (!(scan.coded.probe.leastKey(cells.shape(cell), leastKey) > limit)
          && scanCell(scan, cell, leastKey, limit, alone)) {
        limit = scan.coded.exactLimit();
      }
    }
    if (scan.reranking) {
      reranker.finish(scan.query);
      scan.reranking = false;
    }
  }

  /** Returns whether any entry was within the limit. */
  private boolean scanCell(Scan scan, int cell, float leastKey, float limit, boolean alone) {
    Probe probe = scan.coded.probe;
    CellShape shape = cells.shape(cell);
    int passed =
        screen == null ? PrefixScreen.ALL : screen.findBlocks(probe, cell, leastKey, limit, blocks);
    if (passed != PrefixScreen.ALL) {
      reader.chargeScreen(scan.query.meter(), shape.primaries());
    }
    if (passed == 0) {
      return false;
    }
    float centroidKey = scan.centroidBounds == null ? leastKey : cells.centroidKey(probe, cell);
    if (probe.leastKey(shape, centroidKey) > limit) {
      return false;
    }
    hits.size = 0;
    if (passed == PrefixScreen.ALL) {
      if (alone) {
        reader.fetch(cell, shape.primaries());
      }
      collect(scan, cell, 0, shape.primaries(), centroidKey, limit);
    }
    for (int i = 0; i < passed; i++) {
      int first = blocks[i] * BLOCK;
      collect(scan, cell, first, Math.min(shape.primaries(), first + BLOCK), centroidKey, limit);
    }
    reader.charge(
        scan.query.meter(), passed == PrefixScreen.ALL ? shape.primaries() : passed * BLOCK);
    rerank(scan, shape, centroidKey);
    return hits.size > 0;
  }

  private void collect(Scan scan, int cell, int from, int to, float centroidKey, float limit) {
    reader.scan(scan.coded, cell, from, to, centroidKey, scan.deviations);
    reader.collect(scan.coded, limit, hits);
  }

  private void rerank(Scan scan, CellShape shape, float centroidKey) {
    LeafQuery query = scan.query;
    for (int hit = 0; hit < hits.size && !query.isStopped(); hit++) {
      int row = hits.rows[hit];
      if (hits.bounds[hit] <= scan.coded.exactLimit()
          && query.admits(row)
          && passesFineCode(scan, shape, hits.entries[hit], centroidKey)
          && Arrays.binarySearch(scan.held, row) < 0) {
        if (!scan.reranking) {
          reranker.start(query);
          scan.reranking = true;
        }
        reranker.compareSoon(query, row);
      }
    }
  }

  private boolean passesFineCode(Scan scan, CellShape shape, int entry, float centroidKey) {
    FineCodes codes = cells.fine();
    if (codes == null) {
      return true;
    }
    FineCodes.Reader fine = scan.coded.fineReader(codes);
    return fine.estimate(shape, entry, centroidKey)
            - scan.deviations * fine.deviation(shape, entry, centroidKey)
        <= scan.coded.exactLimit();
  }
}
