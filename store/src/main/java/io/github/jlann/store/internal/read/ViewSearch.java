package io.github.jlann.store.internal.read;

import io.github.jlann.kernels.internal.concurrent.ParallelList;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.NeighborGraph;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;

/** Hands the entries of a view that pass a filter to the driver. Safe for concurrent use. */
public final class ViewSearch {
  private static final int QUERIES_PER_TASK = 16;

  /** A filter takes up to a bit for each entry. Those of a batch are made so many at a time. */
  private static final long FILTER_BITS = 1L << 29;

  private static final int MAX_FILTERS = 4096;

  private final View view;
  private final List<View.Part> parts;
  private final Goal goal;
  private final RecallAudit audit;

  public ViewSearch(View view, Filter filter, Accuracy accuracy, RecallAudit audit)
      throws IOException {
    this.view = view;
    this.audit = audit;
    parts = view.parts(filter);
    goal = QueryAccess.get().goal(accuracy);
  }

  /** The audited request for the k nearest entries. */
  private Request request(int k) {
    return request(k, parts);
  }

  private Request request(int k, List<View.Part> passing) {
    return Request.nearest(k, goal)
        .auditedBy(
            audit.scope(
                RecallAudit.Shape.NEAREST, (double) View.count(passing), (double) view.size()));
  }

  public static List<Leaf> leavesOf(List<View.Part> parts) {
    List<Leaf> leaves = new ArrayList<>(parts.size());
    for (View.Part part : parts) {
      leaves.add(part.segment().leaf(part.rows(), part.leaf().base()));
    }
    return leaves;
  }

  public List<Hit> nearest(float[] query, int k) throws IOException {
    return search(request(k), query);
  }

  public List<Hit> within(float[] query, double radius) throws IOException {
    return search(
        Request.nearest(Planner.ALL, goal).within(radius, view.state().geometry()), query);
  }

  private List<Hit> search(Request request, float[] query) throws IOException {
    view.state().checkQuery(query, VectorChecks.UNNUMBERED);
    return hitsOf(Driver.search(request, new QueryVector(query), leavesOf(parts)));
  }

  public List<List<Hit>> nearestToAll(float[][] queries, int k, Workers workers) {
    Request request = request(k);
    for (int i = 0; i < queries.length; i++) {
      view.state().checkQuery(queries[i], i);
    }
    Hits[] found = Driver.searchAll(request, Queries.of(queries), leavesOf(parts), workers);
    return ParallelList.of(found.length, QUERIES_PER_TASK, workers, i -> hitsOf(found[i]));
  }

  /** The same with a filter for each query, in place of this search's own, which passes all. */
  public List<List<Hit>> nearestToAll(
      float[][] queries, int k, List<Filter> filters, Workers workers) throws IOException {
    Request.checkK(k);
    Queries.checkFilters(queries.length, filters);
    for (int i = 0; i < queries.length; i++) {
      view.state().checkQuery(queries[i], i);
    }
    int window = Math.clamp(FILTER_BITS / Math.max(1, view.size()), QUERIES_PER_TASK, MAX_FILTERS);
    Hits[] found = new Hits[queries.length];
    for (int first = 0, end; first < queries.length; first = end) {
      end = first + Math.min(window, queries.length - first);
      List<Request> requests = new ArrayList<>();
      List<List<Leaf>> leaves = new ArrayList<>();
      IdentityHashMap<Filter, List<View.Part>> known = new IdentityHashMap<>();
      for (Filter filter : filters.subList(first, end)) {
        List<View.Part> passing =
            known.containsKey(filter) ? known.get(filter) : view.parts(filter);
        known.put(filter, passing);
        requests.add(request(k, passing));
        leaves.add(leavesOf(passing));
      }
      Queries some = Queries.of(queries).range(first, end).in(leaves::get);
      System.arraycopy(
          Driver.searchAll(requests, some, leavesOf(parts), workers), 0, found, first, end - first);
    }
    return ParallelList.of(found.length, QUERIES_PER_TASK, workers, i -> hitsOf(found[i]));
  }

  public void graph(int k, Workers workers, BiConsumer<String, List<Hit>> sink) throws IOException {
    Request request = Request.nearest(k, goal);
    List<View.Part> calibrated = new ArrayList<>(parts);
    if (view.state().calibration().hasSample()) {
      calibrated.replaceAll(
          part ->
              new View.Part(part.leaf(), part.segment().forItsRows(goal, workers), part.rows()));
    }
    List<Leaf> leaves = leavesOf(calibrated);
    int window = NeighborGraph.windowFor(View.count(parts), k);
    for (View.Part part : View.inStoredOrder(calibrated)) {
      NeighborGraph graph =
          new NeighborGraph(request, leavesOf(List.of(part)).getFirst(), leaves, workers, window);
      view.forEach(
          List.of(part), (same, row, stored) -> sink.accept(stored.id(), hitsOf(graph.of(row))));
    }
  }

  private List<Hit> hitsOf(Hits found) throws IOException {
    return view.hitsOf(Match.allOf(found, view.state().geometry()), false);
  }
}
