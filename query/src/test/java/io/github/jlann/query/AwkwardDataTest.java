package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that breaks other indexes. Small sets are also forced through the codes. */
@ParameterizedClass
@EnumSource(Layout.class)
class AwkwardDataTest {
  private final Layout layout;

  AwkwardDataTest(Layout layout) {
    this.layout = layout;
  }

  private VectorIndexBuilder builder() {
    return VectorIndex.builder().layout(layout);
  }

  private static final List<Accuracy> ACCURACIES =
      List.of(
          Accuracy.recall(0.95),
          Accuracy.effort(1),
          Accuracy.missProbability(1e-4),
          Accuracy.exact());

  private static float[][] rows(int count, IntFunction<float[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(float[][]::new);
  }

  private List<VectorIndex> indexes(float[][] rows, Metric metric) {
    return List.of(
        builder().metric(metric).build(rows),
        builder().metric(metric).sketchDimension(64).build(rows));
  }

  private static float[][] scaled(float[][] rows, IntFunction<Double> factor) {
    return rows(
        rows.length,
        i -> {
          float[] row = rows[i].clone();
          for (int j = 0; j < row.length; j++) {
            row[j] = (float) (row[j] * factor.apply(i));
          }
          return row;
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"EUCLIDEAN", "COSINE"})
  void identicalRowsComeBackInOrderAtDistanceZero(Metric metric) {
    float[] row = TestData.CLUSTERED.rows(1, 16, 1)[0];
    int count = 50_000;
    VectorIndex index = builder().metric(metric).build(rows(count, unused -> row));
    assertThat(index.info().overheadBytes())
        .isLessThan((layout == Layout.GRAPH ? 384L : 64L) * count);
    for (Accuracy accuracy : ACCURACIES) {
      Neighbors near = index.search(row, 10, accuracy);
      assertThat(near.rows()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
      assertThat(near.distances()).containsOnly(0);
    }
  }

  @Test
  void oneRowAmongCopiesIsFound() {
    for (int lone : new int[] {0, 2500, 5000}) {
      for (VectorIndex index :
          indexes(
              rows(5001, i -> i == lone ? new float[] {9, 9} : new float[2]), Metric.EUCLIDEAN)) {
        for (Accuracy accuracy : ACCURACIES) {
          Neighbors near = index.search(new float[] {9, 8}, 10, accuracy);
          assertThat(near.rows()).hasSize(10).startsWith(lone);
          assertThat(near.distances()[0]).isEqualTo(1);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 20_000})
  void dataFarFromTheOriginKeepsItsPrecision(int count) {
    float[] query = {4e6f + 500.25f, 4e6f, 4e6f};
    for (VectorIndex index :
        indexes(rows(count, i -> new float[] {4e6f + i, 4e6f, 4e6f}), Metric.EUCLIDEAN)) {
      Neighbors near = index.search(query, 3);
      assertThat(near.rows()).containsExactly(500, 501, 499);
      assertThat(near.distances()).containsExactly(0.25f, 0.75f, 1.25f);
      assertThat(index.searchAll(new float[][] {query}, 3)[0].rows()).isEqualTo(near.rows());
    }
  }

  @Test
  void cosineSurvivesHugeAndTinyVectors() {
    float[][] rows = {{4, -3}, {3e20f, 4e20f}, {0x3p-147f, 0x4p-147f}, {0x3p125f, 0x4p125f}};
    Neighbors near = builder().metric(Metric.COSINE).build(rows).search(new float[] {3, 4}, 4);
    assertThat(near.rows()).containsExactly(1, 2, 3, 0);
    assertThat(near.distances()).containsExactly(0, 0, 0, 1);
  }

  @Test
  void rescalingRowsChangesNothingUnderCosine() {
    float[][] rows = TestData.CLUSTERED.rows(6000, 40, 1);
    VectorIndex plain = builder().metric(Metric.COSINE).build(rows);
    VectorIndex rescaled =
        builder().metric(Metric.COSINE).build(scaled(rows, i -> Math.scalb(1.0, i % 200 - 100)));
    for (float[] query : TestData.CLUSTERED.rows(50, 40, 2)) {
      assertThat(rescaled.search(query, 10)).hasToString(plain.search(query, 10).toString());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-36, 1e36})
  void theScaleOfTheDataDoesNotMatter(double scale) {
    float[][] rows = scaled(TestData.CLUSTERED.rows(6000, 40, 1), unused -> scale);
    float[][] queries = scaled(TestData.CLUSTERED.rows(100, 40, 2), unused -> scale);
    for (Metric metric : Metric.values()) {
      assertFindsWithoutScanning(rows, queries, metric);
    }
  }

  @Test
  void aWildRowDoesNotSpoilTheOthers() {
    float[][] rows = scaled(TestData.CLUSTERED.rows(6000, 40, 1), i -> i % 1000 == 0 ? 1e15 : 1);
    assertFindsWithoutScanning(rows, TestData.CLUSTERED.rows(100, 40, 2), Metric.EUCLIDEAN);
  }

  private void assertFindsWithoutScanning(float[][] rows, float[][] queries, Metric metric) {
    BruteForce truth = new BruteForce(rows, metric);
    Neighbors[] answers = builder().metric(metric).build(rows).searchAll(queries, 10);
    assertThat(truth.recall(queries, truth.nearest(queries, 10), 10, answers))
        .as("%s", metric)
        .isGreaterThan(0.92);
    assertThat(answers[0].rowsReranked()).as("%s", metric).isLessThan(rows.length / 10);
  }

  @Test
  void aQueryFarOutsideTheDataIsAnswered() {
    float[][] rows = TestData.CLUSTERED.rows(6000, 40, 1);
    float[] query = scaled(rows, unused -> 1e9)[0];
    for (Metric metric : Metric.values()) {
      assertThat(
              builder()
                  .metric(metric)
                  .build(rows)
                  .search(query, 5, Accuracy.missProbability(1e-6))
                  .rows())
          .isEqualTo(new BruteForce(rows, metric).nearest(query, 5));
    }
  }

  @Test
  void tightClustersFarApartKeepThePromise() {
    float[][] rows = TestData.CLUSTERED.rows(6100, 40, 1);
    for (int i = 0; i < rows.length; i++) {
      rows[i][i % 3] += 3e6f;
    }
    float[][] base = Arrays.copyOf(rows, 6000);
    float[][] queries = Arrays.copyOfRange(rows, 6000, 6100);
    BruteForce truth = new BruteForce(base, Metric.EUCLIDEAN);
    int[][] nearest = truth.nearest(queries, 10);
    VectorIndex index = builder().build(base);
    assertThat(
            truth.recall(
                queries, nearest, 10, index.searchAll(queries, 10, Accuracy.missProbability(1e-6))))
        .isEqualTo(1);
    assertThat(truth.recall(queries, nearest, 10, index.searchAll(queries, 10)))
        .isGreaterThan(0.92);
  }

  @Test
  void theDotProductFarFromTheOriginReachesRecallOne() {
    float[][] rows = TestData.CLUSTERED.rows(6100, 40, 1);
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] += 1e5f;
      }
    }
    float[][] base = Arrays.copyOf(rows, 6000);
    float[][] queries = Arrays.copyOfRange(rows, 6000, 6100);
    System.arraycopy(TestData.HEAVY_TAILED.rows(50, 40, 2), 0, queries, 0, 50);
    BruteForce truth = new BruteForce(base, Metric.DOT);
    VectorIndex index = builder().metric(Metric.DOT).build(base);
    assertThat(
            truth.recall(
                queries,
                truth.nearest(queries, 10),
                10,
                index.searchAll(queries, 10, Accuracy.effort(1000))))
        .isEqualTo(1);
    assertThat(index.search(new float[40], 3).rows()).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 255, 7000})
  void kAboveTheCountReturnsEveryRowOnce(int count) {
    float[][] rows = TestData.CLUSTERED.rows(count, 20, 1);
    float[] query = TestData.CLUSTERED.rows(1, 20, 2)[0];
    for (Metric metric : Metric.values()) {
      VectorIndex index = builder().metric(metric).build(rows);
      int[] expected = new BruteForce(rows, metric).nearest(query, Integer.MAX_VALUE);
      for (Accuracy accuracy : ACCURACIES) {
        assertThat(index.search(query, count + 1, accuracy).rows()).isEqualTo(expected);
        assertThat(index.search(query, Integer.MAX_VALUE, accuracy).rows()).isEqualTo(expected);
        assertThat(index.searchAll(new float[][] {query}, Integer.MAX_VALUE, accuracy)[0].rows())
            .isEqualTo(expected);
        assertThat(index.search(query, 1500, accuracy).rows())
            .doesNotHaveDuplicates()
            .hasSize(Math.min(count, 1500));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 65, 769, 4097})
  void rowsThatDifferOnlyInTheLastCoordinate(int dimension) {
    float[][] rows = rows(2201, unused -> TestData.CLUSTERED.rows(1, dimension, 1)[0]);
    for (int i = 0; i < rows.length; i++) {
      rows[i][dimension - 1] = i;
    }
    float[] query = rows[0].clone();
    for (VectorIndex index : indexes(rows, Metric.EUCLIDEAN)) {
      for (int row : new int[] {0, 700, 2200}) {
        query[dimension - 1] = row + 0.25f;
        Neighbors near = index.search(query, 1);
        assertThat(near.rows()).containsExactly(row);
        assertThat(near.distances()[0]).isCloseTo(0.25f, within(1e-6f));
      }
    }
  }

  @Test
  void tiesBreakByRowNumber() {
    float[][] distinct = TestData.CLUSTERED.rows(1500, 40, 1);
    VectorIndex index = builder().build(rows(6000, i -> distinct[i % 1500]));
    for (Accuracy accuracy : ACCURACIES) {
      assertThat(index.search(distinct[7], 3, accuracy).rows()).containsExactly(7, 1507, 3007);
    }
  }
}
