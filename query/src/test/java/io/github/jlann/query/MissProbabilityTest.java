package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static io.github.jlann.testing.Sweeps.usualOrLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.Norm;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts misses over transforms and queries, at probabilities large enough for some to occur. */
@Statistical
class MissProbabilityTest {
  private static final double[] PROBABILITIES = {0.3, 0.1, 0.02};
  private static final int TRANSFORMS = usualOrLong(2, 12);
  private static final int K = 5;
  private static final Accuracy SURE = Accuracy.missProbability(1e-7);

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
    float[][] rows = data.rows(2100, dimension, seed(1));
    BruteForce truth = new BruteForce(rows, metric);
    VectorIndexBuilder builder =
        VectorIndex.builder().metric(metric).codes(codes).ranking(ranking).sketchDimension(width);
    Sample[] onEdge = {new Sample(), new Sample(), new Sample()};
    Sample[] ofNearest = {new Sample(), new Sample(), new Sample()};
    Random random = new Random(seed(2));
    for (int turn = 0; turn < TRANSFORMS; turn++) {
      builder.seed(random.nextLong());
      VectorIndex index = SignLayout.inTurn(turn).during(() -> builder.build(rows));
      for (int q = 0; q < 400; q++) {
        float[] query =
            (q % 2 == 0 ? data : TestData.HEAVY_TAILED).rows(1, dimension, random.nextLong())[0];
        int[] nearest = truth.nearest(query, K);
        int edge = nearest[K - 1];
        for (int i = 0; i < PROBABILITIES.length; i++) {
          Accuracy accuracy = Accuracy.missProbability(PROBABILITIES[i]);
          ofNearest[i].add(1 - truth.recall(query, nearest, K, index.search(query, K, accuracy)));
          int[] found = index.searchWithin(query, truth.distance(query, edge), accuracy).rows();
          onEdge[i].add(IntStream.of(found).anyMatch(row -> row == edge) ? 0 : 1);
        }
      }
    }
    for (int i = 0; i < PROBABILITIES.length; i++) {
      assertThat(onEdge[i]).as("on the edge").staysWithin(PROBABILITIES[i]);
      assertThat(ofNearest[i]).as("of the nearest").staysWithin(PROBABILITIES[i]);
    }
    assertThat(onEdge[0].mean()).as("the bound is not idle").isGreaterThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aRadiusReturnsEveryRowWithinIt(Metric metric) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, metric);
    VectorIndex index = corpus.index(Layout.CELLS);
    for (float[] query : corpus.queries(5)) {
      for (int count : new int[] {1, 30, 2500}) {
        int[] expected = corpus.truth.nearest(query, count);
        float radius = index.search(query, count, Accuracy.exact()).distances()[count - 1];
        assertThat(index.searchWithin(query, radius, SURE).rows())
            .startsWith(expected)
            .hasSizeLessThan(count + 3);
        int[] even =
            Arrays.stream(index.searchWithin(query, radius, Accuracy.exact()).rows())
                .filter(row -> row % 2 == 0)
                .toArray();
        assertThat(
                index
                    .searchWithin(
                        query, radius, SURE, RowFilter.matching(index.size(), row -> row % 2 == 0))
                    .rows())
            .isEqualTo(even);
      }
      assertThat(index.searchWithin(query, Double.POSITIVE_INFINITY, SURE).size())
          .isEqualTo(index.size());
      assertThat(index.searchWithin(query, -1e30, SURE).size()).isZero();
    }
  }
}
