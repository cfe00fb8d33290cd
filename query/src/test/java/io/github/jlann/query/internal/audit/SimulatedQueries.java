package io.github.jlann.query.internal.audit;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * Queries without an index. Each has k true neighbours, each of which is found from some effort on.
 * As on real data, some queries are much harder than others, and misses fall as a power of the
 * effort.
 */
final class SimulatedQueries {
  private static final double POWER = 0.8;

  /**
   * A kind of query.
   *
   * @param miss its mean miss at the calibrated effort
   * @param distance the middle of its k-th distances, whose standard deviation is 1
   */
  record Kind(double miss, double distance) {}

  /** {@code needs} has the least boost that finds each neighbour. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Query(double[] needs, double distance) {}

  private final int k;
  private final Goal.Recall asked;
  private final SplittableRandom random;
  private final AuditTrack track;
  private long answered;
  private double found;
  private double time;

  SimulatedQueries(double recall, int k, long seed) {
    this(new AuditTrack(recall, k, false, false), recall, k, seed);
  }

  SimulatedQueries(AuditTrack track, double recall, int k, long seed) {
    this.track = track;
    this.k = k;
    asked = new Goal.Recall(recall, Goal.Role.AUDITED);
    random = new SplittableRandom(seed);
  }

  /** Asks one by one, and returns their recall. */
  double ask(Kind kind, int count) {
    return ask(kind, count, 1000);
  }

  /** The same, of a segment with so many rows. */
  double ask(Kind kind, int count, int rows) {
    double before = found;
    for (int i = 0; i < count; i++) {
      Query query = draw(kind);
      score(query, track.search(asked, rows, goal -> search(query, goal)));
    }
    return (found - before) / count;
  }

  /** Asks as one batch, and returns its recall. */
  double askAll(Kind kind, int count) {
    return askAll(count, any -> kind);
  }

  double askAll(int count, IntFunction<Kind> kinds) {
    Query[] queries = new Query[count];
    Arrays.setAll(queries, i -> draw(kinds.apply(i)));
    AuditTrack.Batch batch =
        (some, goal) ->
            Arrays.stream(some).mapToObj(i -> search(queries[i], goal)).toArray(Hits[]::new);
    Hits[] answers = track.searchAll(asked, 1000, count, batch);
    double before = found;
    for (int i = 0; i < count; i++) {
      score(queries[i], answers[i]);
    }
    return (found - before) / count;
  }

  /** The true recall of all answers so far. */
  double recall() {
    return found / (double) answered;
  }

  long answered() {
    return answered;
  }

  /**
   * The time so far in calibrated searches, if a search takes as long as the root of its effort.
   */
  double time() {
    return time;
  }

  AuditTrack.Summary report() {
    return track.summary();
  }

  private Query draw(Kind kind) {
    double miss = kind.miss() * random.nextExponential();
    double[] needs = new double[k];
    for (int i = 0; i < k; i++) {
      double luck = random.nextDouble();
      needs[i] = luck < miss ? Math.pow(miss / luck, 1 / POWER) : 0;
    }
    return new Query(needs, kind.distance() + random.nextGaussian());
  }

  private Hits search(Query query, Goal goal) {
    Goal.Recall recall = (Goal.Recall) goal;
    time += Math.sqrt(recall.boost());
    // The reference also has a wider margin, which finds about as much as twice the effort.
    double boost = recall.boost() * (recall.role() == Goal.Role.REFERENCE ? 2 : 1);
    int hits = 0;
    for (double need : query.needs()) {
      hits += need <= boost ? 1 : 0;
    }
    double[] scores = new double[k];
    for (int rank = 0; rank < k; rank++) {
      scores[rank] = query.distance() + 0.001 * Math.max(0, rank + 1 - hits);
    }
    return new Hits(new int[k], scores, new SearchStats(1, 100, k, 100, 100, true, false, false));
  }

  private void score(Query query, Hits answer) {
    answered++;
    found += (double) answer.countWithin(query.distance()) / k;
  }
}
