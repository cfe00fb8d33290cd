package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.entry;

import io.github.jlann.query.Metric;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Searches by id, diverse hits, hits with vectors, and counts by value. */
class SearchOptionsTest {
  private static final float[][] ROWS = Data.clustered(200, 8, 1);

  @TempDir Path folder;

  private VectorStore filled(Metric metric) throws IOException {
    VectorStore store = VectorStore.builder().metric(metric).open(folder);
    store.upsertAll(Data.entries(ROWS, 0, 150));
    store.commit();
    store.upsertAll(Data.entries(ROWS, 150, ROWS.length));
    return store;
  }

  @Test
  void aSearchByIdLeavesThatEntryOut() throws IOException {
    try (VectorStore store = filled(Metric.EUCLIDEAN)) {
      for (int own : new int[] {3, 120, 170}) {
        Search search = Search.like("" + own, 20).withFilter(Filter.atLeast("n", 100));
        List<Hit> hits = store.search(search.withVectors());
        assertThat(Data.rowsOf(hits))
            .isEqualTo(
                Data.nearest(
                    Metric.EUCLIDEAN, ROWS, ROWS[own], 20, row -> row >= 100 && row != own));
        for (Hit hit : hits) {
          assertThat(hit.vector().orElseThrow()).isEqualTo(ROWS[Integer.parseInt(hit.id())]);
        }
        assertThat(store.search(search).getFirst().vector()).isEmpty();
      }
      store.delete("3");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.search(Search.like("3", 1)))
          .withMessageContaining("'3'");
    }
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void mmrFollowsItsFormula(Metric metric) throws IOException {
    float[] query = Data.clustered(1, 8, 2)[0];
    try (VectorStore store = filled(metric)) {
      for (double weight : new double[] {0, 0.4, 1}) {
        List<Integer> left = new ArrayList<>(Data.nearest(metric, ROWS, query, 40, any -> true));
        List<Integer> picks = new ArrayList<>(List.of(left.removeFirst()));
        Comparator<Integer> byGain =
            Comparator.comparingDouble(
                row ->
                    -weight * Data.distance(metric, query, ROWS[row])
                        + (1 - weight)
                            * picks.stream()
                                .mapToDouble(pick -> Data.distance(metric, ROWS[pick], ROWS[row]))
                                .min()
                                .orElseThrow());
        while (picks.size() < 8) {
          picks.add(Collections.max(left, byGain));
          left.removeAll(picks);
        }
        assertThat(Data.rowsOf(store.search(Search.nearest(query, 8).withMmr(weight, 40))))
            .isEqualTo(picks);
      }
    }
  }

  @Test
  void mmrPassesOverACopyInASearchByKeywords() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert(Entry.of("best", new float[] {900, 0}).withText("tea"));
      store.upsert(Entry.of("copy", new float[] {100, 1}).withText("tea"));
      store.upsert(Entry.of("other", new float[] {0, 1}).withText("green tea"));
      Search search = Search.keywords("tea", 2);
      assertThat(store.search(search.withMmr(0.5, 3)))
          .extracting(Hit::id)
          .containsExactly("best", "other");
      assertThat(store.search(search.withMmr(1, 3))).isEqualTo(store.search(search));
      assertThat(store.search(Search.keywords("coffee", 2).withMmr(0.5, 3))).isEmpty();
      assertThatIllegalArgumentException().isThrownBy(() -> search.withMmr(0.5, 1));
      assertThatIllegalArgumentException().isThrownBy(() -> search.withMmr(Double.NaN, 3));
      assertThatIllegalStateException().isThrownBy(() -> Search.listing(1).withMmr(0.5, 3));
    }
  }

  @Test
  void countsEachEntryOnceForEachOfItsValues() throws IOException {
    List<Object> values =
        List.of(
            7, 7.0, "7", List.of("b", "a", "b"), "b", List.of(7L, true), List.of(), "gone", "b");
    try (VectorStore store = VectorStore.open(folder)) {
      for (int i = 0; i < values.size(); i++) {
        store.upsert(Entry.of("" + i, ROWS[i]).withMetadata(Map.of("n", i, "v", values.get(i))));
        if (i == 4) {
          store.commit();
        }
      }
      store.delete("7");
      assertThat(store.countByValue("v", Filter.lessThan("n", 8)))
          .containsExactly(
              entry(7, 3L), entry("b", 2L), entry(true, 1L), entry("7", 1L), entry("a", 1L));
      assertThat(store.countByValue("absent", Filter.all())).isEmpty();
    }
  }
}
