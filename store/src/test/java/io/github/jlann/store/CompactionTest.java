package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.store.FaultyDisk.Operation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.InfoStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** What a merge reports, also when it is dropped at the last moment. It listens to global logs. */
@Isolated
@Timeout(120)
class CompactionTest {
  private static final float[][] ROWS = Data.clustered(100, 8, 1);

  @TempDir Path folder;
  private final InfoStream usual = InfoStream.getDefault();
  private final Logger logger = Logger.getLogger("io.github.jlann");
  private final List<String> logged = new CopyOnWriteArrayList<>();
  private final List<String> streamed = new CopyOnWriteArrayList<>();
  private volatile Consumer<String> onLuceneEvent = event -> {};
  private FaultyDisk disk;
  private VectorStore store;

  @BeforeEach
  void fill() throws IOException {
    logger.setLevel(Level.FINE);
    logger.setFilter(
        event -> event.getLevel().equals(Level.FINE) && logged.add(event.getMessage()));
    InfoStream.setDefault(
        new InfoStream() {
          @Override
          public void message(String component, String message) {
            (component.equals("JLANN") ? (Consumer<String>) streamed::add : onLuceneEvent)
                .accept(message);
          }

          @Override
          public boolean isEnabled(String component) {
            return true;
          }

          @Override
          public void close() {}
        });
    disk = new FaultyDisk(folder);
    store = disk.open();
    store.upsertAll(Data.entries(ROWS, 0, 50));
    store.commit();
    store.upsertAll(Data.entries(ROWS, 50, 100));
  }

  @AfterEach
  void close() throws IOException {
    InfoStream.setDefault(usual);
    logger.setLevel(null);
    logger.setFilter(null);
    store.rollback();
  }

  private void assertWhole(int segments) throws IOException {
    assertThat(store.info().segments()).hasSize(segments);
    store.close();
    assertThat(disk.leftovers()).isEmpty();
    store = VectorStore.openReadOnly(folder);
    assertThat(Data.contents(store)).isEqualTo(Data.byId(Data.entries(ROWS, 0, 100)));
  }

  @Test
  void mergesAndDroppedMergesAreLogged() throws IOException {
    disk.fault =
        (operation, file, context) -> {
          if (FaultyDisk.isMerge(context) && operation == Operation.CREATE) {
            throw new IOException("Input/output error");
          }
        };
    assertThatIOException().isThrownBy(store::compact);
    disk.fault = FaultyDisk.Fault.NONE;
    store.compact();
    assertWhole(1);
    for (List<String> log : List.of(logged, streamed)) {
      assertThat(log)
          .anyMatch(line -> line.matches(".*: dropped a merge .*Input/output error"))
          .anyMatch(line -> line.startsWith(folder + ": merged 2 segments with 100 rows"));
    }
  }

  /** At one of Lucene's events in the merge, another thread finds the disk full and drops it. */
  private void dropMergeAt(String event) {
    AtomicBoolean done = new AtomicBoolean();
    onLuceneEvent =
        message -> {
          if (message.startsWith(event) && !done.getAndSet(true)) {
            disk.setFree(0);
            Thread.ofPlatform().start(() -> IOUtils.closeWhileHandlingException(store::commit));
            while (streamed.stream().noneMatch(line -> line.contains("dropped a merge"))) {
              LockSupport.parkNanos(1_000_000);
            }
            LockSupport.parkNanos(20_000_000); // The abort follows the message.
            disk.setFree(1L << 40);
          }
        };
  }

  @Test
  void aMergeThatIsDroppedAfterItsLastFileLeavesNothing() throws IOException {
    dropMergeAt("commitMerge: ");
    assertThatIOException().isThrownBy(store::compact).withMessageContaining("too full");
    assertWhole(2);
  }

  @Test
  void aMergeThatIsDroppedTooLateCountsAsDone() throws IOException {
    dropMergeAt("after commitMerge");
    store.compact();
    assertThat(streamed).anyMatch(line -> line.contains("dropped a merge"));
    assertWhole(1);
  }
}
