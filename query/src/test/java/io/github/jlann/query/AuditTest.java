package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuditTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(12_000, 48, 1);
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);
  private static final VectorIndex BUILT = VectorIndex.builder().build(ROWS);

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Kind(float[][] queries, int[][] nearest) {
    static Kind of(TestData data) {
      float[][] queries = data.rows(1000, 48, 2);
      return new Kind(queries, TRUTH.nearest(queries, 100));
    }

    Neighbors[] askOneByOne(VectorIndex index, int k, Accuracy accuracy) {
      return Arrays.stream(queries)
          .map(query -> index.search(query, k, accuracy))
          .toArray(Neighbors[]::new);
    }

    double recall(int k, Neighbors[] answers) {
      return TRUTH.recall(queries, nearest, k, answers);
    }
  }

  private static final Kind LIKE = Kind.of(TestData.CLUSTERED);
  private static final Kind UNLIKE = Kind.of(TestData.HEAVY_TAILED);

  private static VectorIndex fresh(int threads) {
    return new VectorIndex(BUILT.data, new Workers(threads));
  }

  @ParameterizedTest
  @CsvSource({
    "1,0.95,0.94",
    "10,0.95,0.94",
    "100,0.95,0.94",
    "1,0.99,0.983",
    "10,0.99,0.983",
    "100,0.99,0.983"
  })
  void unlikeQueriesGetTheirRecallFromTheStartAndLater(int k, double asked, double least) {
    VectorIndex index = fresh(1);
    for (int pass = 0; pass < 2; pass++) {
      assertThat(UNLIKE.recall(k, UNLIKE.askOneByOne(index, k, Accuracy.recall(asked))))
          .isGreaterThanOrEqualTo(least);
    }
    assertThat(UNLIKE.recall(k, fresh(2).searchAll(UNLIKE.queries(), k, Accuracy.recall(asked))))
        .isGreaterThanOrEqualTo(least);
  }

  @Test
  void theReportAgreesWithTheTruth() {
    VectorIndex index = fresh(1);
    double unaudited =
        UNLIKE.recall(10, UNLIKE.askOneByOne(index, 10, Accuracy.DEFAULT.unaudited()));
    assertThat(unaudited).isLessThan(0.93);
    UNLIKE.askOneByOne(index, 10, Accuracy.effort(1));
    UNLIKE.askOneByOne(index, 10, Accuracy.missProbability(0.1));
    assertThat(index.audits()).isEmpty();

    UNLIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    double later = UNLIKE.recall(10, UNLIKE.askOneByOne(index, 10, Accuracy.DEFAULT));
    AuditReport report = index.audits().getFirst();
    assertThat(report.askedRecall()).isEqualTo(0.95);
    assertThat(report.queries()).isEqualTo(2000);
    assertThat(report.auditedQueries()).isBetween(64L, 1020L);
    assertThat(report.effortFactor()).isGreaterThan(1);
    assertThat(report.standardError()).isBetween(0.001, 0.01);
    assertThat(report.measuredRecall()).isBetween(later - 0.01, later + 0.01);
    assertThat(report.unauditedRecall()).isBetween(unaudited - 0.015, unaudited + 0.015);
  }

  @Test
  void queriesLikeTheRowsGetTheCalibratedAnswersAndFewAudits() {
    VectorIndex index = fresh(1);
    Neighbors[] calibrated = LIKE.askOneByOne(index, 10, Accuracy.DEFAULT.unaudited());
    assertThat(LIKE.askOneByOne(index, 10, Accuracy.DEFAULT))
        .usingRecursiveComparison()
        .isEqualTo(calibrated);
    long early = index.audits().getFirst().auditedQueries();
    for (int pass = 0; pass < 10; pass++) {
      LIKE.askOneByOne(index, 10, Accuracy.DEFAULT);
    }
    assertThat(index.audits().getFirst().auditedQueries() - early).isBetween(10L, 80L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void theEffortFollowsTheQueriesUpAndDown(int k) {
    VectorIndex index = fresh(1);
    for (int round = 0; round < 2; round++) {
      for (int pass = 0; pass < 4; pass++) {
        LIKE.askOneByOne(index, k, Accuracy.DEFAULT);
      }
      assertThat(index.audits().getFirst().effortFactor()).isEqualTo(1);
      UNLIKE.askOneByOne(index, k, Accuracy.DEFAULT);
      assertThat(UNLIKE.recall(k, UNLIKE.askOneByOne(index, k, Accuracy.DEFAULT)))
          .isGreaterThan(0.94);
      assertThat(index.audits().getFirst().effortFactor()).isGreaterThan(1);
    }
  }

  @Test
  void twoKindsThatTakeTurnsBothGetTheirRecall() {
    VectorIndex index = fresh(1);
    Neighbors[] like = new Neighbors[1000];
    Neighbors[] unlike = new Neighbors[1000];
    for (int pass = 0; pass < 3; pass++) {
      for (int i = 0; i < 1000; i++) {
        like[i] = index.search(LIKE.queries()[i], 10);
        unlike[i] = index.search(UNLIKE.queries()[i], 10);
      }
      assertThat(LIKE.recall(10, like)).isGreaterThan(0.94);
      assertThat(UNLIKE.recall(10, unlike)).isGreaterThan(0.94);
    }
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
  void everNewRequestsTakeBoundedMemory() {
    VectorIndex index = fresh(1);
    for (int i = 0; i < 300; i++) {
      index.search(ROWS[i], 1, Accuracy.recall(0.5 + i / 1000.0));
    }
    assertThat(index.audits()).hasSize(128);
  }

  @Test
  void aBatchDoesNotDependOnItsThreads() {
    assertThat(fresh(3).searchAll(UNLIKE.queries(), 10))
        .usingRecursiveComparison()
        .isEqualTo(fresh(1).searchAll(UNLIKE.queries(), 10));
  }

  @Test
  void manyThreadsShareOneAudit() {
    VectorIndex index = fresh(1);
    Neighbors[] answers = new Neighbors[1000];
    for (int pass = 0; pass < 3; pass++) {
      new Workers(8)
          .forEach(1000, 1, () -> (i, end) -> answers[i] = index.search(UNLIKE.queries()[i], 10));
      assertThat(UNLIKE.recall(10, answers)).isGreaterThan(0.94);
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
