package io.github.jlann.store.internal.read;

import io.github.jlann.query.Accuracy;
import io.github.jlann.store.Filter;
import org.jspecify.annotations.Nullable;

/**
 * The checked options of a public {@code Search}. It has a vector, words or both.
 *
 * @param timeoutNanos {@link Long#MAX_VALUE} for none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SearchOptions(
    float @Nullable [] vector,
    @Nullable String words,
    int k,
    Accuracy accuracy,
    Filter filter,
    @Nullable String groupKey,
    double keywordWeight,
    float radius,
    long timeoutNanos) {
  public SearchOptions withAccuracy(Accuracy other) {
    return new SearchOptions(
        vector, words, k, other, filter, groupKey, keywordWeight, radius, timeoutNanos);
  }

  public SearchOptions withFilter(Filter other) {
    return new SearchOptions(
        vector, words, k, accuracy, other, groupKey, keywordWeight, radius, timeoutNanos);
  }

  public SearchOptions withGroupKey(String other) {
    return new SearchOptions(
        vector, words, k, accuracy, filter, other, keywordWeight, radius, timeoutNanos);
  }

  public SearchOptions withKeywordWeight(double other) {
    return new SearchOptions(
        vector, words, k, accuracy, filter, groupKey, other, radius, timeoutNanos);
  }

  public SearchOptions withRadius(float other) {
    return new SearchOptions(
        vector, words, k, accuracy, filter, groupKey, keywordWeight, other, timeoutNanos);
  }

  public SearchOptions withTimeoutNanos(long other) {
    return new SearchOptions(
        vector, words, k, accuracy, filter, groupKey, keywordWeight, radius, other);
  }
}
