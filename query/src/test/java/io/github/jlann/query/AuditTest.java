package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit on real searches. {@code EffortControlTest} has its decisions on long streams. */
@Statistical
class AuditTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(12_000, 48, seed(1));
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);
  private static final VectorIndex BUILT = VectorIndex.builder().build(ROWS);

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Kind(float[][] queries, int[][] nearest) {
    static Kind of(TestData data) {
      float[][] queries = data.rows(1000, 48, seed(2));
      return new Kind(queries, TRUTH.nearest(queries, 100));
    }

    Neighbors[] askOneByOne(VectorIndex index, int k, Accuracy accuracy) {
      return Arrays.stream(queries)
          .map(query -> index.search(query, k, accuracy))
          .toArray(Neighbors[]::new);
    }

    Sample recalls(int k, Neighbors[] answers) {
      return TRUTH.recalls(queries, nearest, k, answers);
    }

    Sample recalls(VectorIndex index, int k, Accuracy accuracy) {
      return recalls(k, askOneByOne(index, k, accuracy));
    }
  }

  private static final Kind LIKE = Kind.of(TestData.CLUSTERED);
  private static final Kind UNLIKE = Kind.of(TestData.HEAVY_TAILED);

  private static VectorIndex fresh(int threads) {
    return new VectorIndex(BUILT.data, new Workers(threads));
  }

  private static void assertSame(Neighbors[] actual, Neighbors[] expected) {
    assertThat(Arrays.toString(actual)).isEqualTo(Arrays.toString(expected));
  }

  @ParameterizedTest
  @CsvSource({"1,0.95", "10,0.95", "100,0.95", "1,0.99", "10,0.99", "100,0.99"})
  void unlikeQueriesGetTheirRecallFromTheStartAndLater(int k, double asked) {
    VectorIndex index = fresh(1);
    for (int pass = 0; pass < 2; pass++) {
      assertThat(UNLIKE.recalls(index, k, Accuracy.recall(asked))).reaches(asked);
    }
  }

  @Test
  void theReportCoversTheTruthWhenEasyAndHardQueriesTakeTurns() {
    VectorIndex index = fresh(1);
    Sample unaudited = UNLIKE.recalls(index, 10, Accuracy.DEFAULT.unaudited());
    assertThat(unaudited).fallsShortOf(0.95);
    double unraised =
        (unaudited.mean() + LIKE.recalls(index, 10, Accuracy.DEFAULT.unaudited()).mean()) / 2;
    index.search(ROWS[0], 10, Accuracy.effort(1));
    index.search(ROWS[0], 10, Accuracy.missProbability(0.1));
    assertThat(index.audits()).isEmpty();

    Sample given = new Sample();
    for (int turn = 0; turn < 16; turn++) {
      Kind kind = turn % 2 == 0 ? LIKE : UNLIKE;
      for (int i = turn / 2 % 4 * 250, end = i + 250; i < end; i++) {
        float[] query = kind.queries()[i];
        given.add(TRUTH.recall(query, kind.nearest()[i], 10, index.search(query, 10)));
      }
    }
    assertThat(given).reaches(0.95);
    AuditReport report = index.audits().getFirst();
    assertThat(report.askedRecall()).isEqualTo(0.95);
    assertThat(report.queries()).isEqualTo(4000);
    assertThat(report.effortFactor()).isGreaterThan(1);
    assertThat(report.standardError()).isBetween(0.0, 0.02);
    // The search that stands for the truth overlooks a few neighbours itself.
    assertThat(report.measuredRecall())
        .isCloseTo(given.mean(), within(4 * report.standardError() + 0.003));
    assertThat(report.unauditedRecall()).isCloseTo(unraised, within(0.03));
  }

  @Test
  void queriesLikeTheRowsGetTheCalibratedAnswersAndFewAudits() {
    VectorIndex index = fresh(1);
    Neighbors[] calibrated = LIKE.askOneByOne(index, 10, Accuracy.DEFAULT.unaudited());
    assertSame(LIKE.askOneByOne(index, 10, Accuracy.DEFAULT), calibrated);
    LIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    long early = index.audits().getFirst().auditedQueries();
    for (int pass = 0; pass < 10; pass++) {
      LIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    }
    // A false alarm may bring one more dense spell.
    assertThat(index.audits().getFirst().auditedQueries() - early).isBetween(20L, 1500L);
  }

  @Test
  void theEffortFollowsTheQueriesUpAndDown() {
    VectorIndex index = fresh(1);
    LIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    UNLIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    assertThat(UNLIKE.recalls(index, 10, Accuracy.DEFAULT)).reaches(0.95);
    assertThat(index.audits().getFirst().effortFactor()).isGreaterThan(1);
    // The effort falls once audits are saved up again, and three dense spells can have spent them.
    for (int pass = 0; pass < 100 && index.audits().getFirst().effortFactor() > 1; pass++) {
      LIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    }
    assertThat(index.audits().getFirst().effortFactor()).isEqualTo(1);
  }

  @Test
  void twoKindsThatAlternateBothComeCloseToTheirRecall() {
    VectorIndex index = fresh(1);
    Neighbors[] like = new Neighbors[1000];
    Neighbors[] unlike = new Neighbors[1000];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < 1000; i++) {
        like[i] = index.search(LIKE.queries()[i], 10);
        unlike[i] = index.search(UNLIKE.queries()[i], 10);
      }
      assertThat(LIKE.recalls(10, like)).reaches(0.95);
      assertThat(UNLIKE.recalls(10, unlike)).reaches(0.94);
    }
  }

  @Test
  void aBatchOfHarderQueriesGetsItsRecallOnceTheAuditHasSettled() {
    Neighbors[][] byThreads = new Neighbors[2][];
    for (int i = 0; i < 2; i++) {
      VectorIndex index = fresh(1 + 2 * i);
      for (int pass = 0; pass < 10; pass++) {
        index.searchAll(LIKE.queries(), 10);
      }
      byThreads[i] = index.searchAll(UNLIKE.queries(), 10);
    }
    assertThat(UNLIKE.recalls(10, byThreads[0])).reaches(0.95);
    assertSame(byThreads[1], byThreads[0]);
  }

  @Test
  void answersUnderTheErrorBoundAreNotSearchedAgain() {
    VectorIndex index = fresh(1);
    Neighbors answer = index.search(LIKE.queries()[0], 2000);
    assertThat(Plans.of(index, 2000, Accuracy.DEFAULT)).isInstanceOf(Plan.Bounded.class);
    assertThat(answer.size()).isEqualTo(2000);
    assertThat(index.audits().getFirst().queries()).isEqualTo(1);
    assertThat(index.audits().getFirst().auditedQueries()).isZero();
  }

  @Test
  void aGraphIgnoresACalibrationOnEasierQueries() {
    // A row is its own nearest neighbour, and is found at the least effort.
    VectorIndex easy = BUILT.calibratedOn(ROWS);
    assertSame(easy.graph(1), BUILT.graph(1));
    assertThat(Plans.of(easy, 1, Accuracy.DEFAULT))
        .isNotEqualTo(Plans.of(BUILT, 1, Accuracy.DEFAULT));
  }

  @Test
  void filtersAndKsAreTrackedApart() {
    VectorIndex index = fresh(1);
    for (int k : new int[] {1, 10, 11}) {
      index.search(ROWS[0], k);
      index.search(
          ROWS[0], k, Accuracy.DEFAULT, RowFilter.matching(ROWS.length, row -> row % 3 == 0));
    }
    assertThat(index.audits())
        .map(report -> report.k() + " " + report.filtered() + " " + report.queries())
        .containsExactly("1 false 1", "1 true 1", "10 false 2", "10 true 2");
  }

  @Test
  void manyThreadsShareOneAudit() {
    VectorIndex index = fresh(1);
    Neighbors[] answers = new Neighbors[1000];
    for (int pass = 0; pass < 3; pass++) {
      new Workers(8)
          .forEach(1000, 1, () -> (i, end) -> answers[i] = index.search(UNLIKE.queries()[i], 10));
      assertThat(UNLIKE.recalls(10, answers)).reaches(0.95);
    }
    assertThat(index.audits().getFirst().queries()).isEqualTo(3000);
  }

  @Test
  void unauditedIsPartOfAnAccuracysText() {
    Accuracy unaudited = Accuracy.recall(0.9).unaudited();
    assertThat(unaudited).hasToString("recall 0.9 unaudited").isNotEqualTo(Accuracy.recall(0.9));
    assertThat(Accuracy.parse(unaudited.toString())).isEqualTo(unaudited);
    assertThat(Accuracy.effort(3).unaudited())
        .isEqualTo(Accuracy.effort(3))
        .hasToString("effort 3");
  }
}
