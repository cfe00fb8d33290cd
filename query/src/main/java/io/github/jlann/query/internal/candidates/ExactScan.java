package io.github.jlann.query.internal.candidates;

import io.github.jlann.embed.internal.product.ProductScreen.Score;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.RowSet;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Compares queries with every row that they admit. */
public final class ExactScan {
  /** The values that are shown to every query of a batch in turn: a part of a core's own cache. */
  private static final int STEP_VALUES = 1 << 16;

  /** Fewer values stay in a cache from one query to the next anyway. */
  private static final int MIN_SHARED_VALUES = 16 * STEP_VALUES;

  /** Each of the queries that share a scan has buffers of its own, which should stay cached. */
  private static final int MAX_SHARING_QUERIES = 16;

  /** For fewer queries or rows, packing them for a matrix product costs more than it saves. */
  private static final int MIN_PRODUCT_QUERIES = 10, MIN_PRODUCT_ROWS = 128;

  /** A matrix product takes a query past at least this many rows in the time of comparing one. */
  private static final int PRODUCT_GAIN = 5;

  private static final int ROWS_PER_POLL = 16;

  private final Segment segment;
  private final Reranker reranker;
  private final ReadAhead readAhead;

  public ExactScan(Segment segment, Reranker reranker, ReadAhead readAhead) {
    this.segment = segment;
    this.reranker = reranker;
    this.readAhead = readAhead;
  }

  /** Searches for any queries, and reads each row once for all those that admit the same rows. */
  public void searchAll(List<LeafQuery> queries) {
    if (queries.size() == 1) {
      scan(queries);
      return;
    }
    IdentityHashMap<AdmittedRows, List<LeafQuery>> byRows = new IdentityHashMap<>();
    for (LeafQuery query : queries) {
      byRows.computeIfAbsent(query.rows(), rows -> new ArrayList<>()).add(query);
    }
    // Queries with filters of their own can still share a product over all rows.
    int rowCount = segment.raw().count();
    List<LeafQuery> broad = new ArrayList<>();
    byRows.forEach(
        (rows, alike) -> {
          if (alike.size() < MIN_PRODUCT_QUERIES
              && rows.estimatedSize() > rowCount / PRODUCT_GAIN
              && byRows.size() > 1) {
            broad.addAll(alike);
          } else if (!scanByProduct(alike, rows)) {
            scanAlike(alike);
          }
        });
    if (!scanByProduct(broad, RowSet.all(rowCount))) {
      broad.forEach(query -> scan(List.of(query)));
    }
  }

  /** Returns false, with nothing done, where a matrix product cannot help. */
  private boolean scanByProduct(List<LeafQuery> queries, AdmittedRows rows) {
    Score score = segment.geometry().productScore();
    if (score == null
        || queries.size() < MIN_PRODUCT_QUERIES
        || rows.estimatedSize() < MIN_PRODUCT_ROWS
        || (queries.getFirst().k() > rows.estimatedSize() / PRODUCT_GAIN
            && queries.getFirst().limit() == Double.POSITIVE_INFINITY)) {
      return false;
    }
    new ProductScan(segment, score, queries, rows).run(readAhead);
    return true;
  }

  private void scanAlike(List<LeafQuery> queries) {
    if ((long) queries.getFirst().rows().estimatedSize() * segment.raw().dimension()
        >= MIN_SHARED_VALUES) {
      for (int from = 0; from < queries.size(); from += MAX_SHARING_QUERIES) {
        scan(queries.subList(from, Math.min(queries.size(), from + MAX_SHARING_QUERIES)));
      }
    } else {
      queries.forEach(query -> scan(List.of(query)));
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
