package io.github.jlann.store.internal.read;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;
import java.util.List;

/**
 * A document that a search has found, and why.
 *
 * @param distance NaN where it is not known
 * @param score what the ranking is by, greatest first
 * @param vectorRank from 1 in a hybrid search, or else 0
 * @param keywordRank the same for the keywords
 */
public record Match(
    int doc, float distance, double score, int vectorRank, int keywordRank, float keywordScore) {
  /** The matches of a search by vector. */
  public static List<Match> allOf(Hits found, Geometry geometry) {
    Match[] matches = new Match[found.size()];
    for (int i = 0; i < matches.length; i++) {
      float distance = geometry.distanceOf(found.scores()[i]);
      matches[i] = new Match(found.docs()[i], distance, 0 - distance, 0, 0, 0);
    }
    return Arrays.asList(matches);
  }

  public static Match withKeywords(int doc, float bm25) {
    return new Match(doc, Float.NaN, bm25, 0, 0, bm25);
  }

  public Match at(float known) {
    return new Match(doc, known, score, vectorRank, keywordRank, keywordScore);
  }
}
