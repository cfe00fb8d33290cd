package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.query.internal.candidates.CodeWays;
import io.github.jlann.query.internal.candidates.ExactScan;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's buffers for a segment. It takes queries through a plan, and keeps nothing of them.
 */
public final class Searcher {
  /** Between searches it keeps lists of up to this many entries in all: about a megabyte. */
  private static final int MAX_IDLE_CAPACITY = 1 << 16;

  private final Segment segment;
  private final ReadAhead readAhead;
  private final Reranker reranker;
  private final ExactScan exactScan;
  private @Nullable CodeWays codeWays;

  public Searcher(Segment segment) {
    this.segment = segment;
    readAhead = new ReadAhead(segment.pager());
    reranker = new Reranker(segment, readAhead);
    exactScan = new ExactScan(segment, reranker, readAhead);
  }

  /** How many entries its lists have room for. */
  int capacity() {
    return codeWays == null ? 0 : codeWays.capacity();
  }

  /**
   * Follows each query's plan, which it may overwrite. Those that end in an exact scan share it.
   */
  Hits[] search(LeafQuery[] queries, Plan[] plans) {
    readAhead.start();
    List<LeafQuery> scanned = new ArrayList<>();
    for (Plan plan : plans) {
      if (!(plan instanceof Plan.Exact)) {
        codeWays().search(queries, plans);
        break;
      }
    }
    for (int i = 0; i < queries.length; i++) {
      if (plans[i] instanceof Plan.Exact) {
        scanned.add(queries[i]);
      }
    }
    if (!scanned.isEmpty()) {
      exactScan.searchAll(scanned);
    }
    Hits[] hits = new Hits[queries.length];
    long work = 0;
    for (int i = 0; i < queries.length; i++) {
      SearchStats stats =
          queries[i].meter().toStats(plans[i] instanceof Plan.Approximate, readAhead.missedCodes());
      hits[i] = queries[i].best().toHits(queries[i].base(), stats);
      work += stats.work();
    }
    readAhead.finish(work);
    if (capacity() > MAX_IDLE_CAPACITY) {
      codeWays = null;
    }
    return hits;
  }

  private CodeWays codeWays() {
    if (codeWays == null) {
      codeWays = new CodeWays(Objects.requireNonNull(segment.sketched()), reranker, readAhead);
    }
    return codeWays;
  }
}
