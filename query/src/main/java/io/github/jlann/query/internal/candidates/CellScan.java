package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.CentroidKeys;
import io.github.jlann.query.internal.rerank.Refiner;
import io.github.jlann.query.internal.rerank.Shortlist;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shortlists rows from the nearest cells, until the next is too far for the effort.
 *
 * <p>A query's <em>opening</em> visits cells one by one until it has a limit, and lists all others
 * that are worth a visit under that limit. Those are scanned in <em>stages</em>, and the limit
 * tightens only between two stages. So the order of a stage's scans does not matter, and a block of
 * queries can {@linkplain SharedScan share} them and still get the answers that each gets alone.
 */
final class CellScan implements Way {
  /** The share of the rows' margin that routing gets. A cell slightly out of turn costs little. */
  private static final float ROUTING_MARGIN = 0.3f;

  /** With the effort, about the cells that a search visits. It sizes the router's first batch. */
  private static final int EXPECTED_CELLS = 8;

  /** A stage ends at this many times the cells before it. The limit changes little after those. */
  private static final int STAGE_GROWTH = 4;

  /** Under a filter, the opening goes on while a cell brings the limit below this share of it. */
  private static final float FALLING = 0.95f;

  private final CellTable cells;
  private final Geometry geometry;
  private final Centroids centroids;
  private final CellReader reader;
  private final Refiner refiner;
  private final HitList hits = new HitList();

  /** Its lists serve a batch's next block, until the garbage collector takes them. */
  private WeakReference<SharedScan> lastShared = new WeakReference<>(null);

  CellScan(Segment.Sketched segment, Centroids centroids, CellReader reader, Refiner refiner) {
    this.centroids = centroids;
    this.reader = reader;
    this.refiner = refiner;
    cells = segment.cells();
    geometry = segment.frame().geometry();
  }

  /** How many entries its lists have room for. */
  int capacity() {
    return hits.entries.length;
  }

  /** A query gives up once it has scanned as many codes as its plan allows. */
  @Override
  public void search(List<CodedQuery> queries) {
    for (int i = 0; i < queries.size(); i++) {
      open(queries.get(i));
    }
    SharedScan shared = queries.size() > 1 ? sharedScan() : null;
    while (startStage(queries)) {
      if (shared != null) {
        shared.scan(queries);
      }
      for (int i = 0; i < queries.size(); i++) {
        finishStage(queries.get(i), shared, i);
      }
    }
    for (int i = 0; i < queries.size(); i++) {
      rerank(queries.get(i));
    }
  }

  private SharedScan sharedScan() {
    SharedScan shared = lastShared.get();
    if (shared == null) {
      shared = new SharedScan(cells, reader);
      lastShared = new WeakReference<>(shared);
    }
    return shared;
  }

  private void open(CodedQuery query) {
    Plan.Cells plan = (Plan.Cells) query.plan;
    Shortlist shortlist = query.shortlist;
    int k = query.query().k();
    if (geometry.hasErrorBound()) {
      shortlist.reset(k, Effort.depth(plan.effort(), k), query.exactLimit());
    } else {
      int admitted = Math.max(k, query.query().rows().estimatedSize());
      k = Math.min(admitted, Effort.blindDepth(plan.effort(), k));
      shortlist.reset(k, k, Float.POSITIVE_INFINITY);
    }
    int expected = EXPECTED_CELLS + (int) plan.effort();
    Router router =
        centroids.route(
            query.probe,
            ROUTING_MARGIN * plan.margin(),
            Effort.groupBreadth(plan.effort()),
            expected);
    Route route = query.route;
    route.clear(geometry.hasErrorBound() ? plan.margin() : 0);
    boolean settled = false;
    while (!settled && route.extend(router, threshold(query, route.size())) && mayGoOn(query)) {
      float before = shortlist.limit();
      visitFirst(query, k);
      float after = shortlist.limit();
      settled =
          after < Float.POSITIVE_INFINITY
              && !(query.query().filtered() && before - after > (1 - FALLING) * Math.abs(after));
      if (!settled && route.visited == 1) {
        centroids.scout(
            Effort.groupBreadth(plan.effort()),
            expected,
            cell -> reader.announce(cell, cells.shape(cell).entries()));
      }
    }
    shortlist.close();
    for (int routed = route.size();
        settled && route.extend(router, threshold(query, routed));
        routed++) {
      int last = route.size() - 1;
      CellShape shape = cells.shape(route.cell(last));
      if (query.probe.rulesOut(shape, route.centroidKey(last), shortlist.limit())) {
        route.dropLast();
      } else {
        reader.announce(route.cell(last), shape.entries());
      }
    }
  }

  /** The best few entries of a cell set a limit that spares most of the others the shortlist. */
  private void visitFirst(CodedQuery query, int k) {
    int cell = scan(query, query.route.visited++);
    if (query.shortlist.limit() == Float.POSITIVE_INFINITY) {
      shortlist(query, cell, reader.limitOfLeast(k, 2 * k));
      query.shortlist.tighten();
    }
    shortlist(query, cell, query.shortlist.limit());
    query.shortlist.tighten();
  }

  private int scan(CodedQuery query, int rank) {
    int cell = query.route.cell(rank);
    int entries = cells.shape(cell).entries();
    reader.fetch(cell, entries);
    reader.scan(query, cell, 0, entries, query.route.centroidKey(rank), query.route.deviations);
    reader.charge(query.query().meter(), entries);
    return cell;
  }

  private void shortlist(CodedQuery query, int cell, float limit) {
    hits.size = 0;
    reader.collect(query, limit, hits);
    shortlist(query, cell, hits, 0, hits.size);
  }

  private static void shortlist(CodedQuery query, int cell, HitList list, int from, int to) {
    for (int i = from; i < to; i++) {
      if (query.admits(list.rows[i], list.estimates[i])) {
        query.shortlist.add(list.rows[i], cell, list.entries[i], list.estimates[i], list.bounds[i]);
      }
    }
  }

  /** The greatest priority that is worth a visit after so many cells. */
  private float threshold(CodedQuery query, int visited) {
    float limit = query.shortlist.limit();
    double effort = ((Plan.Cells) query.plan).effort();
    if (visited == 0 || limit == Float.POSITIVE_INFINITY) {
      return Float.POSITIVE_INFINITY;
    }
    if (!geometry.hasDistanceKeys()) {
      // What was found then says nothing about how far to go, so the effort counts cells.
      return visited < effort ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
    }
    return Router.pruningThreshold(
        Effort.cellBreadth(effort), visited, query.route.priority(0), limit);
  }

  /** To be asked when there is another cell to visit. It may give the plan up. */
  private static boolean mayGoOn(CodedQuery query) {
    if (query.query().isStopped()) {
      return false;
    }
    if (query.plan instanceof Plan.Cells plan && query.query().meter().codes() > plan.maxCodes()) {
      query.plan = Plan.EXACT;
    }
    return query.plan instanceof Plan.Cells;
  }

  /** Chooses each query's next cells, and returns whether there are any. */
  private boolean startStage(List<CodedQuery> queries) {
    boolean any = false;
    for (int i = 0; i < queries.size(); i++) {
      CodedQuery query = queries.get(i);
      Route route = query.route;
      int most =
          query.plan instanceof Plan.Cells
              ? Math.min(route.size(), STAGE_GROWTH * route.visited)
              : 0;
      int end = route.visited;
      long allowance =
          query.plan instanceof Plan.Cells plan
              ? plan.maxCodes() - query.query().meter().codes()
              : 0;
      while (end < most
          && route.priority(end) <= threshold(query, end)
          && (allowance >= 0 || end == route.visited)) {
        allowance -= cells.shape(route.cell(end++)).entries();
      }
      route.stageEnd = end > route.visited && mayGoOn(query) ? end : route.visited;
      any |= route.stageEnd > route.visited;
    }
    return any;
  }

  /** {@code position} is the query's in the shared scan, if there has been one. */
  private void finishStage(CodedQuery query, @Nullable SharedScan shared, int position) {
    Route route = query.route;
    if (route.stageEnd == route.visited) {
      return;
    }
    float limit = query.shortlist.limit();
    query.shortlist.open();
    for (int step = 0; route.visited < route.stageEnd && !query.query().isStopped(); step++) {
      int rank = route.visited++;
      int visit = shared == null ? SharedScan.NOT_SCANNED : shared.visitOf(position, step);
      if (shared == null || visit == SharedScan.NOT_SCANNED) {
        shortlist(query, scan(query, rank), limit);
      } else {
        reader.charge(query.query().meter(), cells.shape(route.cell(rank)).entries());
        shortlist(query, route.cell(rank), shared.hits, shared.from(visit), shared.to(visit));
      }
    }
    query.shortlist.tighten();
    query.shortlist.close();
  }

  private void rerank(CodedQuery query) {
    if (query.plan instanceof Plan.Cells) {
      CentroidKeys keys = centroids.of(query.probe).known;
      for (int rank = 0; rank < query.route.visited; rank++) {
        keys.put(query.route.cell(rank), query.route.centroidKey(rank));
      }
      refiner.rerank(query.query(), query.probe, query.shortlist, keys, query.route.deviations);
    }
  }
}
