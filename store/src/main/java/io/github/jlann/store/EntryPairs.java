package io.github.jlann.store;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.pairs.PairRequest;
import io.github.jlann.store.internal.read.ViewPairs;
import io.github.jlann.store.internal.session.Session;
import java.io.IOException;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * The pairs of a store's entries whose reported distance is at most a radius.
 *
 * {@snippet :
 * store.pairs(0.1).forEach((first, second, distance) -> System.out.println(first + " " + second));
 * }
 *
 * <p>It is immutable, and holds no results. Each method that takes an action searches the entries
 * of that moment, on the builder's threads and with about 100 bytes of heap for each. Callbacks run
 * on the calling thread, may change the store, and end the search if they throw. Distances are
 * exact. Under the dot product and the Manhattan metric nothing is missed, and the time grows with
 * the square of the entries.
 */
public final class EntryPairs {
  /** Receives a pair. */
  @FunctionalInterface
  public interface Action {
    /** Takes the ids of two entries. */
    void accept(String first, String second, float distance);
  }

  private final Session session;
  private final Workers workers;
  private final PairRequest request;
  private final Filter filter;

  EntryPairs(Session session, Workers workers, double radius) {
    this(
        session,
        workers,
        PairRequest.within(radius, QueryAccess.get().goal(Accuracy.DEFAULT_FOR_RADIUS)),
        Filter.all());
  }

  private EntryPairs(Session session, Workers workers, PairRequest request, Filter filter) {
    this.session = session;
    this.workers = workers;
    this.request = request;
    this.filter = filter;
  }

  /**
   * By default each pair is missed with a probability of at most 1e-4. A recall r counts as a miss
   * probability of 1 - r.
   */
  public EntryPairs withAccuracy(Accuracy accuracy) {
    PairRequest changed = request.withGoal(QueryAccess.get().goal(accuracy));
    return new EntryPairs(session, workers, changed, filter);
  }

  /** Only pairs of which both entries pass. */
  public EntryPairs withFilter(Filter filter) {
    return new EntryPairs(session, workers, request, Objects.requireNonNull(filter, "filter"));
  }

  /** Is called with the rough progress of a search, from 0 to 1. */
  public EntryPairs withProgress(DoubleConsumer progress) {
    return new EntryPairs(session, workers, request.withProgress(progress), filter);
  }

  /** Hands over each pair once, as it is found. The order does not depend on the threads. */
  public void forEach(Action action) throws IOException {
    search(pairs -> pairs.forEachPair(action));
  }

  /**
   * Hands over the pairs of an entry of this store, which comes first, and one of another.
   *
   * @throws IllegalArgumentException if the stores differ in metric, dimension or model
   */
  public void forEachAcross(VectorStore other, Action action) throws IOException {
    searchWith(other, pairs -> pairs.forEachPair(action));
  }

  /**
   * Hands over the id of each entry that is in a pair, with that of its cluster: the one entry that
   * stands for all that chains of pairs link. Many copies of a vector take little time here, though
   * they are very many pairs.
   */
  public void clusters(BiConsumer<String, String> action) throws IOException {
    search(pairs -> pairs.forEachMember(action));
  }

  /**
   * As {@link #clusters}, for the entries of two stores together. Their ids should differ.
   *
   * @throws IllegalArgumentException if the stores differ in metric, dimension or model
   */
  public void clustersWith(VectorStore other, BiConsumer<String, String> action)
      throws IOException {
    searchWith(other, pairs -> pairs.forEachMember(action));
  }

  private void search(Consumer<ViewPairs> search) throws IOException {
    session.visit(view -> search.accept(new ViewPairs(view, null, filter, request, workers)));
  }

  private void searchWith(VectorStore other, Consumer<ViewPairs> search) throws IOException {
    session.visit(
        view ->
            other.session.visit(
                second -> search.accept(new ViewPairs(view, second, filter, request, workers))));
  }
}
