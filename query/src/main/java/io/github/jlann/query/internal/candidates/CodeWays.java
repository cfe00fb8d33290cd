package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One thread's three ways through a segment's codes, and the buffers that they share. */
public final class CodeWays {
  private final CellReader reader;
  private final CellScan cellScan;
  private final BoundedScan boundedScan;
  private final @Nullable GraphWalk walk;

  public CodeWays(Segment.Sketched segment, Reranker reranker, ReadAhead readAhead) {
    reader = new CellReader(segment, reranker, readAhead);
    cellScan = new CellScan(segment, reader);
    boundedScan = new BoundedScan(reader, cellScan, reranker);
    Graph graph = segment.graph();
    walk = graph == null ? null : new GraphWalk(segment, graph, reader);
  }

  /** How many entries their lists have room for. */
  public int capacity() {
    return reader.capacity() + (walk == null ? 0 : walk.capacity());
  }

  /**
   * Follows a plan and its fallbacks, and returns the one that has answered. If that is {@link
   * Plan#EXACT}, the scan is still to be done.
   */
  public Plan search(LeafQuery query, Plan plan) {
    return reader.start(query.vector()) ? follow(query, plan) : Plan.EXACT;
  }

  private Plan follow(LeafQuery query, Plan plan) {
    // A bounded scan gains from the rows that are known. Any other way would meet them twice.
    if (!(plan instanceof Plan.Bounded)) {
      query.best().clear();
    }
    return switch (plan) {
      case Plan.Exact exact -> exact;
      case Plan.Cells cells -> attempt(cellScan, query, cells, Plan.EXACT);
      case Plan.Walk walking ->
          attempt(Objects.requireNonNull(walk), query, walking, walking.fallback());
      case Plan.Bounded bounded -> attempt(boundedScan, query, bounded, Plan.EXACT);
      case Plan.Filtered filtered -> deepen(query, filtered);
    };
  }

  private <P extends Plan> Plan attempt(Way<P> way, LeafQuery query, P plan, Plan fallback) {
    reader.filterDepth.reset();
    return way.search(query, plan) ? plan : follow(query, fallback);
  }

  private Plan deepen(LeafQuery query, Plan.Filtered plan) {
    Plan first = follow(query, plan.first());
    if (!(first instanceof Plan.Approximate) || query.isStopped()) {
      return first;
    }
    double depth = reader.filterDepth.depthOf(query, reader.probe);
    return depth <= plan.maxDepth() ? first : follow(query, plan.deeper().apply(depth));
  }
}
