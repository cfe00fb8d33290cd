package io.github.jlann.store.internal.search;

import io.github.jlann.store.Filter;
import io.github.jlann.store.internal.read.StoreAccess;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What decides the order of a search's hits, and so must be the same for all of its pages. With no
 * vector, id or words, the entries are listed by id.
 *
 * @param likeId the entry whose vector is the query
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Criteria(
    float @Nullable [] vector,
    @Nullable String likeId,
    @Nullable String words,
    Filter filter,
    @Nullable String groupKey,
    double keywordWeight,
    float radius) {
  public boolean hasVector() {
    return vector != null || likeId != null;
  }

  public boolean isHybrid() {
    return hasVector() && words != null;
  }

  public boolean isListing() {
    return !hasVector() && words == null;
  }

  /** A hash of these criteria on one store, which is the same in every process. */
  int fingerprint(String storeId) {
    int filterHash = StoreAccess.get().fingerprint(filter);
    return Objects.hash(
        storeId,
        Arrays.hashCode(vector),
        likeId,
        words,
        filterHash,
        groupKey,
        keywordWeight,
        radius);
  }

  public Criteria withFilter(Filter other) {
    return new Criteria(vector, likeId, words, other, groupKey, keywordWeight, radius);
  }

  public Criteria withGroupKey(String other) {
    return new Criteria(vector, likeId, words, filter, other, keywordWeight, radius);
  }

  public Criteria withKeywordWeight(double other) {
    return new Criteria(vector, likeId, words, filter, groupKey, other, radius);
  }

  public Criteria withRadius(float other) {
    return new Criteria(vector, likeId, words, filter, groupKey, keywordWeight, other);
  }
}
