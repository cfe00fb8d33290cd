package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Sample;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Searches that must tell the cells that matter from those that are far away. */
@Statistical
class FarCellsTest {
  private final Random random = new Random(seed(1));

  private float[] around(float[] centre, double deviation) {
    float[] vector = new float[centre.length];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = centre[i] + (float) (deviation * random.nextGaussian());
    }
    return vector;
  }

  private float[][] many(int count, Supplier<float[]> vectors) {
    return Stream.generate(vectors).limit(count).toArray(float[][]::new);
  }

  @ParameterizedTest
  @EnumSource
  void aTightRadiusSkipsMostCodesAndKeepsItsMissProbability(SignLayout signs) {
    float[][] rows = many(2500, () -> around(new float[256], 1));
    try (VectorIndex index =
        signs.during(() -> VectorIndex.builder().sketchDimension(256).seed(seed(2)).build(rows))) {
      Sample misses = new Sample();
      long codes = 0;
      for (int row = 0; row < 1500; row++) {
        float[] query = around(rows[row], 0.3);
        double squares = 0;
        for (int i = 0; i < query.length; i++) {
          squares += Math.pow((double) query[i] - rows[row][i], 2);
        }
        Neighbors found =
            index.searchWithin(
                query, Math.sqrt(squares) * (1 + 1e-6), Accuracy.missProbability(0.02));
        misses.add(found.size() == 0 ? 1 : 0);
        codes += found.codesScanned();
      }
      assertThat(misses).staysWithin(0.02);
      assertThat(codes / 1500).isLessThan(rows.length / 8);
    }
  }

  /** Estimates of the centroids' products cannot tell which of two such clusters is the better. */
  @Test
  void theDotProductFindsTheBestOfManyTightClustersAndLeavesTheOthers() {
    float[][] centres = many(30, () -> around(new float[64], 10));
    float[][] rows = many(12_000, () -> around(centres[random.nextInt(centres.length)], 0.1));
    float[][] queries = many(200, () -> around(new float[64], 1));
    int[][] nearest = new BruteForce(rows, Metric.DOT).nearest(queries, 10);
    try (VectorIndex index = VectorIndex.builder().metric(Metric.DOT).seed(seed(2)).build(rows)) {
      Neighbors[] answers = index.searchAll(queries, 10, Accuracy.effort(12));
      Sample recalls = new Sample();
      for (int i = 0; i < queries.length; i++) {
        recalls.addRecall(
            Arrays.stream(nearest[i]).boxed().toList(),
            Arrays.stream(answers[i].rows()).boxed().toList());
      }
      assertThat(recalls).reaches(0.95);
      assertThat(
              Costs.mean(
                  index.searchAll(queries, 10, Accuracy.effort(100)), Neighbors::cellsVisited))
          .isLessThan(70);
    }
  }
}
