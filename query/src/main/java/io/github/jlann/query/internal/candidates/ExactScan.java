package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.List;

/** Compares queries with every row that they admit. */
public final class ExactScan implements Way<Plan.Exact> {
  /** The values that are shown to every query of a batch in turn: a part of a core's own cache. */
  private static final int STEP_VALUES = 1 << 16;

  /** Fewer values stay in a cache from one query to the next anyway. */
  private static final int MIN_SHARED_VALUES = 16 * STEP_VALUES;

  private static final int ROWS_PER_POLL = 16;

  private final Segment segment;
  private final Reranker reranker;
  private final ReadAhead readAhead;

  public ExactScan(Segment segment, Reranker reranker, ReadAhead readAhead) {
    this.segment = segment;
    this.reranker = reranker;
    this.readAhead = readAhead;
  }

  @Override
  public boolean search(LeafQuery query, Plan.Exact plan) {
    scan(List.of(query));
    return true;
  }

  /** Searches for queries that admit the same rows, and reads each row once for all of them. */
  public void searchAll(List<LeafQuery> queries) {
    if ((long) queries.getFirst().rows().estimatedSize() * segment.raw().dimension()
        >= MIN_SHARED_VALUES) {
      scan(queries);
    } else {
      queries.forEach(query -> search(query, Plan.EXACT));
    }
  }

  private void scan(List<LeafQuery> queries) {
    Reranker[] rerankers = new Reranker[queries.size()];
    for (int i = 0; i < rerankers.length; i++) {
      rerankers[i] = i == 0 ? reranker : new Reranker(segment, readAhead);
      rerankers[i].startUnordered(queries.get(i));
    }
    RawRows raw = segment.raw();
    AdmittedRows rows = queries.getFirst().rows();
    int step = STEP_VALUES / Math.max(1, raw.dimension());
    for (int first = rows.next(0); first < raw.count() && !areStopped(queries); ) {
      int end = first + Math.min(step, raw.count() - first);
      readAhead.scanTo(raw, rows, first, end);
      for (int i = 0; i < rerankers.length; i++) {
        compare(queries.get(i), rerankers[i], first, end);
      }
      first = rows.next(end);
    }
    for (int i = 0; i < rerankers.length; i++) {
      rerankers[i].finish(queries.get(i));
    }
  }

  private static boolean areStopped(List<LeafQuery> queries) {
    return queries.getFirst().isStopped() && queries.stream().allMatch(LeafQuery::isStopped);
  }

  private static void compare(LeafQuery query, Reranker reranker, int first, int end) {
    for (int row = first; row < end && !query.isStopped(); row = query.rows().next(row + 1)) {
      if (query.excludes(row)) {
        continue;
      }
      if (query.filtered()) {
        reranker.compareSoon(query, row);
      } else {
        reranker.compare(query, row);
        if (query.meter().rows() % ROWS_PER_POLL == 0) {
          query.meter().poll();
        }
      }
    }
  }
}
