package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.query.Layout;
import io.github.jlann.query.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordedSettingsTest {
  @TempDir Path folder;

  @Test
  void aStoreRefusesAnotherModel() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("a", new float[] {1, 0});
      assertThat(store.info().model()).isEmpty();
    }
    VectorStoreBuilder small = VectorStore.builder().model("small");
    VectorStoreBuilder large = VectorStore.builder().model("large");
    large.openReadOnly(folder).close();
    small.open(folder).close();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> large.open(folder))
        .withMessageContainingAll("'small'", "'large'");
    assertThatIllegalArgumentException().isThrownBy(() -> large.openReadOnly(folder));
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("b", new float[] {0, 1});
    }
    try (VectorStore reader = small.openReadOnly(folder)) {
      large.replace(folder).close();
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThatIllegalArgumentException().isThrownBy(reader::refresh);
      }
      assertThat(reader.info().model()).contains("small");
      assertThat(reader.size()).isEqualTo(2);
    }
    assertThatIllegalArgumentException().isThrownBy(() -> VectorStore.builder().model(" "));
  }

  @Test
  void aLayoutOrPrecisionThatIsIgnoredIsLogged() throws IOException {
    VectorStore.builder().layout(Layout.GRAPH).create(folder).close();
    List<String> messages = new CopyOnWriteArrayList<>();
    Logger logger = Logger.getLogger("io.github.jlann");
    logger.setFilter(
        record ->
            !(record.getMessage().contains(folder.toString())
                && messages.add(record.getMessage())));
    try {
      VectorStore.open(folder).close();
      VectorStore.builder().layout(Layout.GRAPH).precision(Precision.LOSSLESS).open(folder).close();
      assertThat(messages).isEmpty();
      VectorStore.builder().layout(Layout.CELLS).open(folder).close();
      VectorStore.builder().precision(Precision.INT8).openReadOnly(folder).close();
    } finally {
      logger.setFilter(null);
    }
    assertThat(messages)
        .satisfiesExactly(
            first ->
                assertThat(first).contains("layout " + Layout.GRAPH, "ignores " + Layout.CELLS),
            second -> assertThat(second).contains("precision", "ignores " + Precision.INT8));
  }
}
