package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A start for long runs of changes: a store that is large enough for cells, curves and a graph. */
final class SeedStore {
  static final int DIMENSION = 16;

  /** Numbered from 0, each with a text and with a value {@code n} from 10 on. */
  static final List<Entry> ENTRIES = entries();

  private SeedStore() {}

  private static List<Entry> entries() {
    Random random = new Random(1);
    List<Entry> entries = new ArrayList<>();
    for (float[] row : Data.clustered(5400, DIMENSION, 1)) {
      entries.add(
          Entry.of(Integer.toString(entries.size()), row)
              .withMetadata(Map.of("n", 10 + random.nextInt(500)))
              .withText(Bm25.randomText(random, 2)));
    }
    return List.copyOf(entries);
  }

  static void create(Path folder) throws IOException {
    try (VectorStore store =
        VectorStore.builder().layout(Layout.GRAPH).sketchDimension(32).create(folder)) {
      store.upsertAll(ENTRIES);
      store.commit();
      IndexInfo segment = store.info().segments().getFirst();
      assertThat(segment.layout()).isEqualTo(Layout.GRAPH);
      assertThat(segment.cells()).isGreaterThan(1);
    }
  }
}
