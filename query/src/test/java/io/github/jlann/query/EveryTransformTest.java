package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** Every transform drives an index, and keeps its promises there. */
class EveryTransformTest {
  private static final int K = 5;
  private static final float[][] ROWS = TestData.CLUSTERED.rows(2100, 100, 1);
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(120, 100, 2);
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);
  private static final int[][] NEAREST = TRUTH.nearest(QUERIES, K);

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = Mode.EXCLUDE)
  void recallHoldsAtTheWidthThatTheDataGives(TransformType type) {
    VectorIndex index = VectorIndex.builder().transform(type).build(ROWS);
    assertThat(index.info().transform()).contains(type);
    assertThat(recall(index, Accuracy.recall(0.9))).isGreaterThan(0.88);
    assertThat(recall(index, Accuracy.missProbability(1e-5))).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"FJLT", "BCH", "LEAN_WALSH", "SPARSE", "GAUSSIAN", "ORTHOGONAL"})
  void soItDoesUnderL1Ranking(TransformType type) {
    VectorIndex index =
        VectorIndex.builder().transform(type).codes(Codes.INT8).ranking(Norm.L1).build(ROWS);
    assertThat(recall(index, Accuracy.recall(0.9))).isGreaterThan(0.88);
    assertThat(recall(index, Accuracy.missProbability(1e-5))).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SRHT", "FOURIER", "RADEMACHER", "ACHLIOPTAS", "ROTATION"})
  void l1RankingIsRefusedWhereItFailsEvenForAFewRows(TransformType type) {
    VectorIndexBuilder builder =
        VectorIndex.builder().transform(type).codes(Codes.FLOAT).ranking(Norm.L1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.build(new float[3][4]))
        .withMessageContaining("cannot embed into l1");
  }

  /**
   * A row that lies exactly on the search radius is missed at about the rate asked for: no more,
   * and not far less. Rows and queries have two coordinates each, the worst case for R H D and for
   * matrices of signs, whose sign codes would see only the larger one.
   */
  @ParameterizedTest
  @CsvSource({
    "SRHT,SIGN,L2,64", "SRHT,SIGN,L2,256", "SRHT,FLOAT,L2,96", "FOURIER,SIGN,L2,128",
    "FOURIER,FLOAT,L2,32", "FJLT,SIGN,L2,128", "FJLT,FLOAT,L1,32", "BCH,SIGN,L2,32",
    "BCH,FLOAT,L1,32", "LEAN_WALSH,SIGN,L2,96", "LEAN_WALSH,SIGN,L2,256", "LEAN_WALSH,FLOAT,L2,24",
    "SPARSE,SIGN,L2,64", "SPARSE,FLOAT,L1,32", "GAUSSIAN,SIGN,L2,128", "RADEMACHER,SIGN,L2,128",
    "ACHLIOPTAS,SIGN,L2,128", "ORTHOGONAL,SIGN,L2,128", "ORTHOGONAL,FLOAT,L1,100"
  })
  void missesOnTheEdgeMatchTheProbability(
      TransformType type, Codes codes, Norm ranking, int width) {
    double[] probabilities = {0.2, 0.02};
    double[] missed = new double[probabilities.length];
    int seeds = 6;
    int queries = 120;
    Random random = new Random(1);
    float[][] rows =
        IntStream.range(0, 512).mapToObj(row -> pair(row % 99, random)).toArray(float[][]::new);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    VectorIndexBuilder builder =
        VectorIndex.builder().transform(type).codes(codes).ranking(ranking).sketchDimension(width);
    for (int seed = 0; seed < seeds; seed++) {
      VectorIndex index = builder.seed(seed).build(rows);
      for (int q = 0; q < queries; q++) {
        int edge = q;
        float[] query = pair(edge % 99, random);
        for (int i = 0; i < probabilities.length; i++) {
          Accuracy accuracy = Accuracy.missProbability(probabilities[i]);
          int[] found = index.searchWithin(query, truth.distance(query, edge), accuracy).rows();
          missed[i] += IntStream.of(found).anyMatch(row -> row == edge) ? 0 : 1.0 / seeds / queries;
        }
      }
    }
    for (int i = 0; i < probabilities.length; i++) {
      double p = probabilities[i];
      assertThat(missed[i]).isLessThan(p + 3 * Math.sqrt(p * (1 - p) / seeds / queries));
    }
    assertThat(missed[0]).as("the bound is not idle").isGreaterThan(0.05);
  }

  private static float[] pair(int first, Random random) {
    float[] x = new float[100];
    x[first] = (float) random.nextGaussian();
    x[first + 1] = (float) random.nextGaussian();
    return x;
  }

  private static double recall(VectorIndex index, Accuracy accuracy) {
    return TRUTH.recall(QUERIES, NEAREST, K, index.searchAll(QUERIES, K, accuracy));
  }
}
