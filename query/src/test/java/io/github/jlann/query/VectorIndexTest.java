package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.Norm;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VectorIndexTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(5000, 100, 1);
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(101, 100, 2);
  private static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  private static String describe(Neighbors near) {
    return near
        + " after "
        + List.of(near.cellsVisited(), near.codesScanned(), near.rowsReranked());
  }

  private static List<String> describe(VectorIndex index) {
    return Arrays.stream(QUERIES)
        .map(query -> describe(index.search(query, 10, UNAUDITED)))
        .toList();
  }

  @Property(tries = 40, seed = "1")
  void aTinyMissProbabilityEqualsBruteForce(
      @ForAll TestData data,
      @ForAll Metric metric,
      @ForAll Codes codes,
      @ForAll @IntRange(min = 2, max = 70) int dimension,
      @ForAll @IntRange(max = 2600) int count,
      @ForAll @IntRange(min = 1, max = 30) int k,
      @ForAll long seed) {
    float[][] rows = data.rows(count, dimension, seed);
    float[] query = data.rows(1, dimension, seed + 1)[0];
    BruteForce truth = new BruteForce(rows, metric);
    VectorIndex index =
        VectorIndex.builder()
            .metric(metric)
            .codes(codes)
            .sketchDimension(40)
            .seed(seed)
            .build(rows);
    Neighbors near = index.search(query, k, Accuracy.missProbability(1e-8));
    int[] expected = truth.nearest(query, k);
    assertThat(near.rows()).hasSameSizeAs(expected).doesNotHaveDuplicates();
    for (int rank = 0; rank < expected.length; rank++) {
      double distance = truth.distance(query, expected[rank]);
      assertThat(truth.distance(query, near.rows()[rank]))
          .isCloseTo(distance, within(1e-12 * (1 + Math.abs(distance))));
      assertThat((double) near.distances()[rank])
          .isCloseTo(distance, within(1e-12 + 1e-6 * Math.abs(distance)));
    }
  }

  @ParameterizedTest
  @CsvSource({"SIGN,L2,64", "SIGN,L2,128", "INT8,L1,30"})
  void threadsAndBatchesChangeNothing(Codes codes, Norm ranking, int width) {
    VectorIndexBuilder builder =
        VectorIndex.builder().codes(codes).ranking(ranking).sketchDimension(width).seed(7);
    List<String> alone = describe(builder.threads(1).build(ROWS));
    VectorIndex parallel = builder.threads(3).build(ROWS);
    assertThat(describe(parallel)).isEqualTo(alone);
    assertThat(
            Arrays.stream(parallel.searchAll(QUERIES, 10, UNAUDITED))
                .map(VectorIndexTest::describe))
        .isEqualTo(alone);
    assertThat(describe(builder.seed(8).build(ROWS))).isNotEqualTo(alone);
  }

  @Test
  void concurrentSearchesDoNotDisturbEachOther() throws InterruptedException, ExecutionException {
    VectorIndex index = VectorIndex.builder().build(ROWS);
    List<String> expected = describe(index);
    Callable<List<String>> task =
        () -> {
          // The audit runs alongside, but it may raise the effort, so its answers are not compared.
          Arrays.stream(QUERIES).forEach(query -> index.search(query, 10));
          return describe(index);
        };
    try (ExecutorService threads = Executors.newFixedThreadPool(16)) {
      for (Future<List<String>> answers :
          threads.invokeAll(IntStream.range(0, 100).mapToObj(unused -> task).toList())) {
        assertThat(answers.get()).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void theCallersArraysAreNeitherChangedNorKept(Metric metric) {
    float[][] rows = TestData.CLUSTERED.rows(2100, 100, 1);
    VectorIndex index = VectorIndex.builder().metric(metric).sketchDimension(128).build(rows);
    assertThat(Arrays.deepEquals(rows, Arrays.copyOf(ROWS, rows.length))).isTrue();
    List<String> before = describe(index);
    Arrays.stream(rows).forEach(row -> Arrays.fill(row, Float.NaN));
    Arrays.fill(index.search(QUERIES[0], 10).rows(), -1);
    assertThat(describe(index)).isEqualTo(before);
    assertThat(Arrays.deepEquals(QUERIES, TestData.CLUSTERED.rows(101, 100, 2))).isTrue();
  }

  @Test
  void aResultTellsItsCost() {
    List<Double> progress = new ArrayList<>();
    VectorIndex index = VectorIndex.builder().progress(progress::add).build(ROWS);
    assertThat(progress).isSorted().endsWith(1.0);
    Neighbors near = index.search(QUERIES[0], 10);
    assertThat(near.cellsVisited()).isBetween(1, index.info().cells() / 4);
    assertThat(near.rowsReranked()).isBetween(10L, near.codesScanned());
    assertThat(describe(index.search(QUERIES[0], 10, Accuracy.exact()))).endsWith("[0, 0, 5000]");
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  @Statistical
  void theGraphLeavesEachRowOutAndKeepsTheRecall(Metric metric) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, metric);
    Neighbors[] graph = corpus.index(Layout.CELLS).graph(10, UNAUDITED);
    assertThat(graph).hasSameSizeAs(corpus.rows);
    Sample recalls = new Sample();
    for (int row = 0; row < graph.length; row++) {
      int self = row;
      float[] vector = corpus.rows[row];
      assertThat(graph[row].rows()).hasSize(10).doesNotHaveDuplicates().doesNotContain(row);
      assertThat(graph[row].distances()).isSorted();
      assertThat((double) graph[row].distances()[9])
          .isCloseTo(corpus.truth.distance(vector, graph[row].rows()[9]), within(1e-4));
      if (row < 500) {
        int[] nearest = corpus.truth.nearest(vector, 10, other -> other != self);
        recalls.add(corpus.truth.recall(vector, nearest, 10, graph[row]));
      }
    }
    assertThat(recalls).reaches(0.95);
  }

  @Test
  void theGraphOfATinySetIsExact() {
    Neighbors[] graph =
        VectorIndex.builder().build(new float[][] {{0}, {0}, {5}}).graph(Integer.MAX_VALUE);
    assertThat(Arrays.stream(graph).map(Neighbors::rows))
        .containsExactly(new int[] {1, 2}, new int[] {0, 2}, new int[] {0, 1});
    assertThat(VectorIndex.builder().build(new float[0][]).graph(3)).isEmpty();
  }

  private static void assertRefused(Runnable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageStartingWith(message);
  }

  @Test
  void badVectorsAreNamed() {
    VectorIndexBuilder cosine = VectorIndex.builder().metric(Metric.COSINE);
    assertRefused(
        () -> cosine.build(new float[][] {{1, 2}, {1}}),
        "row 1 has dimension 1, but 2 is expected");
    assertRefused(
        () -> cosine.build(new float[][] {{1, 2}, {1, Float.NaN}}),
        "row 1 has NaN at coordinate 1");
    assertRefused(() -> cosine.build(new float[][] {{1, 2}, {3, 4}, {0, 0}}), "row 2 is all zeros");
    assertRefused(() -> cosine.build(new float[][] {null}), "row 0 is null");
    assertRefused(() -> cosine.build(new float[1][0]), "row 0 has dimension 0");
    VectorIndex index = cosine.build(new float[][] {{1, 2}});
    assertRefused(
        () -> index.search(new float[] {1, 2, 3}, 1),
        "the query has dimension 3, but 2 is expected");
    assertRefused(
        () -> index.searchWithin(new float[] {Float.POSITIVE_INFINITY, 1}, 1),
        "the query has Infinity at coordinate 0");
    assertRefused(() -> index.searchAll(new float[][] {{1, 1}, {0, 0}}, 1), "query 1 is all zeros");
  }

  @Test
  void badSettingsAreRefused() {
    VectorIndex index = VectorIndex.builder().build(new float[][] {{1}});
    assertRefused(() -> index.search(new float[1], 0), "k must be at least 1");
    assertRefused(() -> index.searchWithin(new float[1], Double.NaN), "the radius is NaN");
    assertRefused(() -> Accuracy.effort(0), "effort");
    assertRefused(() -> Accuracy.recall(95), "recall");
    assertRefused(() -> Accuracy.missProbability(Double.NaN), "miss probability");
    assertRefused(() -> VectorIndex.builder().threads(0), "threads");
    assertRefused(
        () -> VectorIndex.builder().ranking(Norm.L1).build(ROWS),
        "l1 ranking needs int8 or float codes");
  }

  @Test
  void anAccuracyIsReadBackFromItsText() {
    for (Accuracy accuracy :
        List.of(
            Accuracy.exact(),
            Accuracy.recall(1),
            Accuracy.recall(0.95),
            Accuracy.effort(Integer.MAX_VALUE),
            Accuracy.missProbability(1e-30))) {
      assertThat(Accuracy.parse(accuracy.toString())).isEqualTo(accuracy);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Accuracy.parse("fast"))
        .withMessageContaining("'fast' is not");
  }
}
