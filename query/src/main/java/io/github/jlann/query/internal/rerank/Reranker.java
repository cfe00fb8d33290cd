package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.state.BestRows;
import io.github.jlann.query.internal.state.LeafQuery;

/**
 * Compares candidates exactly, a few at a time, so that their cache misses overlap. For one thread.
 */
public final class Reranker {
  /** Rows are fetched together up to this size; more would be fetched on too old a limit. */
  private static final int BATCH_BYTES = 16 << 10;

  /** Floats cost about half of doubles, so they go first once under a quarter of the rows enter. */
  private static final long SCREENING_DEPTH = 4;

  private final RawRows raw;
  private final long rowWork;
  private final ReadAhead readAhead;
  private final ExactScorer scorer;
  private final PostponedRows postponed = new PostponedRows();
  private final Prefetcher prefetcher = new Prefetcher();
  private final int[] pending = new int[Prefetcher.BATCH];
  private final int batch;
  private int pendingCount;

  public Reranker(Segment segment, ReadAhead readAhead) {
    this.readAhead = readAhead;
    raw = segment.raw();
    rowWork = Work.ofRow(raw);
    scorer = new ExactScorer(segment.geometry(), raw);
    batch = Math.clamp(BATCH_BYTES / Math.max(1, raw.rowBytes()), 2, Prefetcher.BATCH);
  }

  /** Begins a run of candidates, the likely ones first. {@link #finish} ends it. */
  public void start(LeafQuery query) {
    scorer.setQuery(query.vector().values());
  }

  /** Begins a run of candidates in no useful order. */
  public void startUnordered(LeafQuery query) {
    start(query);
    postponed.open(query.rows().estimatedSize(), query.k());
  }

  /** Says that a row may be compared soon. */
  void announce(int row) {
    if (readAhead.isActive() && raw instanceof MemoryRows rows) {
      readAhead.requestRows(rows, row, 1);
    }
  }

  /** Compares a row that the query has not met yet, once there are enough to fetch together. */
  public void compareSoon(LeafQuery query, int row) {
    pending[pendingCount++] = row;
    int vacancies = query.best().vacancies();
    if (pendingCount >= (vacancies > 0 ? Math.min(vacancies, pending.length) : batch)) {
      comparePending(query);
    }
  }

  private void comparePending(LeafQuery query) {
    if (raw instanceof MemoryRows rows) {
      for (int i = 0; i < pendingCount; i++) {
        prefetcher.add(rows.at(pending[i]));
        announce(pending[i]);
      }
      prefetcher.fetch(rows.memory(), rows.rowBytes());
    }
    for (int i = 0; i < pendingCount; i++) {
      compare(query, pending[i]);
    }
    pendingCount = 0;
    query.meter().poll();
  }

  /** Compares a row that follows the last one in memory. */
  public void compare(LeafQuery query, int row) {
    BestRows best = query.best();
    query.meter().countRow(rowWork);
    if (!postponed.isOpen()) {
      scorer.offer(row, best, query.meter().rows() > SCREENING_DEPTH * best.size());
      return;
    }
    postponed.add(row, scorer.roughLeastScore(row), best.limit());
    if (!postponed.isOpen()) {
      postponed.drainTo(best, scorer);
    }
  }

  /** Compares what is still waiting. */
  public void finish(LeafQuery query) {
    if (pendingCount > 0) {
      comparePending(query);
    }
    postponed.drainTo(query.best(), scorer);
  }
}
