package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.sketch.QueryImages;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.query.internal.rerank.ExactScan;
import io.github.jlann.query.internal.rerank.Excluded;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.rerank.StopCondition;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into a segment. It runs a plan through the codes, or scans the raw rows where
 * that is no slower. Queries have been checked. Once warm it allocates nothing.
 */
public final class Searcher {
  /** The search that finds a first threshold for a bounded one. */
  private static final Plan.Nearby OPENING = new Plan.Nearby(8);

  /** A code's share of routing, its row number and its filter test, in bytes of scanning. */
  private static final int CODE_OVERHEAD_BYTES = 40;

  /** Placing and transforming a query, and finding its first cell, for each of its values. */
  private static final int SET_UP_BYTES = 48;

  /** A search for more than one in this many of the admitted rows re-ranks most of them anyway. */
  private static final int MIN_ROWS_PER_RESULT = 4;

  /** An idle searcher keeps lists of up to this many entries in all. */
  private static final int MAX_IDLE_CAPACITY = 1 << 16;

  private record Coded(
      CodeSearchParts parts, NearbySearch nearby, BoundedSearch bounded, @Nullable GraphWalk walk) {
    CellReader reader() {
      return parts.reader();
    }

    int capacity() {
      return parts.capacity() + bounded.capacity() + (walk == null ? 0 : walk.capacity());
    }
  }

  private final Segment segment;
  private final Ranking ranking;
  private final Ranking[] alone;
  private @Nullable Coded coded;
  private @Nullable Matrix images;
  private int imageRow;
  private @Nullable QueryImages sharedImages;
  private double ceiling = Double.POSITIVE_INFINITY;

  Searcher(Segment segment) {
    this.segment = segment;
    ranking = new Ranking(segment);
    alone = new Ranking[] {ranking};
    coded = newCoded();
  }

  private @Nullable Coded newCoded() {
    Segment.Sketched sketched = segment.sketched();
    if (sketched == null) {
      return null;
    }
    CodeSearchParts parts = CodeSearchParts.of(sketched, ranking);
    Graph graph = sketched.graph();
    return new Coded(
        parts,
        new NearbySearch(sketched, parts),
        new BoundedSearch(parts),
        graph == null ? null : new GraphWalk(sketched, graph, parts));
  }

  /** How many entries its lists have room for. */
  int capacity() {
    return ranking.capacity() + (coded == null ? 0 : coded.capacity());
  }

  /** Ends the life of the last result, and gives up buffers that have grown large. */
  void trim() {
    if (capacity() > MAX_IDLE_CAPACITY) {
      ranking.trim();
      coded = newCoded();
    }
  }

  /** Makes the next search take its query's sketch from a row of a bulk embedding. */
  void useSketch(Matrix images, int row) {
    this.images = images;
    imageRow = row;
  }

  /**
   * Gives the next search what those of other segments have worked out: the score to beat, for one.
   */
  public void share(@Nullable QueryImages images, double ceiling) {
    sharedImages = images;
    this.ceiling = ceiling;
  }

  /** Sets what ends the next search early. */
  public void stopWhen(StopCondition stop) {
    ranking.stopWhen(stop);
  }

  /**
   * Finds the k nearest admitted rows. The result is valid until the next search.
   *
   * @param plan anything but a recall, which the calibration turns into another plan
   */
  public Ranking nearest(float[] query, int k, Plan plan, RowSet filter, Excluded excluded) {
    ranking.start(query, k, Float.POSITIVE_INFINITY, filter, excluded);
    ranking.cap(ceiling);
    return finish(
        coded != null
            && k < ranking.admitted() / MIN_ROWS_PER_RESULT
            && nearestByCodes(coded, query, k, plan));
  }

  private boolean nearestByCodes(Coded coded, float[] query, int k, Plan plan) {
    if (plan instanceof Plan.Approximate approximate) {
      return searchApproximately(coded, query, k, approximate);
    }
    if (plan instanceof Plan.Filtered filtered) {
      return searchApproximately(coded, query, k, filtered.first())
          && deepenIfNeeded(coded, query, k, filtered);
    }
    if (plan instanceof Plan.Bounded(double missProbability) && startBounded(coded, query)) {
      if (ceiling == Double.POSITIVE_INFINITY) {
        coded.nearby().run(k, OPENING, Long.MAX_VALUE);
      }
      coded.bounded().run(missProbability);
      return true;
    }
    return false;
  }

  /** Searches again, and harder, if the filter was stricter near the query than was planned for. */
  private boolean deepenIfNeeded(Coded coded, float[] query, int k, Plan.Filtered plan) {
    double share = (double) ranking.admitted() / segment.raw().count();
    double effectiveK =
        coded.parts().filterDepth().effectiveK(ranking, coded.reader().probe(), k, share);
    if (ranking.isStopped() || effectiveK <= plan.maxEffectiveK()) {
      return true;
    }
    double effort = plan.effortForK().applyAsDouble(effectiveK);
    if (Double.isNaN(effort) && canBound()) {
      coded.bounded().run(plan.missProbability());
      return true;
    }
    ranking.forget();
    // Rows lie densely that deep, so all of the results are nearly as far as the last, where an
    // estimate's error counts in full. Half of the misses are left to routing.
    return !Double.isNaN(effort)
        && searchApproximately(
            coded,
            query,
            k,
            new Plan.Nearby(Math.max(effort, plan.first().inCells().effort()))
                .losingAtMost(plan.missProbability() / 2));
  }

  /** Finds every admitted row within a distance. The result is valid until the next search. */
  public Ranking within(float[] query, float radius, Plan plan, RowSet filter) {
    ranking.start(query, Integer.MAX_VALUE, radius, filter, Excluded.NONE);
    return finish(coded != null && withinByCodes(coded, query, plan));
  }

  private boolean withinByCodes(Coded coded, float[] query, Plan plan) {
    double missProbability =
        switch (plan) {
          case Plan.Bounded(double probability) -> probability;
          case Plan.Filtered filtered -> filtered.missProbability();
          case Plan.Recall recall -> 1 - recall.share();
          case Plan.Nearby(double effort, float unused) ->
              Effort.isExhaustive(effort, coded.reader().cells().count())
                  ? 0
                  : Effort.missProbability(effort);
          default -> 0;
        };
    if (missProbability == 0 || !startBounded(coded, query)) {
      return false;
    }
    coded.bounded().run(missProbability);
    return true;
  }

  private Ranking finish(boolean answered) {
    if (!answered) {
      ExactScan.run(segment.raw(), ranking.filter(), alone, 1);
    }
    images = null;
    share(null, Double.POSITIVE_INFINITY);
    ranking.finish();
    return ranking;
  }

  private boolean searchApproximately(Coded coded, float[] query, int k, Plan.Approximate plan) {
    if (Effort.isExhaustive(plan.inCells().effort(), coded.reader().cells().count())
        || !coded.reader().start(query, images, imageRow, sharedImages)) {
      return false;
    }
    FilterDepth filterDepth = coded.parts().filterDepth();
    filterDepth.reset();
    if (plan instanceof Plan.Walk walk && coded.walk() != null && coded.walk().run(k, walk)) {
      return true;
    }
    filterDepth.reset();
    return coded.nearby().run(k, plan.inCells(), maxCodes(segment, ranking.admitted()));
  }

  private boolean canBound() {
    return boundCodes(segment) < maxCodes(segment, ranking.admitted());
  }

  /** The cost of a bounded search in codes: it reads every centroid, and up to a code a row. */
  public static long boundCodes(Segment segment) {
    Segment.Sketched sketched = segment.sketched();
    if (sketched == null || !segment.geometry().hasErrorBound()) {
      return Long.MAX_VALUE;
    }
    CellTable cells = sketched.cells();
    return segment.raw().count() + cells.centroidBytes().byteSize() / codeCost(cells);
  }

  private boolean startBounded(Coded coded, float[] query) {
    return canBound() && coded.reader().start(query, images, imageRow, sharedImages);
  }

  /** Under a filter, the codes that take as long to scan as the admitted rows take to score. */
  public static long maxCodes(Segment segment, int admitted) {
    Segment.Sketched sketched = segment.sketched();
    if (sketched == null || admitted == segment.raw().count()) {
      return Long.MAX_VALUE;
    }
    long rowBytes = (long) segment.raw().rowBytes() + Ranking.SEEK_BYTES;
    CellTable cells = sketched.cells();
    // A row has a primary entry and mostly a spilled one.
    long routing = CellReader.routingBytes(cells) * cells.count() / (2L * segment.raw().count());
    long setUp = (long) SET_UP_BYTES * segment.raw().dimension();
    return Math.max(0, admitted * rowBytes - setUp) / (codeCost(cells) + routing);
  }

  private static long codeCost(CellTable cells) {
    return cells.format().blockBytes() / SignCodeKernels.BLOCK + CODE_OVERHEAD_BYTES;
  }
}
