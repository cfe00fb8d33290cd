package io.github.jlann.query.internal.search;

import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.transform.LinearMap;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.rerank.ExactScan;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.rerank.StopCondition;
import java.lang.ref.Reference;
import java.util.stream.Stream;

/** Many searches on several threads. Each query gets the answer that it would get alone. */
public final class BatchSearch {
  /** Queries that are embedded, or scanned for, together. */
  private static final int BLOCK = 16;

  /** Receives results, on any thread and in any order. */
  @FunctionalInterface
  public interface Sink {
    /** The ranking is valid only during the call. */
    void accept(int position, Ranking ranking);
  }

  private final Segment segment;
  private final Searchers searchers;
  private final Workers workers;

  /** Never met, but it throws once the workers are cancelled, also in the middle of a long scan. */
  private final StopCondition cancellation;

  public BatchSearch(Segment segment, Searchers searchers, Workers workers) {
    this.segment = segment;
    this.searchers = searchers;
    this.workers = workers;
    cancellation =
        unused -> {
          workers.checkCancelled();
          return false;
        };
  }

  /** As {@link Searcher#nearest} for each query. */
  public void run(Queries queries, int k, Plan plan, RowSet filter, Sink sink) {
    Segment.Sketched sketched = segment.sketched();
    boolean unbounded = plan instanceof Plan.Bounded && !segment.geometry().hasErrorBound();
    try {
      workers.forEach(
          queries.count(),
          BLOCK,
          () ->
              sketched == null || plan instanceof Plan.Exact || unbounded
                  ? scanning(queries, k, filter, sink)
                  : sketching(sketched, queries, k, plan, filter, sink));
    } finally {
      // A mapped segment is unmapped once it is unreachable, though its memory may still be in use.
      Reference.reachabilityFence(segment);
    }
  }

  private Workers.Range sketching(
      Segment.Sketched sketched, Queries queries, int k, Plan plan, RowSet filter, Sink sink) {
    float[][] vectors = new float[BLOCK][segment.raw().dimension()];
    Probe probe = new Probe(sketched.frame(), sketched.transform().outputs());
    LinearMap.Block block = sketched.map().newBlock(BLOCK);
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        queries.read(i, vectors[i - from]);
        if (probe.place(vectors[i - from], null)) {
          block.load(i - from, probe.point());
        }
      }
      Matrix images = block.finish(to - from);
      Searcher searcher = searchers.take();
      for (int i = from; i < to; i++) {
        searcher.useSketch(images, i - from);
        searcher.stopWhen(cancellation);
        sink.accept(i, searcher.nearest(vectors[i - from], k, plan, filter, queries.excluded(i)));
      }
      searchers.give(searcher);
    };
  }

  private Workers.Range scanning(Queries queries, int k, RowSet filter, Sink sink) {
    float[] vector = new float[segment.raw().dimension()];
    Ranking[] rankings =
        Stream.generate(() -> new Ranking(segment)).limit(BLOCK).toArray(Ranking[]::new);

    return (from, to) -> {
      for (int i = from; i < to; i++) {
        queries.read(i, vector);
        rankings[i - from].start(vector, k, Float.POSITIVE_INFINITY, filter, queries.excluded(i));
        rankings[i - from].stopWhen(cancellation);
      }
      ExactScan.run(segment.raw(), filter, rankings, to - from);
      for (int i = from; i < to; i++) {
        rankings[i - from].finish();
        sink.accept(i, rankings[i - from]);
      }
    };
  }
}
