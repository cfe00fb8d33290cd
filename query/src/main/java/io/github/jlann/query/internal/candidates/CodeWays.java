package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Refiner;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.LeafQuery;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's three ways through a segment's codes. It takes queries through their plans. */
public final class CodeWays {
  private final Segment.Sketched segment;
  private final int rows;
  private final PointEmbedder embedder;
  private final Shortlist.Scratch scratch;
  private final Refiner refiner;
  private final CellScan cellScan;
  private final BoundedScan boundedScan;
  private final @Nullable GraphWalk walk;

  /** The state of the first query of a block, and so of every single query. */
  private final List<CodedQuery> first;

  /** Those of the others serve a batch's next block, until the garbage collector takes them. */
  private WeakReference<List<CodedQuery>> spares = new WeakReference<>(null);

  private final List<CodedQuery> alike = new ArrayList<>();

  public CodeWays(Segment.Sketched segment, Reranker reranker, ReadAhead readAhead) {
    this.segment = segment;
    CellTable cells = segment.cells();
    rows = cells.primaryCount();
    embedder = new PointEmbedder(segment.transform(), segment.map());
    scratch = new Shortlist.Scratch(rows);
    refiner = new Refiner(cells, reranker, readAhead, scratch);
    Centroids centroids = new Centroids(segment, readAhead);
    CellReader reader = new CellReader(cells, readAhead);
    cellScan = new CellScan(segment, centroids, reader, refiner);
    boundedScan = new BoundedScan(cells, centroids, reader, cellScan, reranker, readAhead);
    Graph graph = segment.graph();
    walk =
        graph == null ? null : new GraphWalk(segment, graph, centroids, reader, refiner, readAhead);
    first = new ArrayList<>(List.of(new CodedQuery(segment, rows, scratch)));
  }

  /** How many entries the lists that it keeps have room for. */
  public int capacity() {
    return first.getFirst().capacity()
        + refiner.capacity()
        + cellScan.capacity()
        + boundedScan.capacity()
        + (walk == null ? 0 : walk.capacity());
  }

  /**
   * Follows each query's plan and its fallbacks, and replaces it by the one that has answered. If
   * that is {@link Plan#EXACT}, the scan is still to be done.
   */
  public void search(LeafQuery[] queries, Plan[] plans) {
    List<CodedQuery> states = statesFor(queries.length);
    for (int i = 0; i < queries.length; i++) {
      if (!(plans[i] instanceof Plan.Exact) && states.get(i).start(queries[i], embedder)) {
        states.get(i).plan =
            plans[i] instanceof Plan.Filtered filtered ? filtered.first() : plans[i];
      }
    }
    follow(states, queries.length, null);
    boolean[] deepened = null;
    for (int i = 0; i < queries.length; i++) {
      CodedQuery state = states.get(i);
      if (plans[i] instanceof Plan.Filtered filtered
          && state.plan instanceof Plan.Approximate
          && !queries[i].isStopped()) {
        double depth = state.filterDepth.depthOf(queries[i], state.probe);
        if (depth > filtered.maxDepth()) {
          state.plan = filtered.deeper().apply(depth);
          deepened = deepened == null ? new boolean[queries.length] : deepened;
          deepened[i] = true;
          // A bounded scan gains from the rows that are known. Any other way would meet them twice.
          if (!(state.plan instanceof Plan.Bounded)) {
            queries[i].best().clear();
          }
        }
      }
    }
    if (deepened != null) {
      follow(states, queries.length, deepened);
    }
    for (int i = 0; i < queries.length; i++) {
      plans[i] = states.get(i).plan;
      states.get(i).end();
    }
  }

  private List<CodedQuery> statesFor(int count) {
    if (count == 1) {
      return first;
    }
    List<CodedQuery> states = spares.get();
    if (states == null) {
      states = new ArrayList<>(first);
      spares = new WeakReference<>(states);
    }
    while (states.size() < count) {
      states.add(new CodedQuery(segment, rows, scratch));
    }
    return states;
  }

  /** The ways come in an order in which each falls back only on a later one. */
  private void follow(List<CodedQuery> states, int count, boolean @Nullable [] only) {
    if (walk != null) {
      follow(walk, Plan.Walk.class, states, count, only);
    }
    follow(cellScan, Plan.Cells.class, states, count, only);
    follow(boundedScan, Plan.Bounded.class, states, count, only);
  }

  private void follow(
      Way way,
      Class<? extends Plan> kind,
      List<CodedQuery> states,
      int count,
      boolean @Nullable [] only) {
    for (int i = 0; i < count; i++) {
      if (kind.isInstance(states.get(i).plan) && (only == null || only[i])) {
        states.get(i).filterDepth.reset();
        alike.add(states.get(i));
      }
    }
    if (!alike.isEmpty()) {
      way.search(alike);
      alike.clear();
    }
  }
}
