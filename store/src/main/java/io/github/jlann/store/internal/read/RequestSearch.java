package io.github.jlann.store.internal.read;

import io.github.jlann.kernels.internal.util.VectorChecks;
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
import io.github.jlann.store.Hit;
import io.github.jlann.store.internal.text.Analyzers;
import io.github.jlann.store.internal.text.TextAnalyzer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Answers one public {@code Search} on a view, by putting its rankers and its grouping together.
 */
public final class RequestSearch {
  /** The hits, and what all of the vector searches behind them have cost. */
  public record Result(List<Hit> hits, SearchStats stats) {}

  private final View view;
  private final SearchOptions options;
  private final ViewSearch search;
  private final List<View.Part> parts;
  private final StopCondition timeout;
  private SearchStats stats = SearchStats.NONE;

  public RequestSearch(View view, SearchOptions options, RecallAudit audit) throws IOException {
    long nanos = options.timeoutNanos();
    long start = System.nanoTime();
    timeout =
        nanos == Long.MAX_VALUE
            ? StopCondition.NEVER
            : compared -> System.nanoTime() - start >= nanos;
    this.view = view;
    this.options = options;
    search = new ViewSearch(view, options.filter(), options.accuracy(), audit);
    parts = search.parts();
  }

  public Result run(Analyzers analyzers) throws IOException {
    List<Hit> hits = search.hitsOf(matches(analyzers));
    return new Result(hits, stats);
  }

  private List<Match> matches(Analyzers analyzers) throws IOException {
    float[] vector = options.vector();
    if (vector != null) {
      view.state().checkQuery(vector, VectorChecks.UNNUMBERED);
    }
    if (options.words() == null) {
      // The audit sees a search for groups whole, so that its recall is a share of the true groups.
      Request request = request(options.k()).groupedBy(grouping());
      return nearest(request, Objects.requireNonNull(vector), ViewSearch.leavesOf(parts));
    }
    TextAnalyzer analyzer = analyzers.matching(view.state().analyzer());
    Ranker keywords = new KeywordRanker(view, analyzer.termsOf(options.words()), this::isOutOfTime);
    if (vector == null) {
      return best(keywords);
    }
    Ranker byVector = (some, k) -> nearest(request(k), vector, ViewSearch.leavesOf(some));
    return withDistances(
        best(new FusedRanker(byVector, keywords, options.keywordWeight())), vector);
  }

  private boolean isOutOfTime() {
    stats = timeout.isMet(0) ? stats.plus(SearchStats.STOPPED) : stats;
    return stats.stopped();
  }

  private Request request(int k) {
    RecallAudit.Shape shape =
        options.groupKey() != null
            ? RecallAudit.Shape.GROUPS
            : options.radius() < Float.POSITIVE_INFINITY
                ? RecallAudit.Shape.WITHIN_RADIUS
                : RecallAudit.Shape.NEAREST;
    return search
        .request(k, shape)
        .within(options.radius(), view.state().geometry())
        .stoppedBy(timeout);
  }

  private List<Match> nearest(Request request, float[] vector, List<Leaf> leaves) {
    Hits hits = Driver.search(request, new QueryVector(vector), leaves);
    stats = stats.plus(hits.stats());
    return search.matchesOf(hits);
  }

  private @Nullable KeyGroups grouping() {
    return options.groupKey() == null ? null : new KeyGroups(view, parts, options.groupKey());
  }

  private List<Match> best(Ranker ranker) throws IOException {
    KeyGroups grouping = grouping();
    if (grouping == null) {
      List<Match> ranked = ranker.top(parts, options.k());
      return ranked.subList(0, Math.min(options.k(), ranked.size()));
    }
    Map<Integer, Match> seen = new HashMap<>();
    Hits best =
        new Groups(ViewSearch.leavesOf(parts), grouping)
            .best(options.k(), (left, k) -> rank(ranker, left, k, seen), null);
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

  /** Measures the matches that only the keywords have found. */
  private List<Match> withDistances(List<Match> matches, float[] vector) {
    int[] docs =
        matches.stream().filter(m -> m.vectorRank() == 0).mapToInt(Match::doc).sorted().toArray();
    if (docs.length == 0) {
      return matches;
    }
    Map<Integer, Float> distances = new HashMap<>();
    nearest(
            Request.nearest(docs.length, Goal.EXACT),
            vector,
            Groups.among(ViewSearch.leavesOf(parts), docs))
        .forEach(match -> distances.put(match.doc(), match.distance()));
    return matches.stream().map(m -> m.at(distances.getOrDefault(m.doc(), m.distance()))).toList();
  }
}
