package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search's radius, timeout and cost, on two segments with deletions and some recent entries. */
class SearchLimitsTest {
  private static final float[][] ROWS = Data.clustered(9000, 64, seed(1));
  private static final float[][] QUERIES = Data.clustered(600, 64, seed(2));
  private static final IntPredicate LIVE = row -> row % 50 != 0;

  @TempDir static Path folder;
  private static VectorStore store;

  @BeforeAll
  static void fill() throws IOException {
    List<Entry> entries =
        IntStream.range(0, ROWS.length)
            .mapToObj(
                row ->
                    Entry.of("" + row, ROWS[row])
                        .withMetadata(Map.of("file", row / 3))
                        .withText("word" + row % 7))
            .toList();
    store = VectorStore.builder().sketchDimension(64).threads(1).open(folder);
    for (List<Entry> part : List.of(entries.subList(0, 6000), entries.subList(6000, 8900))) {
      Iterator<Entry> source = part.iterator();
      store.load(() -> source.hasNext() ? source.next() : null);
    }
    store.upsertAll(entries.subList(8900, 9000));
    store.deleteAll(
        IntStream.range(0, ROWS.length).filter(LIVE.negate()).mapToObj(row -> "" + row).toList());
  }

  @AfterAll
  static void close() throws IOException {
    store.rollback();
  }

  private static List<Integer> nearest(float[] query, int k) {
    return Data.nearest(Metric.EUCLIDEAN, ROWS, query, k, LIVE);
  }

  /** Halfway between the distances of the last of so many nearest rows and of the next. */
  private static double radiusOf(float[] query, int count) {
    return nearest(query, count + 1).stream()
        .skip(count - 1)
        .mapToDouble(row -> Data.distance(Metric.EUCLIDEAN, query, ROWS[row]))
        .average()
        .orElseThrow();
  }

  @Test
  void theRadiusAndKBothLimitTheHits() throws IOException {
    float[] query = QUERIES[0];
    for (int k : new int[] {3, 20, Integer.MAX_VALUE}) {
      for (Accuracy accuracy : List.of(Accuracy.exact(), Accuracy.missProbability(1e-9))) {
        Search search =
            Search.nearest(query, k).withAccuracy(accuracy).withRadius(radiusOf(query, 12));
        assertThat(Data.rowsOf(store.search(search))).isEqualTo(nearest(query, Math.min(k, 12)));
      }
    }
    assertThat(store.search(Search.nearest(query, 5).withRadius(-1))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  @Statistical
  void aRecallHoldsForTheFewEntriesWithinARadius(int within) throws IOException {
    Sample recalls = new Sample();
    for (float[] query : QUERIES) {
      Search search = Search.nearest(query, 50).withAccuracy(Accuracy.DEFAULT.unaudited());
      List<Hit> hits = store.search(search.withRadius(radiusOf(query, within)));
      assertThat(hits).hasSizeLessThanOrEqualTo(within);
      recalls.addRecall(nearest(query, within), Data.rowsOf(hits));
    }
    assertThat(recalls).reaches(0.95);
  }

  @Test
  void groupsAndTheVectorSideOfAHybridSearchStayWithinTheRadius() throws IOException {
    float[] query = QUERIES[1];
    double radius = radiusOf(query, 8);
    Search groups = Search.nearest(query, 100).withGroupBy("file").withAccuracy(Accuracy.exact());
    assertThat(Data.rowsOf(store.search(groups.withRadius(radius))))
        .map(row -> row / 3)
        .containsExactlyElementsOf(
            nearest(query, 8).stream().map(row -> row / 3).distinct().toList());
    Search hybrid = Search.hybrid(query, "word3", 60).withAccuracy(Accuracy.exact());
    List<Hit> hits = store.search(hybrid.withRadius(radius));
    assertThat(hits).hasSize(60);
    assertThat(Data.rowsOf(hits.stream().filter(hit -> hit.vectorRank().isPresent()).toList()))
        .containsExactlyInAnyOrderElementsOf(nearest(query, 8));
  }

  @Test
  void everyKindOfSearchHeedsItsTimeout() throws IOException {
    for (Search plain :
        List.of(
            Search.nearest(QUERIES[2], 5),
            Search.keywords("word1", 5),
            Search.hybrid(QUERIES[2], "word1", 5))) {
      for (Search each : List.of(plain, plain.withGroupBy("file"))) {
        Search search = each.withAccuracy(Accuracy.exact());
        SearchResult late = store.find(search.withTimeout(Duration.ZERO));
        assertThat(late.timedOut()).isTrue();
        assertThat(late.hits()).isEmpty();
        for (Duration ample : List.of(Duration.ofDays(1), ChronoUnit.FOREVER.getDuration())) {
          SearchResult result = store.find(search.withTimeout(ample));
          assertThat(result.timedOut()).isFalse();
          assertThat(result.hits()).hasSize(5).isEqualTo(store.search(search));
        }
      }
    }
  }

  @Test
  void badLimitsAreRefusedAtOnce() {
    Search search = Search.nearest(QUERIES[0], 1);
    assertThatIllegalArgumentException().isThrownBy(() -> search.withRadius(Double.NaN));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> search.withTimeout(Duration.ofMillis(-1)));
    assertThatIllegalStateException().isThrownBy(() -> Search.keywords("word1", 1).withRadius(1));
  }

  @Test
  void anExactSearchComparesEveryLiveEntry() throws IOException {
    SearchResult result = store.find(Search.nearest(QUERIES[0], 5).withAccuracy(Accuracy.exact()));
    assertThat(result.rowsReranked()).isEqualTo(store.size());
    assertThat(result.codesScanned()).isZero();
  }

  @Test
  void aSavedIndexCostsWhatItDidInMemory(@TempDir Path saved) throws IOException {
    Accuracy accuracy = Accuracy.DEFAULT.unaudited();
    try (VectorIndex index = VectorIndex.builder().build(ROWS)) {
      VectorStore.save(index, saved);
      Neighbors inMemory = index.search(QUERIES[0], 10, accuracy);
      try (VectorStore same = VectorStore.openReadOnly(saved)) {
        SearchResult result = same.find(Search.nearest(QUERIES[0], 10).withAccuracy(accuracy));
        assertThat(result.cellsVisited()).isPositive().isEqualTo(inMemory.cellsVisited());
        assertThat(result.codesScanned()).isEqualTo(inMemory.codesScanned());
        assertThat(result.rowsReranked()).isEqualTo(inMemory.rowsReranked());
      }
    }
  }

  @Test
  @Statistical
  void aGraphKeepsItsRecallAfterACalibrationOnEasyQueries(@TempDir Path other) throws IOException {
    float[][] rows = Arrays.copyOf(ROWS, 5000);
    try (VectorStore easy = VectorStore.builder().sketchDimension(64).open(other)) {
      easy.load(Data.source(rows, 0, rows.length));
      easy.calibrateOn(rows); // Each finds itself at the least effort.
      Sample recalls = new Sample();
      easy.graph(
          1,
          Accuracy.DEFAULT,
          (id, hits) -> {
            int row = Integer.parseInt(id);
            if (row % 5 == 0) {
              recalls.addRecall(
                  Data.nearest(Metric.EUCLIDEAN, rows, rows[row], 1, each -> each != row),
                  Data.rowsOf(hits));
            }
          });
      assertThat(recalls).reaches(0.95);
    }
  }
}
