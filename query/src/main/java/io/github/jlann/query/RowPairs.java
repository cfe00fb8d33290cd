package io.github.jlann.query;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.pairs.PairRequest;
import io.github.jlann.query.internal.pairs.PairSearch;
import io.github.jlann.query.internal.search.Leaf;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * The pairs of an index's rows whose reported distance is at most a radius.
 *
 * {@snippet :
 * index.pairs(0.1).forEach((first, second, distance) -> System.out.println(first + " " + second));
 * int[] firstOfCluster = index.pairs(0.1).clusters();
 * }
 *
 * <p>It is immutable, and holds no results: each {@link #forEach} or {@link #clusters} searches, on
 * the builder's threads and with about 100 bytes of heap for each row. Callbacks run on the calling
 * thread, and end the search if they throw. Distances are exact. Under the dot product and the
 * Manhattan metric nothing is missed, and the time grows with the square of the rows.
 */
public final class RowPairs {
  /** Receives a pair. */
  @FunctionalInterface
  public interface Action {
    /** {@code first} is the lesser row. */
    void accept(int first, int second, float distance);
  }

  private final VectorIndex index;
  private final Workers workers;
  private final PairRequest request;
  private final RowFilter filter;

  RowPairs(VectorIndex index, Workers workers, PairRequest request, RowFilter filter) {
    this.index = index;
    this.workers = workers;
    this.request = request;
    this.filter = filter;
  }

  /**
   * By default each pair is missed with a probability of at most 1e-4. A recall r counts as a miss
   * probability of 1 - r.
   */
  public RowPairs withAccuracy(Accuracy accuracy) {
    return new RowPairs(index, workers, request.withGoal(accuracy.goal), filter);
  }

  /** Only pairs of which both rows pass. */
  public RowPairs withFilter(RowFilter filter) {
    return new RowPairs(index, workers, request, Objects.requireNonNull(filter, "filter"));
  }

  /** Is called with the rough progress of a search, from 0 to 1. */
  public RowPairs withProgress(DoubleConsumer progress) {
    return new RowPairs(index, workers, request.withProgress(progress), filter);
  }

  /** Hands over each pair once, as it is found. The order is arbitrary, but always the same. */
  public void forEach(Action action) {
    search(leaves -> PairSearch.forEachPair(request, leaves, workers, action::accept));
  }

  /**
   * For each row, the least row that a chain of pairs links it to; or -1 if it is in no pair. Many
   * copies of a row take little time here, though they are very many pairs.
   */
  public int[] clusters() {
    int[] clusters = new int[index.size()];
    Arrays.fill(clusters, -1);
    search(
        leaves ->
            PairSearch.forEachMember(
                request, leaves, workers, (row, first) -> clusters[row] = first));
    return clusters;
  }

  private void search(Consumer<List<Leaf>> search) {
    index.whileOpen(
        () -> {
          search.accept(List.of(index.data.leaf(filter.among(index.size()), 0)));
          return this;
        });
  }
}
