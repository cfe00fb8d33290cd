package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.SignLayout;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Statistical
class StoreSearchTest {
  private static final float[][] ROWS = Data.clustered(7500, 64, seed(1));
  private static final float[][] QUERIES = Data.clustered(200, 64, seed(2));
  private static final Accuracy UNAUDITED = Accuracy.recall(0.95).unaudited();
  private static final Accuracy SURE = Accuracy.missProbability(1e-7);

  @TempDir Path folder;

  /**
   * The segments differ in the layout of their signs, as if the store had moved between machines.
   */
  private VectorStore inSegments(Metric metric, float[][] rows, int segments) throws IOException {
    VectorStore store = VectorStore.builder().metric(metric).sketchDimension(64).open(folder);
    for (int segment = 0; segment < segments; segment++) {
      EntrySource source =
          Data.source(
              rows, segment * rows.length / segments, (segment + 1) * rows.length / segments);
      SignLayout.inTurn(segment).during(() -> store.load(source));
    }
    assertThat(store.info().segments()).hasSize(segments).allMatch(segment -> segment.cells() > 1);
    return store;
  }

  private static Sample recalls(
      VectorStore store, Metric metric, Filter filter, IntPredicate passes) throws IOException {
    List<List<Hit>> answers = store.searchAll(QUERIES, 10, UNAUDITED, filter);
    for (int i = 0; i < QUERIES.length; i += 4) {
      assertThat(answers.get(i)).isEqualTo(store.search(QUERIES[i], 10, UNAUDITED, filter));
    }
    return Data.recalls(metric, ROWS, QUERIES, answers, passes);
  }

  @ParameterizedTest
  @EnumSource
  void everyModeAgreesWithBruteForceAcrossSegments(Metric metric) throws IOException {
    try (VectorStore store = inSegments(metric, ROWS, 3)) {
      assertThat(recalls(store, metric, Filter.all(), any -> true)).reaches(0.95);
      assertThat(recalls(store, metric, Filter.atLeast("n", 4000), row -> row >= 4000))
          .reaches(0.95);
      List<Filter> own =
          IntStream.range(0, 40)
              .mapToObj(i -> i % 8 == 0 ? Filter.all() : Filter.atLeast("n", 195 * i))
              .toList();
      List<List<Hit>> answers = store.searchAll(Arrays.copyOf(QUERIES, 40), 10, UNAUDITED, own);
      for (int i = 0; i < own.size(); i++) {
        assertThat(answers.get(i)).isEqualTo(store.search(QUERIES[i], 10, UNAUDITED, own.get(i)));
      }
      for (float[] query : Arrays.copyOf(QUERIES, 10)) {
        List<Integer> truth = Data.nearest(metric, ROWS, query, 30, any -> true);
        List<Hit> hits = store.search(query, 30, SURE);
        assertThat(Data.rowsOf(hits)).isEqualTo(truth);
        assertThat((double) hits.getLast().distance())
            .isCloseTo(Data.distance(metric, query, ROWS[truth.getLast()]), withinPercentage(1e-4));
        assertThat(store.search(query, 30, Accuracy.exact())).isEqualTo(hits);
        assertThat(store.search(query, 30, Accuracy.effort(1_000_000))).isEqualTo(hits);
        assertThat(store.searchWithin(query, hits.getLast().distance(), SURE)).isEqualTo(hits);
      }
    }
  }

  /** Each segment then holds all of a query's neighbours or none, not its even share. */
  @Test
  void theRecallHoldsWhenSegmentsCoverDifferentRegions() throws IOException {
    List<Entry> entries = new ArrayList<>(Data.entries(ROWS, 0, ROWS.length));
    entries.sort(Comparator.comparingDouble(entry -> entry.vector()[0]));
    try (VectorStore store = VectorStore.builder().sketchDimension(64).open(folder)) {
      for (int first = 0; first < ROWS.length; first += 2500) {
        store.upsertAll(entries.subList(first, first + 2500));
        store.commit();
      }
      assertThat(recalls(store, Metric.EUCLIDEAN, Filter.all(), any -> true)).reaches(0.95);
      assertThat(recalls(store, Metric.EUCLIDEAN, Filter.lessThan("n", 1500), row -> row < 1500))
          .reaches(0.95);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theGraphLeavesEachEntryItselfOut(int segments) throws IOException {
    float[][] rows = Arrays.copyOf(ROWS, 4200);
    Map<String, List<Hit>> graph = new HashMap<>();
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, rows, segments)) {
      store.graph(3, SURE, graph::put);
    }
    assertThat(graph).hasSize(rows.length);
    for (int row = 0; row < rows.length; row += 99) {
      int self = row;
      assertThat(Data.rowsOf(graph.get(Integer.toString(row))))
          .isEqualTo(Data.nearest(Metric.EUCLIDEAN, rows, rows[row], 3, other -> other != self));
    }
  }

  /** The shared image of the query loses precision there, which the bound has to allow for. */
  @ParameterizedTest
  @ValueSource(floats = {30, 100_000})
  void segmentsFarFromTheOriginStayExact(float offset) throws IOException {
    float[][] rows = Data.clustered(4300, 64, seed(1));
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] += offset;
      }
    }
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, rows, 2)) {
      for (int row = 0; row < rows.length; row += 200) {
        assertThat(Data.rowsOf(store.search(rows[row], 5, SURE)))
            .isEqualTo(Data.nearest(Metric.EUCLIDEAN, rows, rows[row], 5, any -> true));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theNextRanksComeBackWhenTheNearestThousandAreDeleted(int segments) throws IOException {
    List<Integer> truth = Data.nearest(Metric.EUCLIDEAN, ROWS, QUERIES[0], 1050, any -> true);
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, segments)) {
      store.deleteAll(truth.subList(0, 1000).stream().map(String::valueOf).toList());
      assertThat(store.info().deleted()).isEqualTo(1000);
      assertThat(Data.rowsOf(store.search(QUERIES[0], 10, SURE)))
          .isEqualTo(truth.subList(1000, 1010));
      // A recall target may miss a few, whose places the following ranks take.
      List<Integer> next = truth.subList(1000, 1050);
      assertThat(Data.rowsOf(store.search(QUERIES[0], 10))).hasSize(10).isSubsetOf(next);
      assertThat(store.search(QUERIES[0], 10, Accuracy.effort(1))).hasSize(10);
      store.commit();
      try (Directory directory = FSDirectory.open(folder);
          DirectoryReader reader = DirectoryReader.open(directory)) {
        ScoreDoc[] hits =
            new IndexSearcher(reader)
                .search(new KnnFloatVectorQuery(Documents.VECTOR, QUERIES[0], 10), 10)
                .scoreDocs;
        assertThat(hits).extracting(hit -> hit.doc).hasSize(10).isSubsetOf(next);
      }
    }
  }

  /** Later segments search within the first one's results, and must still notice the filter. */
  @ParameterizedTest
  @ValueSource(ints = {100, 1000})
  void aFilterThatDropsTheNearestRowsKeepsTheRecallAcrossSegments(int dropped) throws IOException {
    Sample recalls = new Sample();
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, 3)) {
      for (float[] query : QUERIES) {
        List<Integer> truth =
            Data.nearest(Metric.EUCLIDEAN, ROWS, query, dropped + 10, any -> true);
        Filter far =
            Filter.not(Filter.idIn(truth.stream().limit(dropped).map(String::valueOf).toList()));
        List<Hit> hits = store.search(query, 10, UNAUDITED, far);
        recalls.addRecall(truth.subList(dropped, dropped + 10), Data.rowsOf(hits));
      }
    }
    assertThat(recalls).reaches(0.95);
  }

  @Test
  void idsThatSwapVectorsSwapPlaces() throws IOException {
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, 1)) {
      store.deleteAll(List.of("1", "2"));
      store.upsertAll(List.of(Entry.of("1", ROWS[2]), Entry.of("2", ROWS[1])));
      for (int pass = 0; pass < 2; pass++) {
        assertThat(store.searchWithin(ROWS[1], 0)).extracting(Hit::id).containsExactly("2");
        assertThat(store.search(ROWS[2], 1)).extracting(Hit::id).containsExactly("1");
        assertThat(store.size()).isEqualTo(ROWS.length);
        store.compact();
      }
    }
  }

  @Test
  void aSegmentCanLoseAllItsVectors() throws IOException {
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, 3)) {
      assertThat(store.deleteMatching(Filter.lessThan("n", 2500))).isEqualTo(2500);
      assertThat(recalls(store, Metric.EUCLIDEAN, Filter.all(), row -> row >= 2500)).reaches(0.95);
      store.deleteMatching(Filter.all());
      store.compact();
      assertThat(store.search(QUERIES[0], 10)).isEmpty();
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  @Test
  void nineTenthsDeletedAndThenMerged() throws IOException {
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, 1)) {
      long bytes = store.info().bytesOnDisk();
      store.deleteAll(
          IntStream.range(0, ROWS.length)
              .filter(row -> row % 10 > 0)
              .mapToObj(String::valueOf)
              .toList());
      assertThat(recalls(store, Metric.EUCLIDEAN, Filter.all(), row -> row % 10 == 0))
          .reaches(0.95);
      store.compact();
      assertThat(store.info().deleted()).isZero();
      assertThat(store.info().bytesOnDisk()).isLessThan(bytes / 8);
      assertThat(recalls(store, Metric.EUCLIDEAN, Filter.all(), row -> row % 10 == 0))
          .reaches(0.95);
    }
  }

  @Test
  void anUnrepresentativeFirstCommitLeavesNoTrace() throws IOException {
    float[][] strays = Data.clustered(600, 64, 3);
    for (float[] stray : strays) {
      stray[0] = 1e6f;
    }
    try (VectorStore store = VectorStore.builder().sketchDimension(64).open(folder)) {
      store.upsertAll(Data.entries(strays, 0, 600));
      store.commit();
      store.upsertAll(Data.entries(ROWS, 0, 300));
      store.commit();
      store.upsertAll(Data.entries(ROWS, 0, ROWS.length).subList(300, ROWS.length));
      store.compact();
      VectorIndex fresh = VectorIndex.builder().sketchDimension(64).build(storedVectors(store));
      assertThat(store.info().segments()).singleElement().hasToString(fresh.info().toString());
      for (float[] query : QUERIES) {
        assertThat(
                store.search(query, 10, Accuracy.effort(1)).stream()
                    .mapToDouble(Hit::distance)
                    .sum())
            .isEqualTo(sum(fresh.search(query, 10, Accuracy.effort(1)).distances()));
      }
    }
  }

  private static double sum(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).sum();
  }

  private static float[][] storedVectors(VectorStore store) throws IOException {
    List<float[]> vectors = new ArrayList<>();
    store.forEach(Filter.all(), entry -> vectors.add(entry.vector()));
    return vectors.toArray(float[][]::new);
  }
}
