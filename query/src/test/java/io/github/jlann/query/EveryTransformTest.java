package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** Every transform drives an index, and keeps its promises there. */
@Statistical
class EveryTransformTest {
  private static final int K = 5;
  private static final float[][] ROWS = TestData.CLUSTERED.rows(2100, 100, seed(1));
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(400, 100, seed(2));
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);
  private static final int[][] NEAREST = TRUTH.nearest(QUERIES, K);

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = Mode.EXCLUDE)
  void recallHoldsAtTheWidthThatTheDataGives(TransformType type) {
    VectorIndex index = VectorIndex.builder().transform(type).build(ROWS);
    assertThat(index.info().transform()).contains(type);
    assertKeepsItsPromises(index);
  }

  @ParameterizedTest
  @EnumSource(names = {"FJLT", "BCH", "LEAN_WALSH", "SPARSE", "GAUSSIAN", "ORTHOGONAL"})
  void soItDoesUnderL1Ranking(TransformType type) {
    VectorIndex index =
        VectorIndex.builder().transform(type).codes(Codes.INT8).ranking(Norm.L1).build(ROWS);
    assertKeepsItsPromises(index);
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
    Sample[] missed = {new Sample(), new Sample()};
    Random random = new Random(seed(1));
    float[][] rows =
        IntStream.range(0, 512).mapToObj(row -> pair(row % 99, random)).toArray(float[][]::new);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    VectorIndexBuilder builder =
        VectorIndex.builder().transform(type).codes(codes).ranking(ranking).sketchDimension(width);
    // A matrix's own rate may differ from the mean over matrices, so each gets few queries.
    for (int turn = 0; turn < 20; turn++) {
      builder.seed(random.nextLong());
      VectorIndex index = SignLayout.inTurn(turn).during(() -> builder.build(rows));
      for (int q = 0; q < 50; q++) {
        int edge = random.nextInt(rows.length);
        float[] query = pair(edge % 99, random);
        for (int i = 0; i < probabilities.length; i++) {
          Accuracy accuracy = Accuracy.missProbability(probabilities[i]);
          int[] found = index.searchWithin(query, truth.distance(query, edge), accuracy).rows();
          missed[i].add(IntStream.of(found).anyMatch(row -> row == edge) ? 0 : 1);
        }
      }
    }
    for (int i = 0; i < probabilities.length; i++) {
      assertThat(missed[i]).staysWithin(probabilities[i]);
    }
    assertThat(missed[0].mean()).as("the bound is not idle").isGreaterThan(0.05);
  }

  private static float[] pair(int first, Random random) {
    float[] x = new float[100];
    x[first] = (float) random.nextGaussian();
    x[first + 1] = (float) random.nextGaussian();
    return x;
  }

  private static void assertKeepsItsPromises(VectorIndex index) {
    assertThat(recalls(index, Accuracy.recall(0.9).unaudited())).reaches(0.9);
    assertThat(recalls(index, Accuracy.missProbability(1e-9)).mean()).isEqualTo(1);
  }

  private static Sample recalls(VectorIndex index, Accuracy accuracy) {
    return TRUTH.recalls(QUERIES, NEAREST, K, index.searchAll(QUERIES, K, accuracy));
  }
}
