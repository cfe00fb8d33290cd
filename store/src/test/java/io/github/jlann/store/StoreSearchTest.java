package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.internal.document.Documents;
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

class StoreSearchTest {
  private static final float[][] ROWS = Data.clustered(7500, 64, 1);
  private static final float[][] QUERIES = Data.clustered(50, 64, 2);
  private static final Accuracy SURE = Accuracy.missProbability(1e-7);

  @TempDir Path folder;

  private VectorStore inSegments(Metric metric, float[][] rows, int segments) throws IOException {
    VectorStore store = VectorStore.builder().metric(metric).sketchDimension(64).open(folder);
    for (int segment = 0; segment < segments; segment++) {
      store.load(
          Data.source(
              rows, segment * rows.length / segments, (segment + 1) * rows.length / segments));
    }
    assertThat(store.info().segments()).hasSize(segments).allMatch(segment -> segment.cells() > 1);
    return store;
  }

  private static double recall(VectorStore store, Metric metric, Filter filter, IntPredicate passes)
      throws IOException {
    List<List<Hit>> answers = store.searchAll(QUERIES, 10, Accuracy.recall(0.95), filter);
    long found = 0;
    for (int i = 0; i < QUERIES.length; i++) {
      assertThat(answers.get(i))
          .hasSize(10)
          .isEqualTo(store.search(QUERIES[i], 10, Accuracy.recall(0.95), filter));
      found +=
          Data.nearest(metric, ROWS, QUERIES[i], 10, passes).stream()
              .filter(Data.rowsOf(answers.get(i))::contains)
              .count();
    }
    return found / (10.0 * QUERIES.length);
  }

  @ParameterizedTest
  @EnumSource
  void everyModeAgreesWithBruteForceAcrossSegments(Metric metric) throws IOException {
    try (VectorStore store = inSegments(metric, ROWS, 3)) {
      assertThat(recall(store, metric, Filter.all(), any -> true)).isGreaterThan(0.92);
      assertThat(recall(store, metric, Filter.atLeast("n", 4000), row -> row >= 4000))
          .isGreaterThan(0.92);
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
      assertThat(recall(store, Metric.EUCLIDEAN, Filter.all(), any -> true)).isGreaterThan(0.92);
      assertThat(recall(store, Metric.EUCLIDEAN, Filter.lessThan("n", 1500), row -> row < 1500))
          .isGreaterThan(0.92);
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
    float[][] rows = Data.clustered(4300, 64, 1);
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
    List<Integer> truth = Data.nearest(Metric.EUCLIDEAN, ROWS, QUERIES[0], 1010, any -> true);
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, segments)) {
      store.deleteAll(truth.subList(0, 1000).stream().map(String::valueOf).toList());
      assertThat(store.info().deleted()).isEqualTo(1000);
      assertThat(Data.rowsOf(store.search(QUERIES[0], 10))).isEqualTo(truth.subList(1000, 1010));
      assertThat(store.search(QUERIES[0], 10, Accuracy.effort(1))).hasSize(10);
      store.commit();
      try (Directory directory = FSDirectory.open(folder);
          DirectoryReader reader = DirectoryReader.open(directory)) {
        ScoreDoc[] hits =
            new IndexSearcher(reader)
                .search(new KnnFloatVectorQuery(Documents.VECTOR, QUERIES[0], 10), 10)
                .scoreDocs;
        assertThat(hits).extracting(hit -> hit.doc).isEqualTo(truth.subList(1000, 1010));
      }
    }
  }

  /** Later segments search within the first one's results, and must still notice the filter. */
  @ParameterizedTest
  @ValueSource(ints = {100, 1000})
  void aFilterThatDropsTheNearestRowsKeepsTheRecallAcrossSegments(int dropped) throws IOException {
    long found = 0;
    try (VectorStore store = inSegments(Metric.EUCLIDEAN, ROWS, 3)) {
      for (float[] query : QUERIES) {
        List<Integer> truth =
            Data.nearest(Metric.EUCLIDEAN, ROWS, query, dropped + 10, any -> true);
        Filter far =
            Filter.not(Filter.idIn(truth.stream().limit(dropped).map(String::valueOf).toList()));
        List<Hit> hits = store.search(query, 10, Accuracy.DEFAULT.unaudited(), far);
        found += Data.rowsOf(hits).stream().filter(truth::contains).count();
      }
    }
    assertThat(found / 10.0 / QUERIES.length).isGreaterThan(0.92);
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
      assertThat(recall(store, Metric.EUCLIDEAN, Filter.all(), row -> row >= 2500))
          .isGreaterThan(0.92);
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
      assertThat(recall(store, Metric.EUCLIDEAN, Filter.all(), row -> row % 10 == 0))
          .isGreaterThan(0.92);
      store.compact();
      assertThat(store.info().deleted()).isZero();
      assertThat(store.info().bytesOnDisk()).isLessThan(bytes / 8);
      assertThat(recall(store, Metric.EUCLIDEAN, Filter.all(), row -> row % 10 == 0))
          .isGreaterThan(0.92);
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
