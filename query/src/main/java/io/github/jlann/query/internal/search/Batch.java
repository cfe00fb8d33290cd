package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.state.Hits;
import java.lang.ref.Reference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a batch into blocks of {@linkplain QueryOrder near queries}, for the threads to share. */
final class Batch {
  /**
   * The most queries that share a scan of the cells. More would share more cells, but their own
   * states would leave the cache: blocks of 512 take a fifth longer on text embeddings.
   */
  private static final int MAX_BLOCK = 64;

  private final Request request;
  private final List<Leaf> leaves;
  private final Workers workers;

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
    coded =
        leaves.stream()
            .filter(leaf -> !(Progress.plan(request, leaf, Hits.NONE, 0) instanceof Plan.Exact))
            .findFirst()
            .map(leaf -> leaf.segment().sketched())
            .orElse(null);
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
    QueryOrder order = new QueryOrder(coded, queries, workers);
    workers.forEach(
        queries.count(),
        blockSize(queries.count()),
        () ->
            (from, to) -> {
              Progress[] block = new Progress[to - from];
              for (int rank = from; rank < to; rank++) {
                int position = order.position(rank);
                block[rank - from] =
                    new Progress(order.vector(position), coded, queries.leavesOf(position, leaves));
              }
              Progress.search(request, block);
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
    return Math.min(MAX_BLOCK, Math.ceilDiv(queries, workers.threads()));
  }
}
