package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.query.internal.rerank.CentroidKeys;
import io.github.jlann.query.internal.rerank.ReadAhead;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Gives the exact keys of a segment's centroids, and routes by them. For one thread. */
final class Centroids implements Router.Targets {
  /**
   * The least margin of routing under the dot product, in standard deviations. The error of an
   * estimated product does not shrink near the best centroids, as that of a distance does. With a
   * narrow margin, a search would go through all cells of a tight cluster that only seems best.
   */
  private static final float PRODUCT_MARGIN = 2.5f;

  /**
   * That margin is for cells whose spread is this many times less than that of their groups. Among
   * wider cells it would take a fifth more time, and find no more.
   */
  private static final double TIGHTNESS = 10;

  /** For the refinement of the current query. */
  final CentroidKeys known;

  private final CellTable cells;
  private final CellTable groups;
  private final ReadAhead readAhead;
  private final Router router;
  private final float leastMargin;
  private final Prefetcher prefetcher = new Prefetcher();
  private Probe probe = Probe.NONE;
  private @Nullable Router scout;
  private boolean areRequested;

  Centroids(Segment.Sketched segment, ReadAhead readAhead) {
    this.readAhead = readAhead;
    cells = segment.cells();
    groups = segment.groups();
    router = new Router(groups);
    known = new CentroidKeys(cells, this);
    boolean wide =
        !segment.frame().geometry().hasDistanceKeys()
            && TIGHTNESS * medianSpread(cells) < medianSpread(groups);
    leastMargin = wide ? PRODUCT_MARGIN : 0;
  }

  private static double medianSpread(CellTable table) {
    return table.shapes().stream()
        .mapToDouble(CellShape::spread)
        .sorted()
        .toArray()[table.count() / 2];
  }

  /** Turns to a query. */
  Centroids of(Probe query) {
    probe = query;
    known.clear();
    if (readAhead.isActive() && !areRequested) {
      // Every search needs some of these, and they are too small to be worth a read each.
      readAhead.requestCodes(groups.codes(), 0, groups.codes().byteSize());
      readAhead.requestCodes(groups.centroidBytes(), 0, groups.centroidBytes().byteSize());
      readAhead.requestCodes(cells.centroidBytes(), 0, cells.centroidBytes().byteSize());
    }
    areRequested = readAhead.isActive();
    return this;
  }

  /** The router, started for a query; see {@link Router#start}. */
  Router route(Probe query, float deviations, double breadth, int expected) {
    router.start(query, of(query), Math.max(deviations, leastMargin), breadth, expected);
    return router;
  }

  /**
   * Where cells have to be read from disk, names the current query's nearest ones ahead of the
   * router. It has a router of its own, because no result may depend on what is in memory.
   */
  void scout(double breadth, int count, IntConsumer announcement) {
    if (!readAhead.isActive()) {
      return;
    }
    if (scout == null) {
      scout = new Router(groups);
    }
    scout.start(probe, this, 0, breadth, count);
    for (int i = 0, cell; i < count && (cell = scout.next(Float.MAX_VALUE)) != Router.NONE; i++) {
      announcement.accept(cell);
    }
  }

  /** Bounds the keys of all centroids, if their codes can; see {@link Router#boundAll}. */
  float @Nullable [] boundAll(Probe query, float deviations) {
    return cells.centroidsAreSketches()
            && cells.format() instanceof SignCodes
            && query.geometry().hasDistanceKeys()
        ? router.boundAll(query, deviations)
        : null;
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

  @Override
  public void fetch(int[] wanted, int from, int to) {
    for (int i = from; i < to; i++) {
      if (probe.readsBytesOf(cells.shape(wanted[i]))) {
        prefetcher.add((long) wanted[i] * length());
      }
    }
    prefetcher.fetch(cells.centroidBytes(), length());
  }

  @Override
  public int length() {
    return cells.centroids().dimension();
  }
}
