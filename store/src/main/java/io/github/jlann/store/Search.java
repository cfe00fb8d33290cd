package io.github.jlann.store;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.store.internal.read.SearchOptions;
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

  private static Search of(float @Nullable [] vector, @Nullable String words, int k) {
    return new Search(
        new SearchOptions(
            vector,
            words,
            Request.checkK(k),
            Accuracy.DEFAULT,
            Filter.all(),
            null,
            DEFAULT_KEYWORD_WEIGHT,
            Float.POSITIVE_INFINITY,
            Long.MAX_VALUE));
  }

  /** The k entries that are nearest to a vector. */
  public static Search nearest(float[] vector, int k) {
    return of(Objects.requireNonNull(vector, "vector"), null, k);
  }

  /** The k entries whose texts match some words best, by BM25. The ranking is exact. */
  public static Search keywords(String words, int k) {
    return of(null, Objects.requireNonNull(words, "words"), k);
  }

  /** The k best entries of both rankings, fused by reciprocal rank; see {@link Hit#score}. */
  public static Search hybrid(float[] vector, String words, int k) {
    return of(Objects.requireNonNull(vector, "vector"), Objects.requireNonNull(words, "words"), k);
  }

  /** This search with another accuracy for its vector than an audited recall of 0.95. */
  public Search withAccuracy(Accuracy accuracy) {
    return new Search(options.withAccuracy(Objects.requireNonNull(accuracy, "accuracy")));
  }

  /** This search among the entries that pass a filter. */
  public Search withFilter(Filter filter) {
    return new Search(options.withFilter(Objects.requireNonNull(filter, "filter")));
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
    if (options.vector() == null) {
      throw new IllegalStateException("a search by keywords alone has no radius");
    }
    return new Search(options.withRadius(Request.checkRadius(radius)));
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
   */
  public Search withGroupBy(String key) {
    return new Search(options.withGroupKey(Objects.requireNonNull(key, "key")));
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
    if (options.vector() == null || options.words() == null) {
      throw new IllegalStateException("only a hybrid search has a keyword weight");
    }
    return new Search(options.withKeywordWeight(weight));
  }
}
