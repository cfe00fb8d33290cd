package io.github.jlann.store.internal.search;

import io.github.jlann.query.Accuracy;
import org.jspecify.annotations.Nullable;

/**
 * The checked options of a public {@code Search}.
 *
 * @param timeoutNanos {@link Long#MAX_VALUE} for none
 * @param cursor null for the first page
 * @param vectors whether the hits carry theirs
 */
public record SearchOptions(
    Criteria criteria,
    int k,
    Accuracy accuracy,
    long timeoutNanos,
    @Nullable Cursor cursor,
    @Nullable Mmr mmr,
    boolean vectors) {
  public SearchOptions(Criteria criteria, int k) {
    this(criteria, k, Accuracy.DEFAULT, Long.MAX_VALUE, null, null, false);
  }

  public SearchOptions with(Criteria other) {
    return new SearchOptions(other, k, accuracy, timeoutNanos, cursor, mmr, vectors);
  }

  public SearchOptions with(Accuracy other) {
    return new SearchOptions(criteria, k, other, timeoutNanos, cursor, mmr, vectors);
  }

  public SearchOptions with(Cursor other) {
    return new SearchOptions(criteria, k, accuracy, timeoutNanos, other, mmr, vectors);
  }

  public SearchOptions with(Mmr other) {
    return new SearchOptions(criteria, k, accuracy, timeoutNanos, cursor, other, vectors);
  }

  public SearchOptions withTimeoutNanos(long other) {
    return new SearchOptions(criteria, k, accuracy, other, cursor, mmr, vectors);
  }

  public SearchOptions withVectors() {
    return new SearchOptions(criteria, k, accuracy, timeoutNanos, cursor, mmr, true);
  }
}
