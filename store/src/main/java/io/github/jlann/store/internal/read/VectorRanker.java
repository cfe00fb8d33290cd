package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.SharedSearch;
import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Ranks by the distance from a checked query, under one plan. */
final class VectorRanker implements Ranker {
  private final View view;
  private final float[] query;
  private final Plan plan;
  private long codesScanned;
  private boolean waitedForCodes;

  VectorRanker(View view, float[] query, Plan plan) {
    this.view = view;
    this.query = query;
    this.plan = plan;
  }

  @Override
  public List<Match> top(List<View.Part> parts, int k) {
    return matchesOf(nearest(parts, k));
  }

  /** As {@link #top}. The hits' rows are the view's documents. */
  Hits nearest(List<View.Part> parts, int k) {
    SharedSearch search = SharedSearch.nearest(query, k, plan, parts.size());
    for (View.Part part : parts) {
      search.search(
          part.segment(),
          part.rows(),
          Ranking.NO_ROW,
          part.leaf().base(),
          (unusedId, unusedDistance) -> {});
    }
    Hits hits = search.finish(view.state().geometry());
    codesScanned += hits.codesScanned();
    waitedForCodes |= hits.waitedForCodes();
    return hits;
  }

  /** The k nearest of some ascending documents, which lie in the parts, by comparing them all. */
  List<Match> exactlyAmong(List<View.Part> parts, int[] docs, int k) {
    List<View.Part> holding = new ArrayList<>();
    for (View.Part part : parts) {
      int base = part.leaf().base();
      int from = positionOf(base, docs);
      int[] rows = Arrays.copyOfRange(docs, from, positionOf(base + part.leaf().rowCount(), docs));
      if (rows.length > 0) {
        Arrays.setAll(rows, i -> docs[from + i] - base);
        holding.add(new View.Part(part.leaf(), part.segment(), new ListedRows(rows)));
      }
    }
    return new VectorRanker(view, query, Plan.EXACT).top(holding, k);
  }

  /** Some of this ranker's matches as an audit takes them, with all the work that it has done. */
  Hits hitsOf(List<Match> matches) {
    float[] distances = new float[matches.size()];
    for (int rank = 0; rank < distances.length; rank++) {
      distances[rank] = matches.get(rank).distance();
    }
    int[] docs = matches.stream().mapToInt(Match::doc).toArray();
    return new Hits(docs, distances, 0, codesScanned, 0, false, waitedForCodes);
  }

  static List<Match> matchesOf(Hits hits) {
    return IntStream.range(0, hits.rows().length)
        .mapToObj(rank -> Match.near(hits.rows()[rank], hits.distances()[rank]))
        .toList();
  }

  /** Where the first element that is at least a value lies. */
  private static int positionOf(int value, int[] ascending) {
    int found = Arrays.binarySearch(ascending, value);
    return found >= 0 ? found : -found - 1;
  }

  private static final class ListedRows implements RowSet {
    private final int[] ascending;

    ListedRows(int[] ascending) {
      this.ascending = ascending;
    }

    @Override
    public boolean contains(int row) {
      return Arrays.binarySearch(ascending, row) >= 0;
    }

    @Override
    public int next(int from) {
      int position = positionOf(from, ascending);
      return position < ascending.length ? ascending[position] : END;
    }

    @Override
    public int size() {
      return ascending.length;
    }
  }
}
