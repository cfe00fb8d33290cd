package io.github.jlann.store;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.read.Damage;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.ViewSearch;
import io.github.jlann.store.internal.session.Session;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The searches of a {@link VectorStore}, which inherits them. They are public there, while this
 * class is no part of the API.
 */
abstract sealed class StoreSearches permits VectorStore {
  final Session session;
  final Workers workers;
  final Analyzers analyzers;

  StoreSearches(Session session, Workers workers, Analyzers analyzers) {
    this.analyzers = analyzers;
    this.session = session;
    this.workers = workers;
  }

  /**
   * The best hits by vector, keywords or both, best first.
   *
   * @throws IllegalStateException if there are keywords, and the store needs {@link
   *     VectorStore#indexTexts}
   */
  public List<Hit> search(Search search) throws IOException {
    return find(search).hits();
  }

  /** As {@link #search(Search)}, with the cursor of the next page, and what the search has cost. */
  public SearchResult find(Search search) throws IOException {
    return new SearchResult(session.search(search.options, analyzers));
  }

  /** The k nearest entries, nearest first, at a recall of 0.95. */
  public List<Hit> search(float[] query, int k) throws IOException {
    return search(query, k, Accuracy.DEFAULT);
  }

  /** The k nearest entries, or all if there are fewer. */
  public List<Hit> search(float[] query, int k, Accuracy accuracy) throws IOException {
    return search(query, k, accuracy, Filter.all());
  }

  /** The k nearest entries that pass a filter, or all that pass if there are fewer. */
  public List<Hit> search(float[] query, int k, Accuracy accuracy, Filter filter)
      throws IOException {
    return session.read(
        view -> new ViewSearch(view, filter, accuracy, session.audit()).nearest(query, k));
  }

  /**
   * Every entry within a distance, nearest first, each missed with a probability of at most 1e-4.
   */
  public List<Hit> searchWithin(float[] query, double radius) throws IOException {
    return searchWithin(query, radius, Accuracy.DEFAULT_FOR_RADIUS);
  }

  /** Every entry within a distance. A recall r counts as a miss probability of 1 - r. */
  public List<Hit> searchWithin(float[] query, double radius, Accuracy accuracy)
      throws IOException {
    return searchWithin(query, radius, accuracy, Filter.all());
  }

  /** Every entry that passes a filter and whose reported distance is at most the radius. */
  public List<Hit> searchWithin(float[] query, double radius, Accuracy accuracy, Filter filter)
      throws IOException {
    return session.read(
        view -> new ViewSearch(view, filter, accuracy, session.audit()).within(query, radius));
  }

  /** The k nearest entries to each query, at a recall of 0.95. */
  public List<List<Hit>> searchAll(float[][] queries, int k) throws IOException {
    return searchAll(queries, k, Accuracy.DEFAULT);
  }

  /** The k nearest entries to each query. */
  public List<List<Hit>> searchAll(float[][] queries, int k, Accuracy accuracy) throws IOException {
    return searchAll(queries, k, accuracy, Filter.all());
  }

  /**
   * What {@link #search} gives for each query, on the builder's threads. After many writes without
   * a read, 1,000 queries or more first wait for the flush of those.
   */
  public List<List<Hit>> searchAll(float[][] queries, int k, Accuracy accuracy, Filter filter)
      throws IOException {
    session.expectSearches(queries.length);
    return session.read(
        view ->
            new ViewSearch(view, filter, accuracy, session.audit())
                .nearestToAll(queries, k, workers));
  }

  /** The same with a filter for each query, in the order of the queries. */
  public List<List<Hit>> searchAll(
      float[][] queries, int k, Accuracy accuracy, List<Filter> filters) throws IOException {
    session.expectSearches(queries.length);
    return session.read(
        view ->
            new ViewSearch(view, Filter.all(), accuracy, session.audit())
                .nearestToAll(queries, k, filters, workers));
  }

  /**
   * Hands over each entry's id with its k nearest other entries, on the calling thread. After many
   * writes without a read, it first waits for the flush of those.
   */
  public void graph(int k, Accuracy accuracy, BiConsumer<String, List<Hit>> action)
      throws IOException {
    session.expectSearches(session.read(View::size));
    session.visit(
        view ->
            new ViewSearch(view, Filter.all(), accuracy, session.audit())
                .graph(k, workers, (id, hits) -> Damage.callBack(() -> action.accept(id, hits))));
  }

  /** The pairs of entries within a distance of each other, such as near-duplicates. */
  public EntryPairs pairs(double radius) {
    return new EntryPairs(session, workers, radius);
  }

  /**
   * What the audit of {@link Accuracy#recall} has measured for each kind of request, in this
   * instance and its snapshots, since the store was opened or last calibrated. Searches with a
   * radius follow the plain ones, and those for groups come last.
   */
  public List<AuditReport> audits() {
    return QueryAccess.get().reports(session.audit());
  }
}
