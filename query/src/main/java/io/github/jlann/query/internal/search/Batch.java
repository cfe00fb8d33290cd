package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.Hits;
import java.lang.ref.Reference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a batch into blocks of {@linkplain QueryOrder near queries}, for the threads to share. */
final class Batch {
  /**
   * The most queries that share a scan of the cells. More would share more cells, but their own
   * states would leave the cache: blocks of 1,024 take a fifth longer on text embeddings.
   */
  private static final int MAX_BLOCK = 64;

  /** Among many copies of a row, a block's shortlists may hold this many rows: about 14 MB. */
  private static final long MAX_SHORTLISTED = 1 << 19;

  private final Request request;
  private final List<Leaf> leaves;
  private final Workers workers;
  private final int maxBlock;

  /** The first segment whose codes are searched, or null if all leaves are scanned exactly. */
  private final Segment.@Nullable Sketched coded;

  private Batch(Request request, List<Leaf> leaves, Workers workers) {
    this.request =
        request.stoppedBy(
            compared -> {
              workers.checkCancelled();
              return request.stop().isMet(compared);
            });
    this.leaves = leaves;
    this.workers = workers;
    Segment.Sketched first = null;
    long longest = 1;
    for (Leaf leaf : leaves) {
      Plan plan = QueryRun.plan(request, leaf, Hits.NONE, 0);
      first = first != null || plan instanceof Plan.Exact ? first : leaf.segment().sketched();
      longest = Math.max(longest, Math.min(leaf.rowCount(), longestShortlist(plan, request.k())));
    }
    coded = first;
    maxBlock = Math.clamp(MAX_SHORTLISTED / longest, 1, MAX_BLOCK);
  }

  private static long longestShortlist(Plan plan, int k) {
    return switch (plan) {
      case Plan.Approximate approximate ->
          Shortlist.mostRoomFor(Effort.depth(approximate.effort(), k));
      case Plan.Filtered filtered -> longestShortlist(filtered.first(), k);
      case Plan.Bounded bounded ->
          bounded.opening() == null ? 0 : longestShortlist(bounded.opening(), k);
      case Plan.Exact exact -> 0;
    };
  }

  static Hits[] search(Request request, Queries queries, List<Leaf> leaves, Workers workers) {
    Batch batch = new Batch(request, leaves, workers);
    int window = batch.coded == null ? queries.count() : QueryOrder.windowFor(batch.coded);
    Hits[] found = new Hits[queries.count()];
    try {
      for (int first = 0, end; first < found.length; first = end) {
        end = first + Math.min(window, found.length - first);
        batch.searchWindow(queries.range(first, end), found, first);
      }
    } finally {
      // A mapped segment is unmapped once it is unreachable, though its memory may still be in use.
      Reference.reachabilityFence(leaves);
    }
    return found;
  }

  private void searchWindow(Queries queries, Hits[] found, int firstFound) {
    // Over several leaves, a sketch serves only the order.
    QueryOrder order =
        new QueryOrder(queries.inOrder() && leaves.size() > 1 ? null : coded, queries, workers);
    workers.forEach(
        queries.count(),
        blockSize(queries.count()),
        () ->
            (from, to) -> {
              QueryRun[] block = new QueryRun[to - from];
              for (int rank = from; rank < to; rank++) {
                int position = order.position(rank);
                block[rank - from] =
                    new QueryRun(order.vector(position), coded, queries.leavesOf(position, leaves));
              }
              QueryRun.search(request, block);
              for (int rank = from; rank < to; rank++) {
                found[firstFound + order.position(rank)] = block[rank - from].found();
              }
            });
  }

  /** An exact scan is a matrix product, which needs far larger blocks to reach its speed. */
  private int blockSize(int queries) {
    if (coded == null) {
      int dimension = leaves.isEmpty() ? 1 : leaves.getFirst().segment().raw().dimension();
      return ProductScreen.queriesPerScreen(queries, dimension, workers.threads());
    }
    return Math.min(maxBlock, Math.ceilDiv(queries, workers.threads()));
  }
}
