package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import io.github.jlann.testing.Sweeps;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The recall of each kind of sketch and code, on sets that are too small for a graph. */
@Statistical
class SketchRecallTest {
  private static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  record Coding(Codes codes, Norm ranking) {}

  static List<Arguments> codingsAndMetrics() {
    return Sweeps.pairs(
        List.of(
            new Coding(Codes.SIGN, Norm.L2),
            new Coding(Codes.INT8, Norm.L2),
            new Coding(Codes.INT8, Norm.L1),
            new Coding(Codes.FLOAT, Norm.L1),
            new Coding(Codes.FLOAT, Norm.L2)),
        List.of(Metric.values()));
  }

  @ParameterizedTest
  @MethodSource("codingsAndMetrics")
  void everyCodeAndRankingReachesItsRecallWithoutScanning(Coding coding, Metric metric) {
    float[][] rows = TestData.CLUSTERED.rows(2400, 200, seed(1));
    float[][] queries = TestData.CLUSTERED.rows(400, 200, seed(2));
    VectorIndex index =
        VectorIndex.builder()
            .metric(metric)
            .codes(coding.codes())
            .ranking(coding.ranking())
            .sketchDimension(90)
            .build(rows);
    assertThat(index.info().transform()).contains(TransformType.COMPOSED);
    Neighbors[] answers = index.searchAll(queries, 10, UNAUDITED);
    assertThat(new BruteForce(rows, metric).recalls(queries, 10, answers)).reaches(0.95);
    assertThat(Costs.mean(answers, Neighbors::rowsReranked)).isLessThan(rows.length / 10.0);
  }

  @Test
  void theSketchIsWiderWhereContrastIsLow() {
    IndexInfo clear =
        VectorIndex.builder().build(TestData.CLUSTERED.rows(2400, 4096, seed(1))).info();
    IndexInfo murky =
        VectorIndex.builder()
            .metric(Metric.COSINE)
            .build(TestData.HEAVY_TAILED.rows(2400, 4096, seed(1)))
            .info();
    assertThat(clear.transform()).contains(TransformType.COMPOSED);
    assertThat(murky.sketchDimension()).isGreaterThanOrEqualTo(2 * clear.sketchDimension());
    assertThat(clear.overheadBytes()).isLessThan((long) (0.15 * clear.rawBytes()));
    assertThat(murky.overheadBytes()).isLessThan((long) (0.15 * murky.rawBytes()));
  }

  @ParameterizedTest
  @CsvSource({"EUCLIDEAN,PLANES", "DOT,TABLES"})
  void fineCodesSpareMostOfTheReranking(Metric metric, SignLayout signs) {
    float[][] rows = TestData.CLUSTERED.rows(2400, 600, seed(1));
    float[][] queries = TestData.CLUSTERED.rows(400, 600, seed(2));
    VectorIndex index =
        signs.during(() -> VectorIndex.builder().metric(metric).sketchDimension(64).build(rows));
    Neighbors[] answers = index.searchAll(queries, 10, UNAUDITED);
    assertThat(new BruteForce(rows, metric).recalls(queries, 10, answers)).reaches(0.95);
    assertThat(Costs.mean(answers, Neighbors::rowsReranked)).isLessThan(25);
  }
}
