package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static io.github.jlann.testing.Sweeps.usualOrLong;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.testing.Statistical;
import io.github.jlann.testing.Sweeps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that breaks other indexes. Small sets are also forced through the codes. */
class AwkwardDataTest {
  /** Enough for cells and for a graph, at 40 dimensions. */
  private static final int COUNT = 5200;

  private static final List<Accuracy> ACCURACIES =
      List.of(
          Accuracy.recall(0.95).unaudited(),
          Accuracy.effort(1),
          Accuracy.missProbability(1e-4),
          Accuracy.exact());

  private static float[][] rows(int count, IntFunction<float[]> row) {
    return IntStream.range(0, count).mapToObj(row).toArray(float[][]::new);
  }

  private static VectorIndexBuilder builder(Metric metric, Layout layout) {
    return VectorIndex.builder().metric(metric).layout(layout);
  }

  private static List<VectorIndex> indexes(float[][] rows, Layout layout) {
    VectorIndexBuilder builder = builder(Metric.EUCLIDEAN, layout);
    return List.of(builder.build(rows), builder.sketchDimension(64).build(rows));
  }

  /**
   * The answer at each accuracy, and that of a walk, which the planner seldom takes on such data.
   */
  private static List<Neighbors> everyWay(VectorIndex index, float[] query) {
    List<Neighbors> answers = new ArrayList<>();
    ACCURACIES.forEach(accuracy -> answers.add(index.search(query, 10, accuracy)));
    if (index.info().layout() == Layout.GRAPH) {
      answers.add(Walks.walk(index, new float[][] {query}, 10)[0]);
    }
    return answers;
  }

  static List<Arguments> metricsAndLayouts() {
    return Sweeps.pairs(List.of(Metric.values()), List.of(Layout.GRAPH, Layout.CELLS));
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
  @CsvSource({"EUCLIDEAN,CELLS", "COSINE,CELLS", "EUCLIDEAN,GRAPH", "COSINE,GRAPH"})
  void identicalRowsComeBackInOrderAtDistanceZero(Metric metric, Layout layout) {
    float[] row = TestData.CLUSTERED.rows(1, 16, 1)[0];
    int count = usualOrLong(8000, 50_000);
    VectorIndex index = builder(metric, layout).build(rows(count, unused -> row));
    assertThat(index.info().overheadBytes())
        .isLessThan((layout == Layout.GRAPH ? 384L : 64L) * count);
    for (Neighbors near : everyWay(index, row)) {
      assertThat(near.rows()).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
      assertThat(near.distances()).containsOnly(0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void oneRowAmongCopiesIsFound(Layout layout) {
    for (int lone : new int[] {0, 2500, 5000}) {
      for (VectorIndex index :
          indexes(rows(5001, i -> i == lone ? new float[] {9, 9} : new float[2]), layout)) {
        for (Neighbors near : everyWay(index, new float[] {9, 8})) {
          assertThat(near.rows()).hasSize(10).startsWith(lone);
          assertThat(near.distances()[0]).isEqualTo(1);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1000,CELLS", "8000,CELLS", "8000,GRAPH"})
  void dataFarFromTheOriginKeepsItsPrecision(int count, Layout layout) {
    float[] query = {4e6f + 500.25f, 4e6f, 4e6f};
    for (VectorIndex index :
        indexes(rows(count, i -> new float[] {4e6f + i, 4e6f, 4e6f}), layout)) {
      Neighbors near = index.search(query, 3);
      assertThat(near.rows()).containsExactly(500, 501, 499);
      assertThat(near.distances()).containsExactly(0.25f, 0.75f, 1.25f);
      assertThat(index.searchAll(new float[][] {query}, 3)[0].rows()).isEqualTo(near.rows());
    }
  }

  @Test
  void cosineSurvivesHugeAndTinyVectors() {
    float[][] rows = {{4, -3}, {3e20f, 4e20f}, {0x3p-147f, 0x4p-147f}, {0x3p125f, 0x4p125f}};
    Neighbors near =
        VectorIndex.builder().metric(Metric.COSINE).build(rows).search(new float[] {3, 4}, 4);
    assertThat(near.rows()).containsExactly(1, 2, 3, 0);
    assertThat(near.distances()).containsExactly(0, 0, 0, 1);
  }

  @Test
  void rescalingRowsChangesNothingUnderCosine() {
    float[][] rows = TestData.CLUSTERED.rows(COUNT, 40, 1);
    VectorIndexBuilder builder = builder(Metric.COSINE, Layout.GRAPH);
    VectorIndex plain = builder.build(rows);
    VectorIndex rescaled = builder.build(scaled(rows, i -> Math.scalb(1.0, i % 200 - 100)));
    for (float[] query : TestData.CLUSTERED.rows(50, 40, 2)) {
      assertThat(everyWay(rescaled, query)).hasToString(everyWay(plain, query).toString());
    }
  }

  @ParameterizedTest
  @MethodSource("metricsAndLayouts")
  @Statistical
  void theScaleOfTheDataDoesNotMatter(Metric metric, Layout layout) {
    for (double scale : new double[] {1e-36, 1e36}) {
      float[][] rows = scaled(TestData.CLUSTERED.rows(COUNT, 40, seed(1)), unused -> scale);
      float[][] queries = scaled(TestData.CLUSTERED.rows(400, 40, seed(2)), unused -> scale);
      VectorIndex index = builder(metric, layout).build(rows);
      assertFindsWithoutScanning(index, rows, queries);
      if (index.info().layout() == Layout.GRAPH) {
        Neighbors[] walked = Walks.walk(index, queries, 80);
        assertThat(new BruteForce(rows, metric).recalls(queries, 10, walked))
            .reaches(metric == Metric.DOT ? 0.8 : 0.97);
        Walks.assertWalked(walked);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  @Statistical
  void aWildRowDoesNotSpoilTheOthers(Layout layout) {
    float[][] rows =
        scaled(TestData.CLUSTERED.rows(COUNT, 40, seed(1)), i -> i % 1000 == 0 ? 1e15 : 1);
    assertFindsWithoutScanning(
        builder(Metric.EUCLIDEAN, layout).build(rows),
        rows,
        TestData.CLUSTERED.rows(400, 40, seed(2)));
  }

  private static void assertFindsWithoutScanning(
      VectorIndex index, float[][] rows, float[][] queries) {
    Neighbors[] answers = index.searchAll(queries, 10, Accuracy.DEFAULT.unaudited());
    assertThat(new BruteForce(rows, index.metric()).recalls(queries, 10, answers)).reaches(0.95);
    assertThat(Costs.mean(answers, Neighbors::rowsReranked)).isLessThan(rows.length / 10.0);
  }

  @ParameterizedTest
  @MethodSource("metricsAndLayouts")
  void aQueryFarOutsideTheDataIsAnswered(Metric metric, Layout layout) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, metric);
    float[] query = scaled(corpus.queries(1), unused -> 1e9)[0];
    assertThat(corpus.index(layout).search(query, 5, Accuracy.missProbability(1e-6)).rows())
        .isEqualTo(corpus.truth.nearest(query, 5));
  }

  @ParameterizedTest
  @EnumSource
  @Statistical
  void tightClustersFarApartKeepThePromise(Layout layout) {
    float[][] rows = TestData.CLUSTERED.rows(COUNT + 400, 40, seed(1));
    for (int i = 0; i < rows.length; i++) {
      rows[i][i % 3] += 3e6f;
    }
    float[][] base = Arrays.copyOf(rows, COUNT);
    float[][] queries = Arrays.copyOfRange(rows, COUNT, rows.length);
    BruteForce truth = new BruteForce(base, Metric.EUCLIDEAN);
    VectorIndex index = builder(Metric.EUCLIDEAN, layout).build(base);
    Neighbors[] sure = index.searchAll(queries, 10, Accuracy.missProbability(1e-9));
    assertThat(truth.recalls(queries, 10, sure).mean()).isEqualTo(1);
    assertThat(truth.unauditedRecalls(index, queries, 10)).reaches(0.95);
  }

  @ParameterizedTest
  @EnumSource
  @Statistical
  void theDotProductFarFromTheOriginReachesRecallOne(Layout layout) {
    float[][] rows = TestData.CLUSTERED.rows(COUNT + 100, 40, seed(1));
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] += 1e5f;
      }
    }
    float[][] base = Arrays.copyOf(rows, COUNT);
    float[][] queries = Arrays.copyOfRange(rows, COUNT, rows.length);
    System.arraycopy(TestData.HEAVY_TAILED.rows(50, 40, seed(2)), 0, queries, 0, 50);
    VectorIndex index = builder(Metric.DOT, layout).build(base);
    Neighbors[] answers = index.searchAll(queries, 10, Accuracy.effort(1000));
    assertThat(new BruteForce(base, Metric.DOT).recalls(queries, 10, answers)).reaches(0.999);
    assertThat(index.search(new float[40], 3).rows()).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 255})
  void kAboveTheCountReturnsEveryRowOnce(int count) {
    float[][] rows = TestData.CLUSTERED.rows(count, 20, 1);
    float[] query = TestData.CLUSTERED.rows(1, 20, 2)[0];
    for (Metric metric : Metric.values()) {
      assertReturnsEveryRow(
          VectorIndex.builder().metric(metric).build(rows), new BruteForce(rows, metric), query);
    }
  }

  @ParameterizedTest
  @MethodSource("metricsAndLayouts")
  void soItDoesWithCells(Metric metric, Layout layout) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, metric);
    assertReturnsEveryRow(corpus.index(layout), corpus.truth, corpus.queries[0]);
  }

  private static void assertReturnsEveryRow(VectorIndex index, BruteForce truth, float[] query) {
    int[] expected = truth.nearest(query, Integer.MAX_VALUE);
    for (Accuracy accuracy : ACCURACIES) {
      assertThat(index.search(query, expected.length + 1, accuracy).rows()).isEqualTo(expected);
      assertThat(index.search(query, Integer.MAX_VALUE, accuracy).rows()).isEqualTo(expected);
      assertThat(index.searchAll(new float[][] {query}, Integer.MAX_VALUE, accuracy)[0].rows())
          .isEqualTo(expected);
      assertThat(index.search(query, 1500, accuracy).rows())
          .doesNotHaveDuplicates()
          .hasSize(Math.min(expected.length, 1500));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 65, 769, 4097})
  void rowsThatDifferOnlyInTheLastCoordinate(int dimension) {
    float[] common = TestData.CLUSTERED.rows(1, dimension, 1)[0];
    float[][] rows = rows(2201, unused -> common.clone());
    for (int i = 0; i < rows.length; i++) {
      rows[i][dimension - 1] = i;
    }
    float[] query = rows[0].clone();
    for (VectorIndex index : indexes(rows, Layout.CELLS)) {
      for (int row : new int[] {0, 700, 2200}) {
        query[dimension - 1] = row + 0.25f;
        Neighbors near = index.search(query, 1);
        assertThat(near.rows()).containsExactly(row);
        assertThat(near.distances()[0]).isCloseTo(0.25f, within(1e-6f));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void tiesBreakByRowNumber(Layout layout) {
    float[][] distinct = TestData.CLUSTERED.rows(1500, 40, 1);
    VectorIndex index =
        builder(Metric.EUCLIDEAN, layout).build(rows(6000, i -> distinct[i % 1500]));
    for (Accuracy accuracy : ACCURACIES) {
      assertThat(index.search(distinct[7], 3, accuracy).rows()).containsExactly(7, 1507, 3007);
    }
  }
}
