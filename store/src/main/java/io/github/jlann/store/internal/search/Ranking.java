package io.github.jlann.store.internal.search;

import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Groups;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.query.internal.state.SearchStats;
import io.github.jlann.query.internal.state.StopCondition;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.ViewSearch;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ranks a view's entries by one search's criteria, with its rankers and its grouping. */
final class Ranking {
  /** A search that misses this little gives the same ranking each time, at any depth. */
  private static final double STABLE_MISS_PROBABILITY = 1e-6;

  /** Up to this many entries with equal BM25 scores are all measured. More are searched. */
  private static final int MAX_TIES_MEASURED = 4096;

  private final View view;
  private final Criteria criteria;
  private final Goal asked;
  private final RecallAudit audit;
  private final StopCondition timeout;
  private final double passing;
  private final List<View.Part> parts;
  private final float @Nullable [] vector;
  private final @Nullable KeywordRanker keywords;
  private SearchStats stats = SearchStats.NONE;

  Ranking(View view, SearchOptions options, RecallAudit audit, Analyzers analyzers)
      throws IOException {
    long nanos = options.timeoutNanos();
    long start = System.nanoTime();
    timeout =
        nanos == Long.MAX_VALUE
            ? StopCondition.NEVER
            : compared -> System.nanoTime() - start >= nanos;
    this.view = view;
    this.audit = audit;
    criteria = options.criteria();
    asked = QueryAccess.get().goal(options.accuracy());
    List<View.Part> filtered = view.parts(criteria.filter());
    passing = (double) View.count(filtered);
    if (criteria.likeId() == null) {
      vector = criteria.vector();
      parts = filtered;
    } else {
      int doc = docOf(criteria.likeId(), view);
      vector = view.vectorOf(doc);
      parts = View.largestFirst(filtered.stream().map(part -> without(doc, part)).toList());
    }
    if (vector != null) {
      view.state().checkQuery(vector, VectorChecks.UNNUMBERED);
    }
    keywords =
        criteria.words() == null
            ? null
            : new KeywordRanker(
                view,
                analyzers.matching(view.state().analyzer()).termsOf(criteria.words()),
                this::isOutOfTime);
  }

  private static int docOf(String id, View view) throws IOException {
    View.Part found =
        view.locate(id)
            .orElseThrow(
                () -> new IllegalArgumentException("no entry has the id " + Documents.quoted(id)));
    return found.leaf().base() + found.rows().next(0);
  }

  private static View.Part without(int doc, View.Part part) {
    int own = doc - part.leaf().base();
    return own >= 0 && own < part.leaf().rowCount() && part.rows().contains(own)
        ? new View.Part(part.leaf(), part.segment(), part.rows().without(row -> row == own, 1))
        : part;
  }

  /** What all of the vector searches so far have cost. */
  SearchStats stats() {
    return stats;
  }

  /**
   * The k best entries or groups, or all if there are fewer.
   *
   * @param stable whether a later call must give the same, which an approximate search does not
   */
  List<Match> best(int k, boolean stable) throws IOException {
    Goal goal =
        stable && !isStable(asked) ? new Goal.MissProbability(STABLE_MISS_PROBABILITY) : asked;
    if (keywords == null) {
      // The audit sees a search for groups whole, so that its recall is a share of the true groups.
      return nearest(request(k, goal).groupedBy(grouping()), ViewSearch.leavesOf(parts));
    }
    if (vector == null) {
      return grouped(keywords, k);
    }
    Ranker byVector = (some, depth) -> nearest(request(depth, goal), ViewSearch.leavesOf(some));
    // Any rank may hold the best entry of a group.
    int leading = criteria.groupKey() == null ? k : Integer.MAX_VALUE;
    KeywordTies ties = new KeywordTies(leading, (docs, count) -> nearestAmong(docs, count, goal));
    return grouped(new FusedRanker(byVector, keywords, ties, criteria.keywordWeight()), k);
  }

  private static boolean isStable(Goal goal) {
    return goal.equals(Goal.EXACT)
        || (goal instanceof Goal.MissProbability miss
            && miss.probability() <= STABLE_MISS_PROBABILITY);
  }

  private boolean isOutOfTime() {
    stats = timeout.isMet(0) ? stats.plus(SearchStats.STOPPED) : stats;
    return stats.stopped();
  }

  private Request request(int k, Goal goal) {
    RecallAudit.Shape shape =
        criteria.groupKey() != null
            ? RecallAudit.Shape.GROUPS
            : criteria.radius() < Float.POSITIVE_INFINITY
                ? RecallAudit.Shape.WITHIN_RADIUS
                : RecallAudit.Shape.NEAREST;
    return Request.nearest(k, goal)
        .auditedBy(audit.scope(shape, passing, (double) view.size()))
        .within(criteria.radius(), view.state().geometry())
        .stoppedBy(timeout);
  }

  private List<Match> nearest(Request request, List<Leaf> leaves) {
    Hits hits = Driver.search(request, new QueryVector(Objects.requireNonNull(vector)), leaves);
    stats = stats.plus(hits.stats());
    return Match.allOf(hits, view.state().geometry());
  }

  private List<Match> nearestAmong(int[] ascendingDocs, int count, Goal goal) {
    Request request =
        ascendingDocs.length <= Math.max(count, MAX_TIES_MEASURED)
            ? Request.nearest(count, Goal.EXACT)
            : Request.nearest(count, goal).stoppedBy(timeout);
    return nearest(request, Groups.among(ViewSearch.leavesOf(parts), ascendingDocs));
  }

  private @Nullable KeyGroups grouping() {
    return criteria.groupKey() == null ? null : new KeyGroups(view, parts, criteria.groupKey());
  }

  private List<Match> grouped(Ranker ranker, int k) throws IOException {
    KeyGroups grouping = grouping();
    if (grouping == null) {
      List<Match> ranked = ranker.top(parts, k);
      return ranked.subList(0, Math.min(k, ranked.size()));
    }
    Map<Integer, Match> seen = new HashMap<>();
    Hits best =
        new Groups(ViewSearch.leavesOf(parts), grouping)
            .best(k, (left, depth) -> rank(ranker, left, depth, seen), null);
    return Arrays.stream(best.docs()).mapToObj(seen::get).toList();
  }

  /** Runs a round of a search for groups, and notes each document's latest match. */
  private Hits rank(Ranker ranker, List<Leaf> left, int k, Map<Integer, Match> seen) {
    List<View.Part> remaining = new ArrayList<>();
    for (Leaf leaf : left) {
      View.Part part =
          parts.stream().filter(each -> each.leaf().base() == leaf.base()).findAny().orElseThrow();
      remaining.add(new View.Part(part.leaf(), part.segment(), (RowSet) leaf.rows()));
    }
    try {
      List<Match> ranked = ranker.top(View.largestFirst(remaining), k);
      ranked.forEach(match -> seen.put(match.doc(), match));
      return new Hits(
          ranked.stream().mapToInt(Match::doc).toArray(),
          ranked.stream().mapToDouble(match -> -match.score()).toArray(),
          stats);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
