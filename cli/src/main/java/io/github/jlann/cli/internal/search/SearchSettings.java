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
 */
public record SearchSettings(
    @Nullable Integer k,
    @Nullable Double radius,
    Accuracy accuracy,
    Filter filter,
    @Nullable Double keywordWeight,
    @Nullable String groupKey) {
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
  }

  /** These settings with another k, and only for entries that also pass another filter. */
  SearchSettings with(@Nullable Integer most, @Nullable Filter also) {
    return new SearchSettings(
        most,
        radius,
        accuracy,
        also == null ? filter : Filter.and(filter, also),
        keywordWeight,
        groupKey);
  }

  /**
   * Whether each query only asks for its k nearest, which a store finds faster for many at once.
   */
  boolean isPlain() {
    return k != null && keywordWeight == null && groupKey == null;
  }

  List<Hit> answer(Query query, VectorStore store) throws IOException {
    if (k == null) {
      return store.searchWithin(query.vector(), Objects.requireNonNull(radius), accuracy, filter);
    }
    return store.search(toSearch(query, k));
  }

  private Search toSearch(Query query, int most) {
    String words = Objects.requireNonNullElse(query.words(), "");
    Search search;
    if (keywordWeight == null) {
      search = Search.nearest(query.vector(), most);
    } else if (query.vector().length == 0) {
      search = Search.keywords(words, most);
    } else {
      search = Search.hybrid(query.vector(), words, most).withKeywordWeight(keywordWeight);
    }
    search = search.withAccuracy(accuracy).withFilter(filter);
    search = radius == null ? search : search.withRadius(radius);
    return groupKey == null ? search : search.withGroupBy(groupKey);
  }
}
