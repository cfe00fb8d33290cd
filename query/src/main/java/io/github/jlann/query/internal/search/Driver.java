package io.github.jlann.query.internal.search;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.audit.AuditTrack;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs every search. From the outside in:
 *
 * <ol>
 *   <li>The audit, if there is one, chooses the effort and may ask again at others.
 *   <li>A search for groups {@linkplain #widen asks for more rows} until it has k groups.
 *   <li>The leaves are {@linkplain QueryRun searched in turn}, each only for what beats the k-th
 *       hit so far. So the largest should come first.
 *   <li>In a leaf, the {@link Planner} chooses a way, and a {@link Searcher} follows it.
 * </ol>
 *
 * <p>A {@link Batch} takes the same steps for a block of queries at a time. Apart from the audit,
 * each query gets the answer that it would get alone.
 */
public final class Driver {
  /** Each round of a widening asks for this many times as much, so that few rounds are needed. */
  private static final int WIDENING = 4;

  private Driver() {}

  public static Hits search(Request request, QueryVector query, List<Leaf> leaves) {
    AuditTrack track = trackOf(request, leaves);
    return track != null && request.goal() instanceof Goal.Recall asked
        ? track.search(asked, largest(leaves), goal -> answer(request, goal, query, leaves))
        : answer(request, request.goal(), query, leaves);
  }

  /** The hits of each query. They do not depend on the number of threads. */
  public static Hits[] searchAll(
      Request request, Queries queries, List<Leaf> leaves, Workers workers) {
    return searchAll(request, trackOf(request, leaves), queries, leaves, workers);
  }

  /**
   * The hits of queries that have {@linkplain Queries#in filters of their own}. Their requests
   * differ only in the scope of the audit, which goes by how much a filter passes.
   *
   * @param leaves the leaves without a filter
   */
  public static Hits[] searchAll(
      List<Request> requests, Queries queries, List<Leaf> leaves, Workers workers) {
    Map<Optional<AuditTrack>, List<Integer>> byTrack = new LinkedHashMap<>();
    for (int i = 0; i < queries.count(); i++) {
      Optional<AuditTrack> track =
          Optional.ofNullable(trackOf(requests.get(i), queries.leavesOf(i, leaves)));
      byTrack.computeIfAbsent(track, absent -> new ArrayList<>()).add(i);
    }
    Hits[] found = new Hits[queries.count()];
    byTrack.forEach(
        (track, alike) -> {
          int[] positions = alike.stream().mapToInt(i -> i).toArray();
          Hits[] hits =
              searchAll(
                  requests.get(positions[0]),
                  track.orElse(null),
                  queries.select(positions),
                  leaves,
                  workers);
          for (int i = 0; i < positions.length; i++) {
            found[positions[i]] = hits[i];
          }
        });
    return found;
  }

  private static Hits[] searchAll(
      Request request,
      @Nullable AuditTrack track,
      Queries queries,
      List<Leaf> leaves,
      Workers workers) {
    assert request.grouping() == null : "groups are searched for one query at a time";
    return track != null && request.goal() instanceof Goal.Recall asked
        ? track.searchAll(
            asked,
            largest(leaves),
            queries.count(),
            (some, goal) ->
                Batch.search(
                    request.attempt(request.k(), goal), queries.select(some), leaves, workers))
        : Batch.search(request, queries, leaves, workers);
  }

  /**
   * Runs rounds for a caller that cannot tell how many rows it needs.
   *
   * @param round ranks so many rows, and returns how many more results it wants after them
   */
  public static void widen(int wanted, int firstSurplus, IntUnaryOperator round) {
    for (double surplus = firstSurplus; wanted > 0; surplus *= WIDENING) {
      wanted = round.applyAsInt((int) Math.min(Planner.ALL, wanted * surplus));
    }
  }

  private static @Nullable AuditTrack trackOf(Request request, List<Leaf> leaves) {
    return request.audit() != null
            && request.goal() instanceof Goal.Recall recall
            && recall.role() == Goal.Role.AUDITED
            && !leaves.isEmpty()
        ? request.audit().track(recall.share(), request.k())
        : null;
  }

  private static int largest(List<Leaf> leaves) {
    int rows = 0;
    for (Leaf leaf : leaves) {
      rows = Math.max(rows, leaf.rowCount());
    }
    return rows;
  }

  private static Hits answer(Request request, Goal goal, QueryVector query, List<Leaf> leaves) {
    Groups.Grouping grouping = request.grouping();
    if (grouping == null) {
      return QueryRun.search(request.attempt(request.k(), goal), leaves, query);
    }
    Groups.Ranker ranker = (some, k) -> QueryRun.search(request.attempt(k, goal), some, query);
    Groups.Ranker exact = (some, k) -> QueryRun.search(request.attempt(k, Goal.EXACT), some, query);
    return new Groups(leaves, grouping)
        .best(request.k(), ranker, goal.equals(Goal.EXACT) ? null : exact);
  }
}
