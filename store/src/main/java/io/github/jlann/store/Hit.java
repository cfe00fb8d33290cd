package io.github.jlann.store;

import io.github.jlann.query.Metric;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.read.Match;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** An entry that a search has found. */
public final class Hit {
  private final String id;
  private final Payload payload;
  private final Match match;
  private final float @Nullable [] vector;

  Hit(String id, Payload payload, Match match, float @Nullable [] vector) {
    this.id = id;
    this.payload = payload;
    this.match = match;
    this.vector = vector;
  }

  /** The entry's id. */
  public String id() {
    return id;
  }

  /**
   * The exact distance from the query under the store's {@link Metric}; NaN in a search by keywords
   * alone, and in a listing.
   */
  public float distance() {
    return match.distance();
  }

  /**
   * What hits are ordered by, greatest first: minus the distance, BM25, or in a hybrid search the
   * sum of what both sides contributed. A side with weight w contributes w * 6 / (5 + rank), or
   * nothing if it has not ranked the entry. So the first of both rankings scores 1.
   */
  public double score() {
    return match.score();
  }

  /** In a hybrid search, the entry's rank by distance, from 1, if it is among the nearest. */
  public OptionalInt vectorRank() {
    return rankOf(match.vectorRank());
  }

  /** In a hybrid search, the entry's rank by keywords, from 1, if it is among the best. */
  public OptionalInt keywordRank() {
    return rankOf(match.keywordRank());
  }

  private static OptionalInt rankOf(int rank) {
    return rank == 0 ? OptionalInt.empty() : OptionalInt.of(rank);
  }

  /** The BM25 score of the entry's text, or 0 if keywords have not ranked it. */
  public float keywordScore() {
    return match.keywordScore();
  }

  /** The entry's metadata, unmodifiable. */
  public Map<String, Object> metadata() {
    return payload.metadata();
  }

  /** The entry's text, if it has one. */
  public Optional<String> text() {
    return Optional.ofNullable(payload.text());
  }

  /** The entry's vector as it is stored, if the search was {@link Search#withVectors}. */
  public Optional<float[]> vector() {
    return Optional.ofNullable(vector);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hit that
        && id.equals(that.id)
        && Float.compare(distance(), that.distance()) == 0
        && Double.compare(score(), that.score()) == 0
        && payload.equals(that.payload);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, distance(), score(), payload);
  }

  @Override
  public String toString() {
    return Float.isNaN(distance()) ? id + " scoring " + keywordScore() : id + " at " + distance();
  }
}
