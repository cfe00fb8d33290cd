package io.github.jlann.store;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.store.internal.search.Criteria;
import io.github.jlann.store.internal.search.Cursor;
import io.github.jlann.store.internal.search.Mmr;
import io.github.jlann.store.internal.search.SearchOptions;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What {@link VectorStore#search(Search)} is to find. Immutable, but for the vector, which is not
 * copied.
 *
 * {@snippet :
 * List<Hit> hits =
 *     store.search(
 *         Search.hybrid(vector, "error E4711", 5)
 *             .withFilter(Filter.equalTo("roles", "staff"))
 *             .withGroupBy("file"));
 * }
 *
 * <p>Words are plain text of any length, and never query syntax. They are analysed as the entries'
 * texts were, and an entry matches if it has any of them.
 */
public final class Search {
  /** The weight of the keywords in a hybrid search, unless another is set. */
  public static final double DEFAULT_KEYWORD_WEIGHT = 0.5;

  final SearchOptions options;

  private Search(SearchOptions options) {
    this.options = options;
  }

  private static Search of(
      float @Nullable [] vector, @Nullable String likeId, @Nullable String words, int k) {
    Criteria criteria =
        new Criteria(
            vector,
            likeId,
            words,
            Filter.all(),
            null,
            DEFAULT_KEYWORD_WEIGHT,
            Float.POSITIVE_INFINITY);
    return new Search(new SearchOptions(criteria, Request.checkK(k)));
  }

  private Search with(Criteria criteria) {
    return new Search(options.with(criteria));
  }

  /** The k entries that are nearest to a vector. */
  public static Search nearest(float[] vector, int k) {
    return of(Objects.requireNonNull(vector, "vector"), null, null, k);
  }

  /**
   * The k entries that are nearest to the one with an id, which is left out. It need not pass the
   * filter. If there is none, the search throws an {@link IllegalArgumentException}.
   */
  public static Search like(String id, int k) {
    return of(null, Objects.requireNonNull(id, "id"), null, k);
  }

  /** The k entries whose texts match some words best, by BM25. The ranking is exact. */
  public static Search keywords(String words, int k) {
    return of(null, null, Objects.requireNonNull(words, "words"), k);
  }

  /** The k best entries of both rankings, fused by reciprocal rank; see {@link Hit#score}. */
  public static Search hybrid(float[] vector, String words, int k) {
    return of(
        Objects.requireNonNull(vector, "vector"), null, Objects.requireNonNull(words, "words"), k);
  }

  /** The first entries in the order of their ids, by code point. They have no distance or score. */
  public static Search listing(int limit) {
    return of(null, null, null, limit);
  }

  /** This search with another accuracy for its vector than an audited recall of 0.95. */
  public Search withAccuracy(Accuracy accuracy) {
    return new Search(options.with(Objects.requireNonNull(accuracy, "accuracy")));
  }

  /** This search among the entries that pass a filter. */
  public Search withFilter(Filter filter) {
    return with(options.criteria().withFilter(Objects.requireNonNull(filter, "filter")));
  }

  /**
   * This search among the entries whose reported distance is at most a radius, so it may find fewer
   * than k. In a hybrid search it limits the ranking by vector, and keywords can still bring
   * farther entries.
   *
   * @throws IllegalArgumentException if the radius is NaN
   * @throws IllegalStateException if the search has no vector
   */
  public Search withRadius(double radius) {
    if (!options.criteria().hasVector()) {
      throw new IllegalStateException("a search without a vector has no radius");
    }
    return with(options.criteria().withRadius(Request.checkRadius(radius)));
  }

  /**
   * This search with a limit on its time. Soon after that, it ends with the hits that it has so
   * far, which then keep no promise of accuracy; {@link SearchResult#timedOut} tells. Evaluating
   * the filter and reading the hits are not cut short. An audit of the search counts towards its
   * time.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public Search withTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("the timeout must not be negative, but is " + timeout);
    }
    return new Search(options.withTimeoutNanos(TimeUnit.NANOSECONDS.convert(timeout)));
  }

  /**
   * This search for the best entry of each of the k best groups. Entries form a group if their
   * values for a metadata key are equal, as {@link Filter#equalTo} has it. An entry without a value
   * is a group of its own. With lists, no two hits share an element.
   *
   * @throws IllegalStateException if the search is a listing
   */
  public Search withGroupBy(String key) {
    checkRanked("groups");
    return with(options.criteria().withGroupKey(Objects.requireNonNull(key, "key")));
  }

  /**
   * This hybrid search with another weight for its keywords. The vector has the rest of 1, and a
   * side without weight is not searched.
   *
   * @throws IllegalArgumentException unless the weight is from 0 to 1
   * @throws IllegalStateException if the search is not hybrid
   */
  public Search withKeywordWeight(double weight) {
    if (!(weight >= 0 && weight <= 1)) {
      throw new IllegalArgumentException("the keyword weight must be from 0 to 1, not " + weight);
    }
    if (!options.criteria().isHybrid()) {
      throw new IllegalStateException("only a hybrid search has a keyword weight");
    }
    return with(options.criteria().withKeywordWeight(weight));
  }

  /**
   * This search for diverse hits, by maximal marginal relevance. The first hit is the best one.
   * Each next one is picked for being both relevant and far from those before it, so the hits are
   * not in the order of their scores. Each page is picked on its own.
   *
   * @param relevanceWeight from 0 for diversity alone to 1 for the plain order; 0.5 is usual
   * @param candidates how many of the best hits to pick from: at least k, and at most 10,000
   * @throws IllegalStateException if the search is a listing
   */
  public Search withMmr(double relevanceWeight, int candidates) {
    checkRanked("diversity");
    if (!(relevanceWeight >= 0 && relevanceWeight <= 1)) {
      throw new IllegalArgumentException(
          "the weight of relevance must be from 0 to 1, not " + relevanceWeight);
    }
    if (candidates < options.k() || candidates > Mmr.MAX_CANDIDATES) {
      throw new IllegalArgumentException(
          "the candidates must be from k = "
              + options.k()
              + " to "
              + Mmr.MAX_CANDIDATES
              + ", not "
              + candidates);
    }
    return new Search(options.with(new Mmr(relevanceWeight, candidates)));
  }

  private void checkRanked(String option) {
    if (options.criteria().isListing()) {
      throw new IllegalStateException("a listing has no " + option);
    }
  }

  /** This search with each hit's {@linkplain Hit#vector vector}. */
  public Search withVectors() {
    return new Search(options.withVectors());
  }

  /**
   * This search for the page after the one that gave a {@linkplain SearchResult#nextCursor cursor}.
   * Pages repeat no entry or group, and together have the accuracy of one search for all of them.
   * The cursor holds no resources, and works in any process.
   *
   * <p>Each page sees the store as it is then. Past the first 100 hits, a ranking can repeat or
   * skip a hit if writes have moved it by more than 32 places since the last page.
   *
   * @throws IllegalArgumentException if the cursor is damaged. The search throws the same if it has
   *     another store, query, filter, group key, radius or keyword weight than the cursor's
   */
  public Search withCursor(String cursor) {
    return new Search(options.with(Cursor.parse(cursor)));
  }
}
