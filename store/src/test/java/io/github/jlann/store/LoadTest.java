package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.store.FaultyDisk.Operation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads that are staged in several segments. Few, long rows make those at little cost. */
class LoadTest {
  private static final float[][] ROWS = Data.clustered(500, 12_000, 1);

  @TempDir Path folder;

  private static Entry entry(int id, int row) {
    return Entry.of(new UUID(new Random(id).nextLong(), id).toString(), ROWS[row])
        .withMetadata(Map.of("row", row));
  }

  @Test
  void theLastOfEachIdStaysAndNoneIsLookedUpWhileTheSourceIsRead() throws IOException {
    // The first segment is replaced whole, and the others in part, also from within themselves.
    Random random = new Random(1);
    List<Entry> entries = new ArrayList<>();
    for (int row = 0; row < ROWS.length; row++) {
      entries.add(entry(row < 200 ? row % 100 : random.nextInt(250), row));
    }
    Map<String, Entry> expected = new HashMap<>();
    FaultyDisk disk = new FaultyDisk(folder);
    try (VectorStore store = disk.open()) {
      for (Entry earlier : List.of(entry(5, 0), entry(1000, 1))) {
        store.upsert(earlier);
        expected.put(earlier.id(), earlier);
      }
      store.commit();
      entries.forEach(entry -> expected.put(entry.id(), entry));

      Iterator<Entry> rest = entries.iterator();
      AtomicInteger written = new AtomicInteger();
      AtomicInteger opened = new AtomicInteger();
      disk.fault =
          (operation, file, context) -> {
            if (rest.hasNext() && file.endsWith(".tim") && !file.startsWith("_0")) {
              written.addAndGet(operation == Operation.CREATE ? 1 : 0);
              opened.addAndGet(operation == Operation.OPEN ? 1 : 0);
            }
          };
      assertThat(store.load(() -> rest.hasNext() ? rest.next() : null)).isEqualTo(ROWS.length);
      assertThat(written.get()).isGreaterThan(2);
      assertThat(opened.get()).isZero();
      assertThat(Data.contents(store)).isEqualTo(expected);
    }
  }

  @Test
  void aLoadNeedsLittleMoreDiskThanItsResult() throws IOException {
    FaultyDisk disk = new FaultyDisk(folder);
    disk.setFree((long) (1.2 * ROWS.length * ROWS[0].length * Float.BYTES));
    try (VectorStore store = disk.open()) {
      store.load(Data.source(ROWS, 0, ROWS.length));
      assertThat(Data.contents(store)).isEqualTo(Data.byId(Data.entries(ROWS, 0, ROWS.length)));
    }
    assertThat(disk.leftovers()).isEmpty();
    assertThat(VectorStore.check(folder)).isEmpty();
  }
}
