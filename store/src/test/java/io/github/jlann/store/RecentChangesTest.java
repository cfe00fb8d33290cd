package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.Views;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads that follow writes are served from memory, and see the same as after a flush. */
class RecentChangesTest {
  private static final float[][] ROWS = Data.clustered(100, 8, 1);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Metric.class)
  void everyReadSeesEveryChange(Metric metric) throws IOException {
    float[][] rows = Data.clustered(900, 8, 2);
    Random random = new Random(3);
    Map<String, Entry> model = new HashMap<>(Data.byId(Data.entries(rows, 0, 600)));
    try (VectorStore store =
        VectorStore.builder().metric(metric).sketchDimension(32).open(folder)) {
      store.load(Data.source(rows, 0, 600));
      for (int step = 0; step < 300; step++) {
        float[] query = rows[600 + step];
        // What is near the query changes, so that a stale row would show.
        String id =
            random.nextBoolean() ? store.search(query, 1).getFirst().id() : "new" + step % 40;
        if (random.nextInt(3) == 0) {
          store.delete(id);
          model.remove(id);
        } else {
          model.put(id, Entry.of(id, query).withMetadata(Map.of("n", random.nextInt(600))));
          store.upsert(model.get(id));
        }
        List<String> passing =
            model.values().stream()
                .filter(entry -> (Integer) entry.metadata().get("n") < 400)
                .sorted(Comparator.comparingDouble(e -> Data.distance(metric, query, e.vector())))
                .map(Entry::id)
                .toList();
        Filter filter = Filter.lessThan("n", 400);
        Accuracy sure =
            metric == Metric.MANHATTAN ? Accuracy.exact() : Accuracy.missProbability(1e-9);
        List<Hit> hits = store.search(query, 5, sure, filter);
        assertThat(hits).extracting(Hit::id).isEqualTo(passing.subList(0, 5));
        assertThat(store.searchAll(new float[][] {query}, 5, sure, filter)).containsExactly(hits);
        assertThat(store.searchWithin(query, hits.getLast().distance(), sure, filter))
            .containsAll(hits);
        assertThat(store.count(filter)).isEqualTo(passing.size());
        assertThat(store.size()).isEqualTo(model.size());
        assertThat(store.get(id).orElse(null)).isEqualTo(model.get(id));
      }
      assertThat(Data.contents(store)).isEqualTo(model);
    }
  }

  @Test
  void aReadIsNotChangedByLaterWritesOrByItsCallersArray() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      float[] reused = ROWS[0].clone();
      store.upsert("reused", reused);
      reused[0]++;
      assertThat(store.get("reused").orElseThrow().vector()).isEqualTo(ROWS[0]);
      store.commit();
      assertThat(store.get("reused").orElseThrow().vector()).isEqualTo(ROWS[0]);
      store.delete("reused");

      store.upsertAll(Data.entries(ROWS, 0, 10));
      List<Entry> seen = new ArrayList<>();
      store.forEach(
          Filter.all(),
          entry -> {
            seen.add(entry);
            try {
              store.upsertAll(Data.entries(ROWS, 5, 40));
              store.delete("9");
              assertThat(store.size()).isEqualTo(39);
            } catch (IOException e) {
              throw new AssertionError(e);
            }
          });
      assertThat(seen).isEqualTo(Data.entries(ROWS, 0, 10));
    }
  }

  @Test
  void manyDeletesAreFlushed() throws IOException {
    float[][] rows = Data.clustered(6000, 2, 1);
    try (VectorStore store = VectorStore.open(folder)) {
      store.load(Data.source(rows, 0, rows.length));
      for (int end = 1000; end < rows.length; end += 1000) {
        assertThat(store.deleteMatching(Filter.lessThan("n", end))).isEqualTo(1000);
        assertThat(store.size()).isEqualTo(rows.length - end);
      }
    }
  }

  @Test
  void aSegmentKeepsItsEvaluatedFiltersThroughCommits() throws IOException {
    Filter filter = Filter.lessThan("n", 50);
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsertAll(Data.entries(ROWS, 0, 100));
      store.commit();
      try (Views views = Views.ofCommits(StoreFolder.at(folder), any -> {})) {
        View before = views.acquire();
        assertThat(View.count(before.parts(filter))).isEqualTo(50);
        store.delete("7");
        store.commit();
        views.refresh();
        View after = views.acquire();
        assertThat(after.leaves().getFirst().filters())
            .isSameAs(before.leaves().getFirst().filters());
        assertThat(View.count(after.parts(filter))).isEqualTo(49);
        assertThat(before.ids(filter)).hasSize(50);
        views.release(before);
        views.release(after);
      }
    }
  }
}
