package io.github.jlann.query.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.QueryAccess;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SearcherTest {
  @Test
  void oneWideSearchLeavesNoLargeBuffers() {
    float[][] rows = new float[200_000][];
    Arrays.setAll(rows, i -> new float[] {i});
    try (VectorIndex index = VectorIndex.builder().build(rows)) {
      Leaf leaf = QueryAccess.get().segment(index).leaf();
      Searcher searcher = leaf.searchers().take();
      leaf.searchers().give(searcher);
      index.search(rows[0], 10, Accuracy.effort(8));
      assertThat(searcher.capacity()).isBetween(1, 20_000);
      assertThat(index.search(rows[0], 45_000, Accuracy.effort(8)).codesScanned())
          .isGreaterThan(45_000);
      assertThat(leaf.searchers().take()).isSameAs(searcher);
      assertThat(searcher.capacity()).isZero();
    }
  }
}
