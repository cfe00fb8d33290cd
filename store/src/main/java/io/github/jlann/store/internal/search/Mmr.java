package io.github.jlann.store.internal.search;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Maximal marginal relevance (Carbonell and Goldstein, 1998). After the first candidate, each pick
 * is the one with the greatest
 *
 * <pre>weight * relevance + (1 - weight) * distance to the nearest earlier pick</pre>
 *
 * By vector, relevance is minus the distance from the query. A score from keywords has no unit in
 * common with a distance, so it counts as a share of the best score, against the cosine distance.
 */
public record Mmr(double relevanceWeight, int candidates) {
  /** The vectors of all candidates are on the heap, and each pick is compared with them all. */
  public static final int MAX_CANDIDATES = 10_000;

  private static final class Candidate {
    final Match match;
    final float[] vector;
    double apart = Double.POSITIVE_INFINITY;

    Candidate(Match match, float[] vector) {
      this.match = match;
      this.vector = vector;
    }
  }

  List<Match> pick(View view, List<Match> ranked, int k, boolean hasKeywords) throws IOException {
    Geometry geometry = hasKeywords ? Geometry.COSINE : view.state().geometry();
    double unit = hasKeywords ? ranked.stream().mapToDouble(Match::score).max().orElse(1) : 1;
    List<Candidate> left = new ArrayList<>();
    for (Match match : ranked) {
      left.add(new Candidate(match, view.vectorOf(match.doc())));
    }
    List<Match> picks = new ArrayList<>();
    for (int next = 0; picks.size() < k && !left.isEmpty(); next = bestOf(left, unit)) {
      Candidate pick = left.remove(next);
      picks.add(pick.match);
      for (Candidate other : left) {
        other.apart = Math.min(other.apart, distance(geometry, pick.vector, other.vector));
      }
    }
    return picks;
  }

  private int bestOf(List<Candidate> left, double unit) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < left.size(); i++) {
      Candidate candidate = left.get(i);
      double gain =
          relevanceWeight * candidate.match.score() / unit
              + (1 - relevanceWeight) * candidate.apart;
      if (gain > most) {
        most = gain;
        best = i;
      }
    }
    return best;
  }

  private static double distance(Geometry geometry, float[] a, float[] b) {
    double product = 0, squaresOfA = 0, squaresOfB = 0, squaredGaps = 0, gaps = 0;
    for (int i = 0; i < a.length; i++) {
      double x = a[i], y = b[i];
      product += x * y;
      squaresOfA += x * x;
      squaresOfB += y * y;
      squaredGaps += (x - y) * (x - y);
      gaps += Math.abs(x - y);
    }
    return switch (geometry) {
      case EUCLIDEAN -> Math.sqrt(squaredGaps);
      case COSINE -> product == 0 ? 1 : 1 - product / Math.sqrt(squaresOfA * squaresOfB);
      case DOT -> -product;
      case MANHATTAN -> gaps;
    };
  }
}
