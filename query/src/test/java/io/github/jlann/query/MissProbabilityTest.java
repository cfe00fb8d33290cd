package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.Norm;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts misses over many seeds, at probabilities large enough for some to occur. */
class MissProbabilityTest {
  private static final double[] PROBABILITIES = {0.3, 0.1, 0.02};
  private static final int SEEDS = 12;
  private static final int K = 5;

  /**
   * The radius is each query's k-th distance, so no first pass helps and some rows lie on the edge,
   * where the bound is tightest. Half of the queries come from another distribution.
   */
  @ParameterizedTest
  @CsvSource({
    "SPARSE,EUCLIDEAN,SIGN,L2,100,128",
    "SPARSE,COSINE,SIGN,L2,600,64",
    "CLUSTERED,EUCLIDEAN,SIGN,L2,100,32",
    "HEAVY_TAILED,EUCLIDEAN,SIGN,L2,64,64",
    "MIXED_LENGTHS,DOT,SIGN,L2,64,64",
    "SPARSE,EUCLIDEAN,FLOAT,L2,100,24",
    "HEAVY_TAILED,COSINE,INT8,L1,64,24",
    "MIXED_LENGTHS,DOT,INT8,L2,64,24"
  })
  void missesStayBelowTheProbability(
      TestData data, Metric metric, Codes codes, Norm ranking, int dimension, int width) {
    float[][] rows = data.rows(2200, dimension, 1);
    float[][] queries = data.rows(100, dimension, 2);
    System.arraycopy(TestData.HEAVY_TAILED.rows(50, dimension, 3), 0, queries, 0, 50);
    BruteForce truth = new BruteForce(rows, metric);
    int[][] nearest = truth.nearest(queries, K);
    double[] onEdge = new double[PROBABILITIES.length];
    double[] ofNearest = new double[PROBABILITIES.length];
    for (int seed = 0; seed < SEEDS; seed++) {
      VectorIndex index =
          VectorIndex.builder()
              .metric(metric)
              .codes(codes)
              .ranking(ranking)
              .sketchDimension(width)
              .seed(seed)
              .build(rows);
      for (int i = 0; i < PROBABILITIES.length; i++) {
        Accuracy accuracy = Accuracy.missProbability(PROBABILITIES[i]);
        ofNearest[i] +=
            (1 - truth.recall(queries, nearest, K, index.searchAll(queries, K, accuracy))) / SEEDS;
        for (int q = 0; q < queries.length; q++) {
          int edge = nearest[q][K - 1];
          int[] found =
              index.searchWithin(queries[q], truth.distance(queries[q], edge), accuracy).rows();
          onEdge[i] +=
              IntStream.of(found).anyMatch(row -> row == edge) ? 0 : 1.0 / SEEDS / queries.length;
        }
      }
    }
    for (int i = 0; i < PROBABILITIES.length; i++) {
      double p = PROBABILITIES[i];
      double samplingError = Math.sqrt(p * (1 - p) / SEEDS / queries.length);
      assertThat(onEdge[i]).as("on the edge at %s", p).isLessThan(p + 3 * samplingError);
      assertThat(ofNearest[i]).as("of the nearest at %s", p).isLessThan(p);
    }
    assertThat(onEdge[0]).as("the bound is not idle").isGreaterThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aRadiusReturnsEveryRowWithinIt(Metric metric) {
    float[][] rows = TestData.CLUSTERED.rows(6000, 64, 1);
    VectorIndex index = VectorIndex.builder().metric(metric).build(rows);
    BruteForce truth = new BruteForce(rows, metric);
    for (float[] query : TestData.CLUSTERED.rows(5, 64, 2)) {
      for (int count : new int[] {1, 30, 2500}) {
        int[] expected = truth.nearest(query, count);
        float radius = index.search(query, count, Accuracy.exact()).distances()[count - 1];
        assertThat(index.searchWithin(query, radius, Accuracy.missProbability(1e-7)).rows())
            .startsWith(expected)
            .hasSizeLessThan(count + 3);
        int[] even =
            Arrays.stream(index.searchWithin(query, radius, Accuracy.exact()).rows())
                .filter(row -> row % 2 == 0)
                .toArray();
        assertThat(
                index
                    .searchWithin(
                        query,
                        radius,
                        Accuracy.missProbability(1e-7),
                        RowFilter.matching(6000, row -> row % 2 == 0))
                    .rows())
            .isEqualTo(even);
      }
      assertThat(index.searchWithin(query, Double.POSITIVE_INFINITY).size()).isEqualTo(6000);
      assertThat(index.searchWithin(query, -1e30).size()).isZero();
    }
  }
}
