package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Statistical
@Tag("each-java")
class RecallTest {
  private static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  @ParameterizedTest
  @CsvSource({
    "CLUSTERED,EUCLIDEAN,CELLS",
    "SPARSE,COSINE,CELLS",
    "MIXED_LENGTHS,DOT,CELLS",
    "CLUSTERED,DOT,CELLS",
    "HEAVY_TAILED,EUCLIDEAN,CELLS",
    "CLUSTERED,MANHATTAN,CELLS",
    "SUBSPACE,EUCLIDEAN,GRAPH",
    "SPARSE,COSINE,GRAPH",
    "MIXED_LENGTHS,DOT,GRAPH"
  })
  void aRecallTargetHoldsOnUnseenQueries(TestData data, Metric metric, Layout layout) {
    Corpus corpus = Corpus.of(data, metric);
    int[][] deep = corpus.truth.nearest(corpus.queries(100), 300);
    for (int k : new int[] {1, 4, 10, 100, 300}) {
      // The more neighbours a query asks for, the less its recall varies.
      float[][] asked = corpus.queries(k == 1 ? 1000 : k <= 10 ? 500 : deep.length);
      for (double recall : new double[] {0.9, 0.95, 0.99}) {
        Neighbors[] answers =
            corpus.index(layout).searchAll(asked, k, Accuracy.recall(recall).unaudited());
        assertThat(corpus.truth.recalls(asked, k <= 10 ? corpus.nearest : deep, k, answers))
            .as("k %d", k)
            .reaches(recall);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"CLUSTERED,EUCLIDEAN", "CLUSTERED,DOT", "HEAVY_TAILED,EUCLIDEAN"})
  @Tag("long")
  void soItDoesWithAGraphThatIsSeldomWalked(TestData data, Metric metric) {
    aRecallTargetHoldsOnUnseenQueries(data, metric, Layout.GRAPH);
  }

  /** The two indexes have the same cells, and a walk reads a cell only for its seeds. */
  @Test
  void aRecallTargetIsMetByWalkingWhereThatIsCheaper() {
    Corpus corpus = Corpus.of(TestData.SUBSPACE, Metric.EUCLIDEAN);
    Neighbors[] walked = corpus.index(Layout.GRAPH).searchAll(corpus.queries, 1, UNAUDITED);
    Neighbors[] scanned = corpus.index(Layout.CELLS).searchAll(corpus.queries, 1, UNAUDITED);

    assertThat(Costs.mean(walked, Neighbors::cellsVisited))
        .isLessThan(0.75 * Costs.mean(scanned, Neighbors::cellsVisited));
  }

  @ParameterizedTest
  @CsvSource({
    "HEAVY_TAILED,EUCLIDEAN,CELLS",
    "HEAVY_TAILED,COSINE,CELLS",
    "MIXED_LENGTHS,DOT,CELLS",
    "HEAVY_TAILED,MANHATTAN,CELLS",
    "SUBSPACE,EUCLIDEAN,GRAPH",
    "MIXED_LENGTHS,DOT,GRAPH"
  })
  void risingEffortReachesRecallOne(TestData data, Metric metric, Layout layout) {
    Corpus corpus = Corpus.of(data, metric);
    float[][] queries = corpus.queries(200);
    Sample[] recalls =
        IntStream.of(1, 10, 100, 1500, Integer.MAX_VALUE)
            .mapToObj(
                effort -> corpus.index(layout).searchAll(queries, 10, Accuracy.effort(effort)))
            .map(answers -> corpus.truth.recalls(queries, corpus.nearest, 10, answers))
            .toArray(Sample[]::new);

    for (int i = 1; i < recalls.length; i++) {
      // Once nearly all are found, a few neighbours may come and go by chance.
      assertThat(recalls[i].mean()).isGreaterThanOrEqualTo(Math.min(recalls[i - 1].mean(), 0.995));
    }
    assertThat(recalls[0].mean()).isLessThan(recalls[3].mean());
    assertThat(recalls[3]).reaches(0.99);
    assertThat(recalls[4].mean()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void calibratingOnOtherQueriesRestoresTheTarget(Layout layout) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, Metric.EUCLIDEAN);
    VectorIndex index = corpus.index(layout);
    float[][] sample = TestData.HEAVY_TAILED.rows(500, index.dimension(), seed(4));
    float[][] queries = TestData.HEAVY_TAILED.rows(500, index.dimension(), seed(5));

    assertThat(corpus.truth.unauditedRecalls(index, queries, 10)).fallsShortOf(0.95);
    assertThat(corpus.truth.unauditedRecalls(index.calibratedOn(sample), queries, 10))
        .reaches(0.95);
  }

  /** Such rows are routed by cosine, but lengths that differ a little still decide the order. */
  @ParameterizedTest
  @EnumSource
  void nearlyUnitRowsRankByTheirDotProduct(Layout layout) {
    float[][] rows = TestData.CLUSTERED.rows(5000, 64, seed(1));
    for (int row = 0; row < rows.length; row++) {
      float[] direction = rows[row % 100 == 1 ? row - 1 : row];
      double scale = (1 + 1e-5 * (row % 9)) / Frame.length(direction);
      for (int i = 0; i < direction.length; i++) {
        rows[row][i] = (float) (direction[i] * scale);
      }
    }
    VectorIndex index = VectorIndex.builder().layout(layout).metric(Metric.DOT).build(rows);
    assertThat(index.data.segment().sketched().frame().productLengths()).isNotNull();
    BruteForce truth = new BruteForce(rows, Metric.DOT);
    float[][] queries = TestData.CLUSTERED.rows(400, 64, seed(2));
    assertThat(truth.unauditedRecalls(index, queries, 10)).reaches(0.95);
    for (int row = 0; row < rows.length; row += 100) {
      assertThat(index.search(rows[row], 1, Accuracy.missProbability(1e-6)).rows())
          .isEqualTo(truth.nearest(rows[row], 1));
    }
  }
}
