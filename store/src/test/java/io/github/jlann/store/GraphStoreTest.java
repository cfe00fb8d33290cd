package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stores with a graph, on rows where a walk is the cheaper way. A twin without a graph has the same
 * cells, so an answer that differs from the twin's shows that a walk ran.
 */
@Statistical
class GraphStoreTest {
  private static final float[][] ROWS = Data.gaussian(8000, 16, 1, seed(1));
  private static final float[][] QUERIES = Data.gaussian(400, 16, 1, seed(2));
  private static final int WIDTH = 256;
  private static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  @TempDir static Path loaded;
  @TempDir Path folder;

  @BeforeAll
  static void load() throws IOException {
    for (Layout layout : Layout.values()) {
      try (VectorStore store =
          VectorStore.builder()
              .layout(layout)
              .sketchDimension(WIDTH)
              .open(loaded.resolve(layout.name()))) {
        store.load(Data.source(ROWS, 0, ROWS.length));
      }
    }
  }

  private VectorStore copyOf(Layout layout) throws IOException {
    try (VectorStore store = VectorStore.openReadOnly(loaded.resolve(layout.name()))) {
      store.backup(folder.resolve(layout.name()));
    }
    return VectorStore.open(folder.resolve(layout.name()));
  }

  private static void assertRecall(VectorStore store, Filter filter, IntPredicate passes)
      throws IOException {
    List<List<Hit>> answers = store.searchAll(QUERIES, 10, UNAUDITED, filter);
    assertThat(Data.recalls(Metric.EUCLIDEAN, ROWS, QUERIES, answers, passes)).reaches(0.95);
  }

  private static void assertWalks(
      VectorStore graph, VectorStore twin, Filter filter, IntPredicate passes) throws IOException {
    assertRecall(graph, filter, passes);
    assertThat(graph.searchAll(QUERIES, 1, UNAUDITED, filter))
        .isNotEqualTo(twin.searchAll(QUERIES, 1, UNAUDITED, filter));
  }

  private static void assertOneGraph(StoreInfo info) {
    assertThat(info.layout()).isEqualTo(Layout.GRAPH);
    assertThat(info.segments()).extracting(IndexInfo::layout).containsExactly(Layout.GRAPH);
  }

  @Test
  void walksAndKeepsItsRecallThroughReopeningDeletesFiltersAndCompaction() throws IOException {
    assertThat(VectorStore.check(loaded.resolve(Layout.GRAPH.name()))).isEmpty();
    try (VectorStore store = copyOf(Layout.GRAPH);
        VectorStore twin = copyOf(Layout.CELLS)) {
      assertOneGraph(store.info());
      assertWalks(store, twin, Filter.all(), any -> true);

      store.deleteMatching(Filter.lessThan("n", 500));
      twin.deleteMatching(Filter.lessThan("n", 500));
      assertWalks(store, twin, Filter.all(), row -> row >= 500);
      assertWalks(store, twin, Filter.lessThan("n", 7500), row -> row >= 500 && row < 7500);
      assertRecall(store, Filter.lessThan("n", 5000), row -> row >= 500 && row < 5000);
      assertRecall(store, Filter.lessThan("n", 1000), row -> row >= 500 && row < 1000);

      store.compact();
      twin.compact();
      assertOneGraph(store.info());
      assertThat(store.info().deleted()).isZero();
      assertWalks(store, twin, Filter.all(), row -> row >= 500);
    }
  }

  @Test
  void aLuceneQueryWalks() throws IOException {
    List<Integer> walked = nearestByLucene(Layout.GRAPH);
    Sample recalls = new Sample();
    for (int q = 0; q < QUERIES.length; q++) {
      recalls.addRecall(
          Data.nearest(Metric.EUCLIDEAN, ROWS, QUERIES[q], 1, any -> true), List.of(walked.get(q)));
    }

    assertThat(recalls).reaches(0.95);
    assertThat(walked).isNotEqualTo(nearestByLucene(Layout.CELLS));
  }

  private static List<Integer> nearestByLucene(Layout layout) throws IOException {
    List<Integer> docs = new ArrayList<>();
    try (Directory directory = FSDirectory.open(loaded.resolve(layout.name()));
        DirectoryReader reader = DirectoryReader.open(directory)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      for (float[] query : QUERIES) {
        docs.add(
            searcher.search(new JlannVectorQuery(Documents.VECTOR, query, 1, UNAUDITED), 1)
                .scoreDocs[0]
                .doc);
      }
    }
    return docs;
  }

  @Test
  void isSavedAndMappedWithTheSameAnswersAndCosts() throws IOException {
    try (VectorIndex index =
        VectorIndex.builder().layout(Layout.GRAPH).sketchDimension(WIDTH).build(ROWS)) {
      VectorStore.save(index, folder);
      try (VectorIndex mapped = VectorStore.map(folder);
          VectorStore store = VectorStore.openReadOnly(folder)) {
        assertOneGraph(store.info());
        for (int k : new int[] {1, 10}) {
          assertThat(mapped.searchAll(QUERIES, k, UNAUDITED))
              .usingRecursiveComparison()
              .isEqualTo(index.searchAll(QUERIES, k, UNAUDITED));
        }
      }
    }
  }
}
