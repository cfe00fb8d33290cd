package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphStoreTest {
  private static final float[][] ROWS = Data.clustered(13_000, 32, 1);
  private static final float[][] QUERIES = Data.clustered(100, 32, 2);
  private static final Accuracy UNAUDITED = Accuracy.DEFAULT.unaudited();

  @TempDir Path folder;

  private static void assertRecall(VectorStore store, Filter filter, IntPredicate passes)
      throws IOException {
    long found = 0;
    for (float[] query : QUERIES) {
      List<Integer> rows = Data.rowsOf(store.search(query, 10, UNAUDITED, filter));
      assertThat(rows).hasSize(10).doesNotHaveDuplicates().allMatch(passes::test);
      found +=
          Data.nearest(Metric.EUCLIDEAN, ROWS, query, 10, passes).stream()
              .filter(rows::contains)
              .count();
    }
    assertThat(found).isGreaterThanOrEqualTo(930);
  }

  private static void assertOneGraph(StoreInfo info) {
    assertThat(info.layout()).isEqualTo(Layout.GRAPH);
    assertThat(info.segments()).extracting(IndexInfo::layout).containsExactly(Layout.GRAPH);
  }

  @Test
  void keepsItsLayoutAndRecallThroughReopeningDeletesFiltersAndCompaction() throws IOException {
    try (VectorStore store = VectorStore.builder().layout(Layout.GRAPH).open(folder)) {
      store.load(Data.source(ROWS, 0, ROWS.length));
    }
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore store = VectorStore.open(folder)) {
      assertOneGraph(store.info());
      assertRecall(store, Filter.all(), any -> true);
      store.deleteMatching(Filter.lessThan("n", 1000));
      assertRecall(store, Filter.all(), row -> row >= 1000);
      assertRecall(store, Filter.lessThan("n", 9000), row -> row >= 1000 && row < 9000);
      assertRecall(store, Filter.lessThan("n", 1500), row -> row >= 1000 && row < 1500);
      store.compact();
      assertOneGraph(store.info());
      assertThat(store.info().deleted()).isZero();
      assertRecall(store, Filter.all(), row -> row >= 1000);
    }
  }

  @Test
  void isSavedAndMappedWithTheSameAnswers() throws IOException {
    try (VectorIndex index = VectorIndex.builder().layout(Layout.GRAPH).build(ROWS)) {
      VectorStore.save(index, folder);
      try (VectorIndex mapped = VectorStore.map(folder);
          VectorStore store = VectorStore.openReadOnly(folder)) {
        assertOneGraph(store.info());
        for (float[] query : QUERIES) {
          assertThat(mapped.search(query, 10, UNAUDITED).rows())
              .isEqualTo(index.search(query, 10, UNAUDITED).rows());
        }
      }
    }
  }
}
