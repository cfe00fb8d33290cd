package io.github.jlann.eval.internal.sweep;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.internal.truth.Distance;
import io.github.jlann.datasets.internal.truth.GroundTruth;
import io.github.jlann.eval.internal.engine.BuildJob;
import io.github.jlann.eval.internal.engine.Engine;
import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.eval.internal.engine.LuceneIndex;
import io.github.jlann.eval.internal.engine.Peer;
import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EnginesTest {
  private static final int K = 5;

  private final SeededRandom random = new SeededRandom(seed(1), "engines");

  /** Lengths vary, so that the metrics disagree; a shift makes dot products large and one-sided. */
  private float[][] rows(int count, int dimension, float shift) {
    float[][] rows = new float[count][];
    for (int row = 0; row < count; row++) {
      rows[row] = random.gaussians(dimension);
      for (int i = 0; i < dimension; i++) {
        rows[row][i] = (rows[row][i] + shift) * (1 + row % 3);
      }
    }
    return rows;
  }

  private static double recall(Peer peer, Metric metric, float[][] rows, float[][] queries)
      throws IOException {
    int[][] truth = GroundTruth.compute(rows, queries, K, Workload.distanceOf(metric));
    Workload workload = new Workload("", rows, queries, truth, metric, K);
    BuildJob job = new BuildJob(rows, metric, 1, 3, unused -> {});
    try (Engine engine = peer.build(job, JlannSettings.DEFAULTS)) {
      assertThat(engine.sizeInBytes()).isGreaterThan(4L * rows.length * rows[0].length);
      float[] opposite = new float[rows[0].length];
      Arrays.fill(opposite, -9);
      assertThat(engine.search(opposite, K, K)).as("however low the scores").hasSize(K);
      return Trial.of(Setting.effort(150), query -> engine.search(query, K, 150), workload)
          .recall();
    }
  }

  @ParameterizedTest
  @EnumSource
  @Statistical
  void findsTheTrueNeighboursUnderEachMetric(Peer peer) throws IOException {
    float[][] rows = rows(300, 24, 1);
    float[][] copy = IntStream.range(0, 300).mapToObj(i -> rows[i].clone()).toArray(float[][]::new);
    for (Metric metric : List.of(Metric.EUCLIDEAN, Metric.COSINE, Metric.DOT)) {
      assertThat(recall(peer, metric, rows, rows(200, 24, 0))).as("%s", metric).isGreaterThan(0.94);
    }
    assertThat(rows).isDeepEqualTo(copy);
  }

  @ParameterizedTest
  @EnumSource
  void takesMoreThanLucenesOwnLimitOfDimensions(Peer peer) throws IOException {
    assertThat(recall(peer, Metric.EUCLIDEAN, rows(12, 1030, 0), rows(2, 1030, 0))).isEqualTo(1);
  }

  @Test
  @Statistical
  void jlannThroughLuceneTakesItsSettingsAndItsEffort() throws IOException {
    float[][] rows = rows(600, 64, 0);
    float[][] queries = rows(100, 64, 0);
    int[][] truth = GroundTruth.compute(rows, queries, K, Distance.EUCLIDEAN);
    Workload workload = new Workload("", rows, queries, truth, Metric.EUCLIDEAN, K);
    BuildJob job = new BuildJob(rows, Metric.EUCLIDEAN, 1, 1, unused -> {});
    try (Engine engine =
        Peer.JLANN_LUCENE.build(job, JlannSettings.DEFAULTS.with("codes=int8,dims=2"))) {
      assertThat(engine.firstEffort(K)).isEqualTo(1);
      assertThat(Trial.of(Setting.effort(1), q -> engine.search(q, K, 1), workload).recall())
          .isLessThan(0.9);
      assertThat(Trial.of(Setting.effort(9999), q -> engine.search(q, K, 9999), workload).recall())
          .isEqualTo(1);
    }
  }

  @Test
  void aLuceneIndexKeepsItsSegmentsAndItsRowsInOrder() throws IOException {
    float[][] rows = IntStream.range(0, 103).mapToObj(x -> new float[] {x}).toArray(float[][]::new);
    try (LuceneIndex index =
        LuceneIndex.build(
            new BuildJob(rows, Metric.EUCLIDEAN, 1, 12, unused -> {}),
            new Lucene99HnswVectorsFormat(),
            row -> List.of(new IntPoint("digit", row % 10)))) {
      assertThat(index.segments()).isEqualTo(12);
      Query sevens = IntPoint.newExactQuery("digit", 7);
      Query query = new KnnFloatVectorQuery(LuceneIndex.FIELD, new float[] {50}, 3, sevens);
      assertThat(index.search(query, 3)).containsExactly(47, 57, 37);
    }
  }
}
