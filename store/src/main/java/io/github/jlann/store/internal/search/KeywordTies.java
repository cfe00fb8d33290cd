package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.read.Match;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orders the equal BM25 scores of a hybrid search by distance, also where the ranking ends among
 * them. Otherwise the order of adding would hand the best ranks to entries far from the query.
 *
 * @param leading how many ranks can make a hit by themselves. Only their distances are measured. A
 *     later match counts only if the search by vector has found it too, and so measured it
 */
record KeywordTies(int leading, Distances distances) {
  private static final Comparator<Match> BY_SCORE_THEN_DISTANCE =
      Comparator.comparingDouble(Match::score).reversed().thenComparingDouble(Match::distance);

  /** Measures documents against the query's vector. */
  @FunctionalInterface
  interface Distances {
    /** The nearest of some documents. They are exact if all are asked for. */
    List<Match> nearest(int[] ascendingDocs, int count);
  }

  /** {@code near} is what the search by vector has found. */
  List<Match> order(BestTexts texts, List<Match> near) {
    List<Match> best = texts.drain();
    if (best.isEmpty()) {
      return best;
    }
    float last = best.getLast().keywordScore();
    float lastLeading = best.get(Math.min(leading, best.size()) - 1).keywordScore();
    int end = 0;
    while (best.get(end).keywordScore() >= lastLeading && best.get(end).keywordScore() > last) {
      end++;
    }
    List<Match> ranked = new ArrayList<>(measured(best.subList(0, end)));
    List<Match> rest = best.subList(end, best.size());
    if (lastLeading == last) {
      int[] tied = IntStream.concat(docsOf(rest), texts.tiedWithLast()).sorted().toArray();
      for (Match match : distances.nearest(tied, rest.size())) {
        ranked.add(Match.withKeywords(match.doc(), last).at(match.distance()));
      }
    } else {
      // An unknown distance is NaN, which sorts last, as such a match is farther than those found.
      Map<Integer, Float> known = byDoc(near);
      Stream<Match> alsoNear =
          texts
              .tiedWithLast()
              .filter(known::containsKey)
              .mapToObj(doc -> Match.withKeywords(doc, last));
      Stream.concat(rest.stream(), alsoNear).forEach(match -> ranked.add(at(known, match)));
    }
    ranked.sort(BY_SCORE_THEN_DISTANCE);
    return ranked.subList(0, Math.min(best.size(), ranked.size()));
  }

  private List<Match> measured(List<Match> matches) {
    if (matches.isEmpty()) {
      return matches;
    }
    Map<Integer, Float> known =
        byDoc(distances.nearest(docsOf(matches).sorted().toArray(), matches.size()));
    return matches.stream().map(match -> at(known, match)).toList();
  }

  private static IntStream docsOf(List<Match> matches) {
    return matches.stream().mapToInt(Match::doc);
  }

  private static Map<Integer, Float> byDoc(List<Match> matches) {
    Map<Integer, Float> known = HashMap.newHashMap(matches.size());
    matches.forEach(match -> known.put(match.doc(), match.distance()));
    return known;
  }

  private static Match at(Map<Integer, Float> known, Match match) {
    return match.at(known.getOrDefault(match.doc(), Float.NaN));
  }
}
