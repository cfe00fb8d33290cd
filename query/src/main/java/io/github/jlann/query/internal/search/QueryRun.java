package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.sketch.QueryImages;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.state.BestRows;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.Meter;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One query on its way through its leaves. Each leaf is asked only for what beats its hits. */
final class QueryRun {
  private final QueryVector query;
  private final List<Leaf> leaves;
  private Hits found = Hits.NONE;

  /** How many of the leaves have been searched. */
  private int done;

  /** The admitted rows of those. */
  private long searched;

  /** If the query has a sketch, it is for the segment {@code sketchedFor}. */
  @SuppressWarnings("ReferenceEquality")
  QueryRun(QueryVector query, Segment.@Nullable Sketched sketchedFor, List<Leaf> leaves) {
    this.leaves = leaves;
    QueryImages images = query.images();
    if (leaves.size() != 1) {
      this.query = query.sharing(images == null ? new QueryImages(query.values()) : images);
    } else {
      boolean fits =
          query.sketch() == null || leaves.getFirst().segment().sketched() == sketchedFor;
      this.query = fits ? query : query.sharing(images);
    }
  }

  Hits found() {
    return found;
  }

  static Hits search(Request request, List<Leaf> leaves, QueryVector query) {
    QueryRun[] alone = {new QueryRun(query, null, leaves)};
    search(request, alone);
    return alone[0].found;
  }

  /** Takes queries through all their leaves. Those that come to one segment search it together. */
  static void search(Request request, QueryRun[] queries) {
    QueryRun[] together = queries.length == 1 ? queries : new QueryRun[queries.length];
    for (QueryRun first : queries) {
      while (first.done < first.leaves.size()) {
        if (request.stop().isMet(0)) {
          first.found = first.found.with(first.found.stats().plus(SearchStats.STOPPED));
          first.done = first.leaves.size();
          break;
        }
        Pool<Searcher> searchers = first.leaves.get(first.done).searchers();
        int count = 0;
        for (QueryRun query : queries) {
          if (query.done < query.leaves.size()
              && query.leaves.get(query.done).searchers() == searchers) {
            together[count++] = query;
          }
        }
        searchNextLeaf(request, searchers, together, count);
      }
    }
  }

  private static void searchNextLeaf(
      Request request, Pool<Searcher> searchers, QueryRun[] queries, int count) {
    LeafQuery[] states = new LeafQuery[count];
    Plan[] plans = new Plan[count];
    for (int i = 0; i < count; i++) {
      QueryRun query = queries[i];
      Leaf leaf = query.leaves.get(query.done++);
      states[i] = query.in(leaf, request);
      plans[i] = plan(request, leaf, query.found, query.searched);
      query.searched += leaf.admitted();
    }
    Searcher searcher = searchers.take();
    Hits[] hits = searcher.search(states, plans);
    searchers.give(searcher);
    for (int i = 0; i < count; i++) {
      queries[i].found = queries[i].found.merge(hits[i], request.k());
    }
  }

  private LeafQuery in(Leaf leaf, Request request) {
    double limit = found.size() == request.k() ? found.lastScore() : request.maxScore();
    boolean filtered = leaf.admitted() < leaf.rowCount();
    return new LeafQuery(
        query,
        leaf.rows(),
        leaf.base(),
        filtered,
        new BestRows(request.k(), limit),
        new Meter(request.stop()));
  }

  /** The plan for a leaf, after these hits have been found among so many rows. */
  static Plan plan(Request request, Leaf leaf, Hits found, long searched) {
    long before = found.size() == request.k() ? Math.max(1, searched) : 0;
    boolean limited = request.maxScore() < Double.POSITIVE_INFINITY;
    return leaf.planner()
        .plan(new Planner.Task(request.goal(), request.k(), leaf.admitted(), before, limited));
  }
}
