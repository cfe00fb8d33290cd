package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MetadataUpdateTest {
  private static final float[][] ROWS = Data.clustered(1200, 8, 1);

  @TempDir Path folder;

  private static VectorStore filled(VectorStore store) throws IOException {
    store.load(Data.source(ROWS, 0, 1100));
    for (Entry entry : Data.entries(ROWS, 1100, ROWS.length)) {
      store.upsert(entry.withText("text" + entry.id()));
    }
    return store;
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void allElseStaysAsItIs(Precision precision) throws IOException {
    VectorStoreBuilder builder = VectorStore.builder().metric(Metric.COSINE).precision(precision);
    try (VectorStore store = filled(builder.open(folder))) {
      Map<String, Entry> expected = Data.contents(store);
      Filter few = Filter.or(Filter.lessThan("n", 10), Filter.atLeast("n", 1190));
      assertThat(store.updateMetadata(few, Map.of("few", true), List.of())).isEqualTo(20);
      assertThat(store.updateMetadata("7", Map.of("few", LocalDate.EPOCH), List.of("x"))).isTrue();
      assertThat(store.updateMetadata("none", Map.of("few", true), List.of())).isFalse();
      assertThat(
              store.updateMetadata(Filter.atLeast("n", 5), Map.of("to", List.of(1)), List.of("n")))
          .isEqualTo(1195);
      expected.replaceAll(
          (id, entry) -> {
            int row = Integer.parseInt(id);
            Map<String, Object> metadata =
                new HashMap<>(row < 5 ? entry.metadata() : Map.of("to", List.of(1)));
            if (row < 10 || row >= 1190) {
              metadata.put("few", row == 7 ? LocalDate.EPOCH : true);
            }
            return entry.withMetadata(metadata);
          });
      assertThat(Data.contents(store)).isEqualTo(expected);
      store.compact();
      assertThat(Data.contents(store)).isEqualTo(expected);
      assertThat(store.count(Filter.parse("few = true and n exists"))).isEqualTo(5);
      assertThat(store.search(Search.keywords("text1195", 5))).hasSize(1);

      assertThat(store.updateMetadata(Filter.all(), Map.of(), List.of("absent"))).isEqualTo(1200);
      assertThat(store.info().deleted()).as("entries that were written again").isZero();
    }
  }

  @Test
  void noReadSeesAPartOfAnUpdate() throws IOException {
    try (VectorStore store = filled(VectorStore.open(folder))) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<?> reader =
          CompletableFuture.runAsync(
              () -> {
                try {
                  do {
                    assertThat(store.count(Filter.exists("seen"))).isIn(0L, 300L, 1200L);
                    assertThat(store.size()).isEqualTo(1200);
                  } while (!done.get());
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      try {
        store.updateMetadata(Filter.atLeast("n", 900), Map.of("seen", 1), List.of());
        store.updateMetadata(Filter.all(), Map.of("seen", 2), List.of());
      } finally {
        done.set(true);
      }
      reader.join();
    }
  }

  @Test
  void aBadUpdateChangesNothing() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsertAll(Data.entries(ROWS, 0, 3));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.updateMetadata("1", Map.of("n", 2), List.of("n")))
          .withMessageContaining("both set and removed");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.updateMetadata(Filter.all(), Map.of("n", 'c'), List.of()));
      assertThat(Data.contents(store)).isEqualTo(Data.byId(Data.entries(ROWS, 0, 3)));
    }
  }
}
