package io.github.jlann.cli.internal.search;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.Search;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the flags of {@code search} ask of every query.
 *
 * @param k the most hits for a query, or null for all within the radius
 * @param radius the greatest distance, or null for any
 * @param keywordWeight that of the queries' words, or null if they are not searched for
 * @param groupKey the metadata key to group by, if any
 * @param diversity the weight of the distance between hits against their relevance
 */
public record SearchSettings(
    @Nullable Integer k,
    @Nullable Double radius,
    Accuracy accuracy,
    Filter filter,
    @Nullable Double keywordWeight,
    @Nullable String groupKey,
    double diversity) {
  /** Diverse hits are picked from five times as many, as in LangChain, up to the store's limit. */
  private static final int CANDIDATES_PER_HIT = 5, MAX_CANDIDATES = 10_000;

  public SearchSettings {
    if (k == null && radius == null) {
      throw new IllegalArgumentException("a search needs k or a radius");
    }
    if (k != null) {
      Request.checkK(k);
    }
    if (radius != null) {
      Request.checkRadius(radius);
    }
    if (keywordWeight != null && radius != null) {
      throw new IllegalArgumentException("--radius cannot go with --keywords-column");
    }
    if (keywordWeight != null && !(keywordWeight >= 0 && keywordWeight <= 1)) {
      throw new IllegalArgumentException("--keyword-weight must be from 0 to 1");
    }
    if (groupKey != null && k == null) {
      throw new IllegalArgumentException("--group-by with --radius needs -k");
    }
    if (!(diversity >= 0 && diversity <= 1)) {
      throw new IllegalArgumentException("--diversity must be from 0 to 1");
    }
    if (diversity > 0 && (k == null || k > MAX_CANDIDATES)) {
      throw new IllegalArgumentException("--diversity needs a -k of at most " + MAX_CANDIDATES);
    }
  }

  /** These settings with another k, and only for entries that also pass another filter. */
  SearchSettings with(@Nullable Integer most, @Nullable Filter also) {
    return new SearchSettings(
        most,
        radius,
        accuracy,
        also == null ? filter : Filter.and(filter, also),
        keywordWeight,
        groupKey,
        diversity);
  }

  /**
   * Whether each query only asks for its k nearest, which a store finds faster for many at once.
   */
  boolean isPlain() {
    return k != null && keywordWeight == null && groupKey == null && diversity == 0;
  }

  List<Hit> answer(Query query, VectorStore store) throws IOException {
    if (k == null && query.like() == null) {
      return store.searchWithin(query.vector(), Objects.requireNonNull(radius), accuracy, filter);
    }
    return store.search(toSearch(query));
  }

  Search toSearch(Query query) {
    int most = Objects.requireNonNullElse(k, Integer.MAX_VALUE);
    Search search = ranking(query, most).withAccuracy(accuracy).withFilter(filter);
    search = radius == null ? search : search.withRadius(radius);
    search = groupKey == null ? search : search.withGroupBy(groupKey);
    return diversity == 0
        ? search
        : search.withMmr(1 - diversity, Math.min(CANDIDATES_PER_HIT * most, MAX_CANDIDATES));
  }

  private Search ranking(Query query, int most) {
    if (query.like() != null) {
      return Search.like(query.like(), most);
    }
    if (keywordWeight == null) {
      return Search.nearest(query.vector(), most);
    }
    String words = Objects.requireNonNullElse(query.words(), "");
    return query.vector().length == 0
        ? Search.keywords(words, most)
        : Search.hybrid(query.vector(), words, most).withKeywordWeight(keywordWeight);
  }
}
