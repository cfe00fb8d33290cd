package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.sketch.QueryImages;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.audit.AuditTrack;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.state.BestRows;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.Meter;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.SearchStats;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs every search. From the outside in:
 *
 * <ol>
 *   <li>The audit, if there is one, chooses the effort and may ask again at others.
 *   <li>A search for groups {@linkplain #widen asks for more rows} until it has k groups.
 *   <li>The leaves are searched in turn, each only for what beats the k-th hit so far. So the
 *       largest should come first.
 *   <li>In a leaf, the {@link Planner} chooses a way, and a {@link Searcher} follows it.
 * </ol>
 *
 * <p>A batch takes the same steps for a block of queries at a time. Apart from the audit, each
 * query gets the answer that it would get alone.
 */
public final class Driver {
  /** The most queries that are transformed together. */
  private static final int BLOCK = 16;

  /** A small batch, such as an audit's, is cut into this many blocks for the threads to share. */
  private static final int MIN_BLOCKS = 4;

  /** Each round of a widening asks for this many times as much, so that few rounds are needed. */
  private static final int WIDENING = 4;

  private Driver() {}

  public static Hits search(Request request, QueryVector query, List<Leaf> leaves) {
    AuditTrack track = trackOf(request, leaves);
    return track != null && request.goal() instanceof Goal.Recall asked
        ? track.search(asked, largest(leaves), goal -> answer(request, goal, query, leaves))
        : answer(request, request.goal(), query, leaves);
  }

  /** The hits of each query. They do not depend on the number of threads. */
  public static Hits[] searchAll(
      Request request, Queries queries, List<Leaf> leaves, Workers workers) {
    assert request.grouping() == null : "groups are searched for one query at a time";
    AuditTrack track = trackOf(request, leaves);
    return track != null && request.goal() instanceof Goal.Recall asked
        ? track.searchAll(
            asked,
            largest(leaves),
            queries.count(),
            (some, goal) ->
                inBlocks(request.attempt(request.k(), goal), queries.select(some), leaves, workers))
        : inBlocks(request, queries, leaves, workers);
  }

  /**
   * Runs rounds for a caller that cannot tell how many rows it needs.
   *
   * @param round ranks so many rows, and returns how many more results it wants after them
   */
  public static void widen(int wanted, int firstSurplus, IntUnaryOperator round) {
    for (double surplus = firstSurplus; wanted > 0; surplus *= WIDENING) {
      wanted = round.applyAsInt((int) Math.min(Planner.ALL, wanted * surplus));
    }
  }

  private static @Nullable AuditTrack trackOf(Request request, List<Leaf> leaves) {
    return request.audit() != null
            && request.goal() instanceof Goal.Recall recall
            && recall.role() == Goal.Role.AUDITED
            && !leaves.isEmpty()
        ? request.audit().track(recall.share(), request.k())
        : null;
  }

  private static int largest(List<Leaf> leaves) {
    int rows = 0;
    for (Leaf leaf : leaves) {
      rows = Math.max(rows, leaf.rowCount());
    }
    return rows;
  }

  private static Hits answer(Request request, Goal goal, QueryVector query, List<Leaf> leaves) {
    Groups.Grouping grouping = request.grouping();
    if (grouping == null) {
      return inLeaves(request.attempt(request.k(), goal), leaves, query)[0];
    }
    Groups.Ranker ranker = (some, k) -> inLeaves(request.attempt(k, goal), some, query)[0];
    Groups.Ranker exact = (some, k) -> inLeaves(request.attempt(k, Goal.EXACT), some, query)[0];
    return new Groups(leaves, grouping)
        .best(request.k(), ranker, goal.equals(Goal.EXACT) ? null : exact);
  }

  private static Hits[] inBlocks(
      Request request, Queries queries, List<Leaf> leaves, Workers workers) {
    Request cancellable =
        request.stoppedBy(
            compared -> {
              workers.checkCancelled();
              return request.stop().isMet(compared);
            });
    int step = blockSize(request, queries.count(), leaves, workers);
    Hits[] found = new Hits[queries.count()];
    try {
      workers.forEach(
          queries.count(),
          step,
          () -> {
            BlockSketcher sketcher = sketcherFor(request, leaves, step);
            return (from, to) -> {
              QueryVector[] block = new QueryVector[to - from];
              Arrays.setAll(block, i -> queries.get(from + i));
              if (sketcher != null) {
                sketcher.addSketches(block);
              }
              System.arraycopy(inLeaves(cancellable, leaves, block), 0, found, from, block.length);
            };
          });
    } finally {
      // A mapped segment is unmapped once it is unreachable, though its memory may still be in use.
      Reference.reachabilityFence(leaves);
    }
    return found;
  }

  /** An exact scan is a matrix product, which needs far larger blocks to reach its speed. */
  private static int blockSize(Request request, int queries, List<Leaf> leaves, Workers workers) {
    if (leaves.isEmpty()
        || !leaves.stream()
            .allMatch(leaf -> plan(request, leaf, Hits.NONE, 0) instanceof Plan.Exact)) {
      return Math.clamp(queries / MIN_BLOCKS, 1, BLOCK);
    }
    int dimension = leaves.getFirst().segment().raw().dimension();
    return ProductScreen.queriesPerScreen(queries, dimension, workers.threads());
  }

  /** Null where no sketch is needed, or where several leaves share each query's images instead. */
  private static @Nullable BlockSketcher sketcherFor(Request request, List<Leaf> leaves, int step) {
    Segment.Sketched only = leaves.size() == 1 ? leaves.getFirst().segment().sketched() : null;
    return only == null || plan(request, leaves.getFirst(), Hits.NONE, 0) instanceof Plan.Exact
        ? null
        : new BlockSketcher(only, step);
  }

  private static Hits[] inLeaves(Request request, List<Leaf> leaves, QueryVector... queries) {
    Hits[] found = new Hits[queries.length];
    for (int i = 0; i < queries.length; i++) {
      found[i] = Hits.NONE;
      if (leaves.size() > 1 && queries[i].images() == null) {
        queries[i] = queries[i].sharing(new QueryImages(queries[i].values()));
      }
    }
    long searched = 0;
    for (Leaf leaf : leaves) {
      if (request.stop().isMet(0)) {
        Arrays.setAll(found, i -> found[i].with(found[i].stats().plus(SearchStats.STOPPED)));
        break;
      }
      inLeaf(request, leaf, searched, queries, found);
      searched += leaf.admitted();
    }
    return found;
  }

  /** Merges a leaf's hits into those that were {@code found} among the rows searched so far. */
  private static void inLeaf(
      Request request, Leaf leaf, long searched, QueryVector[] queries, Hits[] found) {
    LeafQuery[] states = new LeafQuery[queries.length];
    Plan[] plans = new Plan[queries.length];
    boolean filtered = leaf.admitted() < leaf.rowCount();
    for (int i = 0; i < queries.length; i++) {
      double limit = found[i].size() == request.k() ? found[i].lastScore() : request.maxScore();
      BestRows best = new BestRows(request.k(), limit);
      states[i] =
          new LeafQuery(
              queries[i], leaf.rows(), leaf.base(), filtered, best, new Meter(request.stop()));
      plans[i] = plan(request, leaf, found[i], searched);
    }
    Searcher searcher = leaf.searchers().take();
    Hits[] hits = searcher.search(states, plans);
    leaf.searchers().give(searcher);
    for (int i = 0; i < queries.length; i++) {
      found[i] = found[i].merge(hits[i], request.k());
    }
  }

  private static Plan plan(Request request, Leaf leaf, Hits found, long searched) {
    long before = found.size() == request.k() ? Math.max(1, searched) : 0;
    boolean limited = request.maxScore() < Double.POSITIVE_INFINITY;
    return leaf.planner()
        .plan(new Planner.Task(request.goal(), request.k(), leaf.admitted(), before, limited));
  }
}
