package io.github.jlann.query.internal;

import io.github.jlann.index.internal.FloatRows;
import io.github.jlann.index.internal.Geometry;
import io.github.jlann.index.internal.RawRows;
import io.github.jlann.index.internal.Segment;

/** One query's exact results so far, and what they have cost. Reused by one thread. */
public final class Ranking {
  /** No row is left out. */
  public static final int NO_ROW = -1;

  /** Rows are fetched together up to this size; more would be fetched on too old a limit. */
  private static final int BATCH_BYTES = 16 << 10;

  private final Geometry geometry;
  private final RawRows raw;
  private final Prefetcher prefetcher = new Prefetcher();
  private final int[] pending = new int[Prefetcher.BATCH];
  private final int batch;
  private int pendingCount;
  private final ExactScorer scorer;
  private final BestRows best = new BestRows();
  private RowSet filter = RowSet.ALL;
  private int excluded;
  private double ceiling;
  private int cellsVisited;
  private long codesScanned;
  private long rowsReranked;

  Ranking(Segment segment) {
    geometry = segment.geometry();
    raw = segment.raw();
    batch = Math.clamp(BATCH_BYTES / Math.max(1, raw.rowBytes()), 2, Prefetcher.BATCH);
    scorer = new ExactScorer(segment.geometry(), segment.raw());
  }

  void start(float[] query, int k, float radius, RowSet filter, int excluded) {
    this.filter = filter;
    this.excluded = excluded;
    scorer.setQuery(query);
    ceiling = scorer.scoreOf(radius);
    best.reset(k, ceiling);
    cellsVisited = 0;
    codesScanned = 0;
    rowsReranked = 0;
  }

  /** Keeps out rows whose score is above this. To be called before any is scored. */
  void cap(double score) {
    ceiling = Math.min(ceiling, score);
    forget();
  }

  /** Drops the results, so that the search can start again. */
  void forget() {
    best.reset(best.size() + best.vacancies(), ceiling);
  }

  boolean admits(int row) {
    return row != excluded && filter.contains(row);
  }

  /** About how many rows are admitted. */
  int admitted() {
    return Math.min(raw.count(), filter.size());
  }

  void countScan(int codes) {
    cellsVisited++;
    codesScanned += codes;
  }

  /** Scores a row that has not been scored yet, once there are enough to fetch together. */
  void rerankSoon(int row) {
    pending[pendingCount++] = row;
    if (pendingCount
        >= (best.vacancies() > 0 ? Math.min(best.vacancies(), pending.length) : batch)) {
      rerankPending();
    }
  }

  void rerankPending() {
    if (raw instanceof FloatRows rows) {
      for (int i = 0; i < pendingCount; i++) {
        prefetcher.add(rows.at(pending[i]));
      }
      prefetcher.fetch(rows.memory(), rows.rowBytes());
    }
    for (int i = 0; i < pendingCount; i++) {
      rerank(pending[i]);
    }
    pendingCount = 0;
  }

  /** Scores every admitted row in a range. */
  void rerankAll(int from, int to) {
    boolean scattered = admitted() < raw.count();
    for (int row = filter.next(from); row < to; row = filter.next(row + 1)) {
      if (row != excluded && scattered) {
        rerankSoon(row);
      } else if (row != excluded) {
        rerank(row);
      }
    }
    rerankPending();
  }

  private void rerank(int row) {
    rowsReranked++;
    best.offer(scorer.score(row), row);
  }

  /** No row with a greater score can be a result. */
  double limit() {
    return best.limit();
  }

  void finish() {
    best.sort();
    filter = RowSet.ALL; // A pooled searcher must not keep the caller's filter alive.
  }

  /** The number of results. */
  public int size() {
    return best.size();
  }

  /** The row of a result; they are nearest first once the search has ended. */
  public int row(int rank) {
    return best.row(rank);
  }

  /** A number that orders results as the distance does, at full precision. */
  public double score(int rank) {
    return best.score(rank);
  }

  double[] scores() {
    double[] scores = new double[size()];
    for (int rank = 0; rank < scores.length; rank++) {
      scores[rank] = best.score(rank);
    }
    return scores;
  }

  /** Copies the results out. */
  public Hits toHits() {
    return best.toHits(geometry, cellsVisited, codesScanned, rowsReranked);
  }

  public long codesScanned() {
    return codesScanned;
  }

  public long rowsReranked() {
    return rowsReranked;
  }
}
