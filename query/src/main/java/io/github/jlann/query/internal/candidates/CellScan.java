package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.LeafQuery;
import org.jspecify.annotations.Nullable;

/** Shortlists rows from the nearest cells, until the next is too far for the effort. */
final class CellScan implements Way<Plan.Cells> {
  /** The share of the rows' margin that routing gets. A cell slightly out of turn costs little. */
  private static final float ROUTING_MARGIN = 0.3f;

  /** With the effort, about the cells that a search visits. It sizes the router's first batch. */
  private static final int EXPECTED_CELLS = 8;

  private final CellReader reader;
  private final CellTable groups;
  private final Geometry geometry;
  private final Router router;
  private final Router.Targets routedCells;
  private final Shortlist shortlist;

  /** Goes ahead of the router where cells have to be read from disk. */
  private @Nullable Router scout;

  CellScan(Segment.Sketched segment, CellReader reader) {
    this.reader = reader;
    groups = segment.groups();
    geometry = segment.frame().geometry();
    router = reader.router;
    routedCells = router::centroidKey;
    shortlist = reader.shortlist;
  }

  @Override
  public boolean search(LeafQuery query, Plan.Cells plan) {
    float deviations = geometry.hasErrorBound() ? plan.margin() : 0;
    if (geometry.hasErrorBound()) {
      float ceiling = reader.probe.keyOf(query.limit());
      shortlist.reset(query.k(), Effort.depth(plan.effort(), query.k()), ceiling);
    } else {
      int admitted = Math.max(query.k(), query.rows().estimatedSize());
      int depth = Math.min(admitted, Effort.blindDepth(plan.effort(), query.k()));
      shortlist.reset(depth, depth, Float.POSITIVE_INFINITY);
    }
    start(router, plan);
    int cell = router.next(Float.POSITIVE_INFINITY);
    float nearest = router.priority();
    for (int visited = 1; cell != Router.NONE && !query.isStopped(); visited++) {
      if (query.meter().codes() > plan.maxCodes()) {
        shortlist.finish();
        return false;
      }
      shortlistFrom(query, cell, deviations);
      if (visited == 1 && reader.readAhead.isActive()) {
        announceCells(plan, nearest);
      }
      cell = router.next(pruningThreshold(plan.effort(), visited, nearest));
    }
    reader.refiner.rerank(query, shortlist, routedCells, deviations);
    return true;
  }

  private static void start(Router started, Plan.Cells plan) {
    started.start(
        ROUTING_MARGIN * plan.margin(),
        Effort.groupBreadth(plan.effort()),
        EXPECTED_CELLS + (int) plan.effort());
  }

  /** Asks for the cells that the search would visit if the first had already given its results. */
  private void announceCells(Plan.Cells plan, float nearest) {
    if (scout == null) {
      scout = new Router(groups, reader.probe, reader);
    }
    start(scout, plan);
    int cell = scout.next(Float.POSITIVE_INFINITY);
    for (int visited = 1;
        cell != Router.NONE && visited <= EXPECTED_CELLS + 4 * plan.effort();
        visited++) {
      reader.announce(cell, reader.cells.shape(cell).entries());
      cell = scout.next(pruningThreshold(plan.effort(), visited, nearest));
    }
  }

  private float pruningThreshold(double effort, int visited, float nearest) {
    if (shortlist.limit() == Float.POSITIVE_INFINITY) {
      return Float.POSITIVE_INFINITY;
    }
    if (!geometry.hasDistanceKeys()) {
      // What was found then says nothing about how far to go, so the effort counts cells.
      return visited < effort ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
    }
    return Router.pruningThreshold(Effort.cellBreadth(effort), visited, nearest, shortlist.limit());
  }

  private void shortlistFrom(LeafQuery query, int cell, float deviations) {
    CellShape shape = reader.cells.shape(cell);
    float centroidKey = router.centroidKey(cell);
    int hits =
        reader.scan(
            query.meter(), cell, shape.entries(), centroidKey, deviations, shortlist.limit());
    for (int hit = 0; hit < hits; hit++) {
      if (reader.bound(hit) <= shortlist.limit()) {
        int row = reader.cells.id(shape, reader.entry(hit));
        float estimate = reader.estimate(hit);
        if (reader.admits(query, row, estimate)) {
          shortlist.add(row, cell, reader.entry(hit), estimate, reader.bound(hit));
        }
      }
    }
  }
}
