package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Nearest;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No search of the shared index is audited, so only its calibration can give the recall. */
@Statistical
class FilterTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(30_000, 64, seed(1));
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(400, 64, seed(2));
  private static final VectorIndex INDEX = VectorIndex.builder().build(ROWS);
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);
  private static final Accuracy UNAUDITED = Accuracy.recall(0.95).unaudited();

  @AfterAll
  static void nothingWasAudited() {
    assertThat(INDEX.audits()).allMatch(report -> report.auditedQueries() == 0);
  }

  private static Neighbors[] assertKeepsRecall(float[][] queries, int k, IntPredicate passes) {
    Neighbors[] answers =
        INDEX.searchAll(queries, k, UNAUDITED, RowFilter.matching(ROWS.length, passes));
    assertThat(answers)
        .allMatch(near -> near.size() == k && Arrays.stream(near.rows()).allMatch(passes));
    assertThat(TRUTH.recalls(queries, TRUTH.nearest(queries, k, passes), k, answers)).reaches(0.95);
    return answers;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 10, 100, 2000})
  void anyShareOfRowsKeepsTheRecallAndStaysCheap(int oneIn) {
    assertThat(assertKeepsRecall(QUERIES, 10, row -> row % oneIn == 0))
        .allMatch(near -> near.rowsReranked() <= 3000);
  }

  @Test
  void aFilterThatFollowsTheClustersKeepsTheRecall() {
    assertKeepsRecall(QUERIES, 10, row -> ROWS[row][0] > 2.5f && ROWS[row][1] > 1.5f);
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 5000})
  void onlyTheFarthestRowsPass(int passing) {
    Sample recalls = new Sample();
    for (float[] query : Arrays.copyOf(QUERIES, 40)) {
      int[] farthest =
          Nearest.rows(ROWS.length, passing, any -> true, row -> -TRUTH.distance(query, row));
      int[] best = IntStream.rangeClosed(1, 10).map(rank -> farthest[passing - rank]).toArray();
      RowFilter filter = RowFilter.of(farthest);
      assertThat(INDEX.search(query, 10, Accuracy.effort(1), filter).rows()).hasSize(10);
      for (Accuracy accuracy : List.of(Accuracy.missProbability(1e-8), Accuracy.exact())) {
        assertThat(INDEX.search(query, 10, accuracy, filter).rows()).isEqualTo(best);
      }
      recalls.add(TRUTH.recall(query, best, 10, INDEX.search(query, 10, UNAUDITED, filter)));
    }
    assertThat(recalls).reaches(0.95);
  }

  @Test
  void fewerThanKRowsPass() {
    assertThat(INDEX.search(QUERIES[0], 10, Accuracy.effort(1), RowFilter.of()).size()).isZero();
    assertThat(
            INDEX
                .search(QUERIES[0], 10, Accuracy.effort(1), RowFilter.of(-1, 5, 5, 1_000_000))
                .rows())
        .containsExactly(5);
  }

  @Test
  void rowsThatTheIndexLacksDoNotCountAsPassing() {
    BitSet bits = new BitSet();
    bits.set(29_995, 100_000);
    RowFilter filter = RowFilter.of(bits);
    bits.clear();
    assertThat(INDEX.search(QUERIES[0], 10, Accuracy.effort(1), filter).rows())
        .containsExactlyInAnyOrder(29_995, 29_996, 29_997, 29_998, 29_999);
  }

  @Test
  void rowsThatTheIndexLacksChangeNothing() {
    IntPredicate passes = row -> row % 50 == 0 || row >= ROWS.length;
    assertThat(INDEX.searchAll(QUERIES, 10, UNAUDITED, RowFilter.matching(3 * ROWS.length, passes)))
        .usingRecursiveComparison()
        .isEqualTo(
            INDEX.searchAll(QUERIES, 10, UNAUDITED, RowFilter.matching(ROWS.length, passes)));
  }

  @Test
  void aThousandNeighboursKeepTheRecallWithoutTheErrorBound() {
    float[][] queries = Arrays.copyOf(QUERIES, 100);
    Neighbors[] answers = INDEX.searchAll(queries, 1000, UNAUDITED);
    assertThat(TRUTH.recalls(queries, 1000, answers)).reaches(0.95);
    assertThat(answers).allMatch(near -> near.cellsVisited() < INDEX.info().cells());
  }

  @Test
  void aFilterDeeperThanTheCalibrationKeepsTheRecallWithoutTheErrorBound() {
    float[][] queries = Arrays.copyOf(QUERIES, 100);
    Neighbors[] answers = assertKeepsRecall(queries, 320, row -> row % 4 == 0);
    // Each row has two codes, and this search reads up to a quarter of them.
    assertThat(Costs.mean(answers, Neighbors::codesScanned)).isBetween(1.0, 0.75 * ROWS.length);
  }

  /** The centroids of long rows cost as much to read as a hundredth of the rows. */
  @Test
  void aStrictFilterOnLongRowsComparesWhatPasses() {
    float[][] rows = TestData.CLUSTERED.rows(2200, 3072, 1);
    VectorIndex index = VectorIndex.builder().sketchDimension(64).build(rows);
    Neighbors near =
        index.search(
            rows[1],
            1,
            Accuracy.missProbability(0.01),
            RowFilter.matching(rows.length, row -> row % 150 == 0));
    assertThat(near.codesScanned()).isZero();
    assertThat(near.rowsReranked()).isEqualTo(15);
  }
}
