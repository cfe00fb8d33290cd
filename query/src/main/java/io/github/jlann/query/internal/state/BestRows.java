package io.github.jlann.query.internal.state;

import java.util.Arrays;

/**
 * The k rows of least score so far, lower row first among ties. A max-heap that grows on demand.
 */
public final class BestRows {
  /** Room for more rows than this is made only as they come. */
  private static final int FIRST_CAPACITY = 128;

  private final int k;
  private final double ceiling;
  private double[] scores;
  private int[] rows;
  private int size;
  private double limit;

  /** No score above {@code ceiling} will be kept. */
  public BestRows(int k, double ceiling) {
    this.k = k;
    this.ceiling = ceiling;
    scores = new double[Math.min(k, FIRST_CAPACITY)];
    rows = new int[scores.length];
    limit = ceiling;
  }

  /** Drops the rows, so that a search can start again. */
  public void clear() {
    size = 0;
    limit = ceiling;
  }

  public int k() {
    return k;
  }

  /** No row with a greater score can enter. */
  public double limit() {
    return limit;
  }

  public int vacancies() {
    return k - size;
  }

  public int size() {
    return size;
  }

  /** The rows, in no order. */
  public int[] rows() {
    return Arrays.copyOf(rows, size);
  }

  public void offer(double score, int row) {
    if (!(score <= limit)) {
      return;
    }
    if (size < k) {
      add(score, row);
    } else if (isWorse(0, score, row)) {
      sink(score, row, size);
    }
    if (size == k) {
      limit = scores[0];
    }
  }

  /** The score that would have this rank, from 0, if the search ended now. */
  public double scoreAtRank(int rank) {
    double[] sorted = Arrays.copyOf(scores, size);
    Arrays.sort(sorted);
    return sorted[rank];
  }

  /** Ends the heap, and gives its rows as the documents from {@code base} on. */
  public Hits toHits(int base, SearchStats stats) {
    for (int end = size - 1; end > 0; end--) {
      double score = scores[end];
      int row = rows[end];
      move(0, end);
      sink(score, row, end);
    }
    for (int rank = 0; rank < size; rank++) {
      rows[rank] += base;
    }
    return size == rows.length
        ? new Hits(rows, scores, stats)
        : new Hits(rows(), Arrays.copyOf(scores, size), stats);
  }

  private void add(double score, int row) {
    if (size == rows.length) {
      int capacity = (int) Math.min(k, 2L * size);
      scores = Arrays.copyOf(scores, capacity);
      rows = Arrays.copyOf(rows, capacity);
    }
    int at = size++;
    for (; at > 0 && !isWorse((at - 1) / 2, score, row); at = (at - 1) / 2) {
      move((at - 1) / 2, at);
    }
    scores[at] = score;
    rows[at] = row;
  }

  /** Replaces the root of the heap's first {@code length} entries. */
  private void sink(double score, int row, int length) {
    int at = 0;
    while (at < length / 2) {
      int child = 2 * at + 1;
      if (child + 1 < length && isWorse(child + 1, scores[child], rows[child])) {
        child++;
      }
      if (!isWorse(child, score, row)) {
        break;
      }
      move(child, at);
      at = child;
    }
    scores[at] = score;
    rows[at] = row;
  }

  private boolean isWorse(int at, double score, int row) {
    return scores[at] > score || (scores[at] == score && rows[at] > row);
  }

  private void move(int from, int to) {
    scores[to] = scores[from];
    rows[to] = rows[from];
  }
}
