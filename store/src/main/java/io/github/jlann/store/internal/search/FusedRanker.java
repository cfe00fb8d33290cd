package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reciprocal rank fusion (Cormack, Clarke and Büttcher, 2009) of a ranking by vector and one by
 * keywords. It is weighted, and scaled so that the first of both rankings scores 1.
 */
final class FusedRanker implements Ranker {
  /**
   * Added to each rank. With the usual 60, entries that are middling on both sides crowd out the
   * best of one side; docs/hybrid-search.md has the figures.
   */
  private static final int RANK_CONSTANT = 5;

  /** Each side ranks at least this many entries. */
  private static final int MIN_DEPTH = 50;

  private final Ranker byVector;
  private final KeywordRanker byKeywords;
  private final KeywordTies ties;
  private final double keywordWeight;

  /** A search for groups asks again for the entries that are left, whose ranks count on. */
  private int ranksTaken;

  FusedRanker(Ranker byVector, KeywordRanker byKeywords, KeywordTies ties, double keywordWeight) {
    this.byVector = byVector;
    this.byKeywords = byKeywords;
    this.ties = ties;
    this.keywordWeight = keywordWeight;
  }

  /** Returns all that either side has ranked. */
  @Override
  public List<Match> top(List<View.Part> parts, int k) throws IOException {
    int depth = Math.max(k, MIN_DEPTH);
    List<Match> near = keywordWeight < 1 ? byVector.top(parts, depth) : List.of();
    List<Match> matching =
        keywordWeight > 0 ? ties.order(byKeywords.collect(parts, depth, true), near) : List.of();
    // The order of insertion settles ties, in favour of the vector.
    Map<Integer, Match> fused = new LinkedHashMap<>();
    int rank = ranksTaken;
    for (Match match : near) {
      fused.put(match.doc(), fuse(match, ++rank, 0, 0));
    }
    rank = ranksTaken;
    for (Match match : matching) {
      Match known = fused.getOrDefault(match.doc(), match);
      fused.put(match.doc(), fuse(known, known.vectorRank(), ++rank, match.keywordScore()));
    }
    ranksTaken += Math.max(near.size(), matching.size());
    return fused.values().stream()
        .sorted(Comparator.comparingDouble(Match::score).reversed())
        .toList();
  }

  private Match fuse(Match match, int vectorRank, int keywordRank, float keywordScore) {
    double score = (1 - keywordWeight) * share(vectorRank) + keywordWeight * share(keywordRank);
    return new Match(match.doc(), match.distance(), score, vectorRank, keywordRank, keywordScore);
  }

  private static double share(int rank) {
    return rank == 0 ? 0 : (RANK_CONSTANT + 1.0) / (RANK_CONSTANT + (double) rank);
  }
}
