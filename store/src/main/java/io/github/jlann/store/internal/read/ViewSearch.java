package io.github.jlann.store.internal.read;

import io.github.jlann.kernels.internal.concurrent.ParallelList;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.SharedSearch;
import io.github.jlann.query.internal.accuracy.AuditTrack;
import io.github.jlann.query.internal.accuracy.RecallAudit;
import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.NeighborGraph;
import io.github.jlann.query.internal.search.Plan;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Searches among the entries of a view that pass a filter. Safe for concurrent use. */
public final class ViewSearch {
  private static final int QUERIES_PER_TASK = 16;

  /** How many entries {@link #graph} searches for in one parallel batch. */
  private static final int GRAPH_BATCH = 4096;

  private static final int NO_DOC = -1;

  private final View view;
  private final List<View.Part> parts;
  private final Accuracy accuracy;
  private final Plan plan;

  public ViewSearch(View view, Filter filter, Accuracy accuracy) throws IOException {
    this.view = view;
    parts = view.parts(filter);
    this.accuracy = accuracy;
    plan = QueryAccess.get().plan(accuracy);
  }

  public List<Hit> nearest(float[] query, int k, RecallAudit audit) throws IOException {
    view.state().checkQuery(query, VectorChecks.UNNUMBERED);
    AuditTrack track = trackIn(audit, k);
    return view.hits(
        0,
        track == null
            ? nearest(query, k, plan, NO_DOC)
            : track.search(tried -> nearest(query, k, tried, NO_DOC)));
  }

  public List<Hit> within(float[] query, double radius) throws IOException {
    view.state().checkQuery(query, VectorChecks.UNNUMBERED);
    return view.hits(
        0, run(SharedSearch.within(query, Plan.checkRadius(radius), plan, parts.size()), NO_DOC));
  }

  public List<List<Hit>> nearestToAll(
      float[][] queries, int k, RecallAudit audit, Workers workers) {
    AuditTrack track = trackIn(audit, k);
    for (int i = 0; i < queries.length; i++) {
      view.state().checkQuery(queries[i], i);
    }
    AuditTrack.Batch batch = batch(queries, k, workers);
    Hits[] found =
        track == null
            ? batch.search(IntStream.range(0, queries.length).toArray(), plan)
            : track.searchAll(queries.length, batch);
    int base = parts.size() == 1 ? parts.getFirst().leaf().base() : 0;
    return ParallelList.of(found.length, QUERIES_PER_TASK, workers, i -> view.hits(base, found[i]));
  }

  /** One part is searched in bulk, and gives its own row numbers. Several give document numbers. */
  private AuditTrack.Batch batch(float[][] queries, int k, Workers workers) {
    if (parts.size() == 1) {
      View.Part part = parts.getFirst();
      Queries all = Queries.of(queries);
      return (some, tried) ->
          part.segment().nearestToAll(all.select(some), k, tried, part.rows(), workers);
    }
    // The audit asks for few queries at a time, so each is a task of its own.
    return (some, tried) ->
        ParallelList.of(some.length, 1, workers, i -> nearest(queries[some[i]], k, tried, NO_DOC))
            .toArray(Hits[]::new);
  }

  private @Nullable AuditTrack trackIn(RecallAudit audit, int k) {
    return view.track(audit, accuracy, Plan.checkK(k), parts);
  }

  public void graph(int k, Workers workers, BiConsumer<String, List<Hit>> sink) throws IOException {
    Plan.checkK(k);
    if (parts.size() == 1 && parts.getFirst().rows().equals(RowSet.ALL)) {
      CalibratedSegment only = parts.getFirst().segment();
      NeighborGraph graph =
          new NeighborGraph(
              only.segment(),
              only.batches(workers),
              k,
              only.resolve(plan, k, RowSet.ALL),
              NeighborGraph.windowFor(parts.getFirst().size(), k));
      view.forEach(
          parts,
          (part, row, stored) ->
              sink.accept(stored.id(), view.hits(part.leaf().base(), graph.of(row))));
      return;
    }
    List<Source> batch = new ArrayList<>();
    view.forEach(
        parts,
        (part, row, stored) -> {
          batch.add(new Source(stored.id(), part, row));
          if (batch.size() == GRAPH_BATCH) {
            drain(batch, k, workers, sink);
          }
        });
    drain(batch, k, workers, sink);
  }

  private record Source(String id, View.Part part, int row) {}

  private void drain(
      List<Source> batch, int k, Workers workers, BiConsumer<String, List<Hit>> sink) {
    List<List<Hit>> found =
        ParallelList.of(
            batch.size(),
            QUERIES_PER_TASK,
            workers,
            i -> {
              Source source = batch.get(i);
              float[] vector = View.vector(source.part().segment(), source.row());
              return view.hits(
                  0, nearest(vector, k, plan, source.part().leaf().base() + source.row()));
            });
    for (int i = 0; i < batch.size(); i++) {
      sink.accept(batch.get(i).id(), found.get(i));
    }
    batch.clear();
  }

  private Hits nearest(float[] query, int k, Plan tried, int excludedDoc) {
    return run(SharedSearch.nearest(query, k, tried, parts.size()), excludedDoc);
  }

  private Hits run(SharedSearch search, int excludedDoc) {
    for (View.Part part : parts) {
      int base = part.leaf().base();
      search.search(
          part.segment(),
          part.rows(),
          Math.max(Ranking.NO_ROW, excludedDoc - base),
          base,
          (unusedId, unusedDistance) -> {});
    }
    return search.finish(view.state().geometry());
  }
}
