package io.github.jlann.query.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.internal.audit.SimulatedQueries.Kind;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.testing.Seeds;
import io.github.jlann.testing.Statistical;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The audit's decisions, on simulated streams of queries whose true recall is known. */
@Statistical
class EffortControlTest {
  /** The misses of easy and of hard queries, in allowances: recalls of 0.958 and 0.78 for 0.95. */
  private static final double EASY = 0.85, HARD = 4.4;

  private static final int[] RUNS = {1, 3, 10, 30, 100, 300, 1000, 3000, 10_000};
  private static final int STREAM = 40_000;

  private static Kind easy(double recall) {
    return new Kind(EASY * (1 - recall), 10);
  }

  /** {@code farther} is how many deviations their distances lie above those of the easy ones. */
  private static Kind hard(double recall, double farther) {
    return new Kind(HARD * (1 - recall), 10 + farther);
  }

  private static SimulatedQueries settled(double recall, int k, long stream) {
    SimulatedQueries queries = new SimulatedQueries(recall, k, Seeds.seed(stream));
    queries.ask(easy(recall), 2000);
    return queries;
  }

  private static AuditTrack trackIn(RecallAudit audit, double recall) {
    return audit.scope(RecallAudit.Shape.NEAREST, 1, 1).track(recall, 10);
  }

  private static void inTurns(
      SimulatedQueries queries, Kind easy, int easyRun, Kind hard, int hardRun) {
    while (queries.answered() < STREAM) {
      queries.ask(hard, hardRun);
      queries.ask(easy, easyRun);
    }
  }

  /**
   * The effort rests on about a thousand audits, so one stream's misses vary by a fifth around
   * their mean at worst, which is for k = 1.
   */
  private static void assertHeldAndReported(SimulatedQueries queries, double recall) {
    assertThat(1 - queries.recall()).isLessThan(1.4 * (1 - recall));
    AuditTrack.Summary report = queries.report();
    assertThat(report.recall()).isCloseTo(queries.recall(), within(5 * report.error()));
    assertThat(report.error()).isLessThan(0.03);
  }

  @ParameterizedTest
  @CsvSource({"0.95,1,4", "0.95,10,4", "0.95,10,1.5", "0.95,10,0", "0.99,10,1.5", "0.95,100,4"})
  void theMeanHoldsForTurnsOfAnyLength(double recall, int k, double farther) {
    double missed = 0;
    for (int run : RUNS) {
      SimulatedQueries queries = settled(recall, k, run);
      inTurns(queries, easy(recall), run, hard(recall, farther), run);
      assertHeldAndReported(queries, recall);
      missed += (1 - queries.recall()) / RUNS.length;
    }
    assertThat(missed).isLessThan(1 - recall);
  }

  @Property(tries = 30, seed = "1")
  void theMeanHoldsForUnequalTurns(
      @ForAll @DoubleRange(max = 4) double easyDecades,
      @ForAll @DoubleRange(max = 4) double hardDecades,
      @ForAll @DoubleRange(max = 4) double farther) {
    SimulatedQueries queries = settled(0.95, 10, 1);
    inTurns(
        queries,
        easy(0.95),
        (int) Math.pow(10, easyDecades),
        hard(0.95, farther),
        (int) Math.pow(10, hardDecades));
    assertHeldAndReported(queries, 0.95);
  }

  @Test
  @Tag("long")
  void theMeanHoldsForEveryLengthOfTurn() {
    IntStream.rangeClosed(1, 10_000)
        .parallel()
        .forEach(
            run -> {
              SimulatedQueries queries = settled(0.95, 10, run);
              inTurns(queries, easy(0.95), run, hard(0.95, 4), run);
              assertThat(queries.recall()).as("turns of %d", run).isGreaterThan(0.95);
            });
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1000, 4000, 20_000})
  void aBatchOfHardQueriesGetsItsRecallOnceTheAuditHasSettled(int size) {
    SimulatedQueries queries = settled(0.95, 10, size);
    for (int round = 0; round < 3; round++) {
      queries.askAll(easy(0.95), 12_000);
      // Four standard errors of so many queries, and of the audits that their effort rests on.
      double tolerance = 0.4 * Math.sqrt(1.0 / size + 1.0 / Math.min(size, 1000));
      assertThat(queries.askAll(hard(0.95, 4), size)).isGreaterThan(0.95 - tolerance);
    }
    assertHeldAndReported(queries, 0.95);
  }

  @Test
  void theHardQueriesOfABatchGetTheirRecallThoughEasyOnesEndIt() {
    SimulatedQueries queries = settled(0.95, 10, 1);
    queries.ask(easy(0.95), 10_000);
    assertThat(queries.askAll(4000, i -> i < 1500 ? hard(0.95, 4) : easy(0.95)))
        .isGreaterThan(0.95);
  }

  @Test
  void aLuckyStartSeldomHidesASmallShortfall() {
    int hidden = 0;
    for (int stream = 0; stream < 400; stream++) {
      SimulatedQueries queries = new SimulatedQueries(0.95, 1, Seeds.seed(stream));
      queries.ask(new Kind(0.07, 10), 400);
      hidden += queries.report().audited() < 400 ? 1 : 0;
    }
    assertThat(hidden).isLessThan(8);
  }

  @Test
  void queriesThatTellNothingDoNotUseUpTheDenseAudits() {
    AuditTrack track = new AuditTrack(0.95, 10, false, false);
    for (int i = 0; i < 10_000; i++) {
      track.search(new Goal.Recall(0.95, Goal.Role.AUDITED), 1000, goal -> Hits.NONE);
    }
    assertThat(new SimulatedQueries(track, 0.95, 10, Seeds.seed(1)).ask(hard(0.95, 0), 500))
        .isGreaterThan(0.95);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void steadyEasyQueriesKeepTheCalibratedEffortAndFewAreAudited(boolean inBatches) {
    SimulatedQueries queries = settled(0.95, 10, 1);
    long early = queries.report().audited();
    double recall =
        inBatches ? queries.askAll(easy(0.95), 200_000) : queries.ask(easy(0.95), 200_000);
    assertThat(recall).isGreaterThan(0.95);
    assertThat(queries.report().boost()).isEqualTo(1);
    assertThat(queries.report().audited() - early).isBetween(600L, 3000L);
  }

  @Test
  void theEffortFollowsTheQueriesUpAndComesDownOnlyAfterAWhile() {
    SimulatedQueries queries = settled(0.95, 10, 1);
    queries.ask(hard(0.95, 4), 3000);
    // The least sufficient boost is 4.4^(1 / 0.8), or 6.4.
    assertThat(queries.report().boost()).isBetween(4.0, 13.0);
    queries.ask(easy(0.95), 1000);
    assertThat(queries.report().boost()).isGreaterThan(3);
    queries.ask(easy(0.95), 2000);
    assertThat(queries.report().boost()).isEqualTo(1);
  }

  @Test
  void everChangingQueriesCannotKeepTheAuditsDense() {
    SimulatedQueries queries = new SimulatedQueries(0.95, 10, Seeds.seed(1));
    for (int run = 0; run < 1000; run++) {
      queries.ask(new Kind(0.04, 10.0 * run), 200);
    }
    assertThat(queries.report().audited()).isLessThan(4000 + 200_000 / 64 + 1000);
  }

  @Test
  void segmentsCountByTheirSize() {
    RecallAudit audit = RecallAudit.ofSegments();
    SimulatedQueries queries = new SimulatedQueries(trackIn(audit, 0.95), 0.95, 10, Seeds.seed(1));
    double ofLargest = 0;
    for (int query = 0; query < 4000; query++) {
      ofLargest += queries.ask(new Kind(0.15, 10), 1, 100_000) / 4000;
      queries.ask(new Kind(0, 10), 9, 100);
    }
    // Counted alike, the nine small segments would hide the shortfall of the large one.
    assertThat(ofLargest).isGreaterThan(0.935);
    assertThat(queries.report().queries()).isBetween(4000L, 4100L);
  }

  @Test
  void aThousandRecallsShareAFewTracks() {
    RecallAudit audit = new RecallAudit();
    for (int round = 0; round < 30; round++) {
      for (int i = 0; i < 1000; i++) {
        double recall = 0.99 - i * 0.0004;
        new SimulatedQueries(trackIn(audit, recall), recall, 10, Seeds.seed(1000 * round + i))
            .ask(new Kind(0.6 * (1 - recall), 10), 1);
      }
    }
    assertThat(audit.summaries()).hasSizeLessThan(25);
    assertThat(audit.summaries().stream().mapToLong(AuditTrack.Summary::queries).sum())
        .isEqualTo(30_000);
    assertThat(audit.summaries().stream().mapToLong(AuditTrack.Summary::audited).sum())
        .isLessThan(3500);
  }
}
