package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Precision;
import io.github.jlann.store.FaultyDisk.Operation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A merge is optional work, so a disk without room for it costs the user nothing. */
@Timeout(120)
class TightDiskTest {
  private static final float[][] ROWS = Data.clustered(1000, 256, 1);

  @TempDir Path folder;
  private FaultyDisk disk;

  @BeforeEach
  void fill() throws IOException {
    disk = new FaultyDisk(folder);
    try (VectorStore store = disk.open()) {
      store.upsertAll(Data.entries(ROWS, 0, 900));
    }
  }

  private void assertCommitted(int from, int to) throws IOException {
    assertThat(disk.leftovers()).isEmpty();
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      assertThat(Data.contents(store)).isEqualTo(Data.byId(Data.entries(ROWS, from, to)));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeleteSucceedsWhereItsMergeDoesNotFit(boolean reportsFreeSpace) throws IOException {
    disk.reportsFreeSpace = reportsFreeSpace;
    disk.setFree(disk.used() / 3);
    try (VectorStore store = disk.open()) {
      store.deleteMatching(Filter.lessThan("n", 360));
      assertThat(store.size()).isEqualTo(540);
    }
    assertCommitted(360, 900);
  }

  @Test
  void aFullDiskAnswersSearchesAndTakesDeletesOnceThereIsRoom() throws IOException {
    disk.setFree(0);
    try (VectorStore store = disk.open()) {
      assertThat(store.search(ROWS[7], 1).getFirst().id()).isEqualTo("7");
    }
    try (VectorStore store = disk.open()) {
      store.deleteMatching(Filter.lessThan("n", 360));
      assertThatIOException()
          .isThrownBy(store::commit)
          .withMessageContainingAll("stays open", "No space");
      assertThat(store.search(ROWS[400], 1).getFirst().id()).isEqualTo("400");
      disk.setFree(2000);
      store.commit();
      assertCommitted(360, 900);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCompactionThatDoesNotFitSaysSoAndLeavesTheStoreOpen(boolean reportsFreeSpace)
      throws IOException {
    disk.reportsFreeSpace = reportsFreeSpace;
    try (VectorStore store = disk.open()) {
      store.upsertAll(Data.entries(ROWS, 900, 910));
      disk.setFree(disk.used() / 2);
      assertThatIOException()
          .isThrownBy(store::compact)
          .withMessageContainingAll(
              "could not be compacted", reportsFreeSpace ? "too full" : "No space");
      assertCommitted(0, 910);
      disk.setFree(3 * disk.used());
      store.compact();
      assertThat(store.info().segments()).hasSize(1);
    }
    assertCommitted(0, 910);
  }

  @ParameterizedTest
  @CsvSource({
    "CREATE,.vec",
    "WRITE,.vec",
    "CLOSE,.jld",
    "WRITE,.cfs",
    "CLOSE,.cfe",
    "CREATE,.si",
    "CLOSE,.si"
  })
  void aMergeThatCannotWriteIsDroppedAndNotRetriedAtOnce(Operation failing, String extension)
      throws IOException {
    AtomicInteger attempts = new AtomicInteger();
    disk.fault =
        (operation, file, context) -> {
          if (FaultyDisk.isMerge(context) && operation == failing && file.endsWith(extension)) {
            attempts.incrementAndGet();
            throw new IOException("Input/output error");
          }
        };
    try (VectorStore store = disk.open()) {
      for (int row = 900; row < 930; row++) {
        store.upsertAll(Data.entries(ROWS, row, row + 1));
        store.commit();
      }
    }
    // Without a pause, each of the last 20 flushes would start a merge.
    assertThat(attempts.get()).isBetween(1, 10);
    assertCommitted(0, 930);
  }

  @Test
  void aMergeGivesItsRoomToOtherWrites() throws Exception {
    CompletableFuture<Boolean> filled = new CompletableFuture<>();
    CompletableFuture<Boolean> resume = new CompletableFuture<>();
    try (ExecutorService pool = Executors.newCachedThreadPool();
        VectorStore store = disk.open()) {
      store.upsertAll(Data.entries(ROWS, 900, 910));
      disk.fault =
          (operation, file, context) -> {
            if (FaultyDisk.isMerge(context)
                && operation == Operation.CLOSE
                && file.endsWith(".vec")
                && !filled.isDone()) {
              disk.setFree(0);
              filled.complete(true);
              resume.join();
            }
          };
      Future<?> compaction =
          pool.submit(
              () -> {
                store.compact();
                return null;
              });
      filled.join();
      // A write that did not wait for the merge's room would fail long before this.
      resume.completeOnTimeout(true, 300, TimeUnit.MILLISECONDS);
      store.upsertAll(Data.entries(ROWS, 910, 1000));
      store.commit();
      assertThatThrownBy(compaction::get).hasMessageContaining("could not be compacted");
    }
    assertCommitted(0, 1000);
  }

  @Test
  void aLoadThatDoesNotFitChangesNothing() throws IOException {
    try (VectorStore store = disk.open()) {
      disk.setFree(disk.used());
      assertThatIOException()
          .isThrownBy(() -> store.load(Data.source(ROWS, 400, 1000)))
          .withMessageContainingAll("changed nothing", "too full");
      assertThat(store.size()).isEqualTo(900);
    }
    assertCommitted(0, 900);
  }

  @Test
  void aFewFinerRowsDoNotMakeALoadAskForTheRoomOfFloats(@TempDir Path empty) throws IOException {
    float[][] rows = Data.clustered(20_000, 256, 2);
    for (float[] row : Arrays.copyOfRange(rows, 16_000, rows.length)) {
      row[0] = 1e4f; // Bytes would drown the other columns.
    }
    FaultyDisk tight = new FaultyDisk(empty);
    tight.setFree(30 << 20);
    try (VectorStore store = tight.open(VectorStore.builder().precision(Precision.INT8))) {
      assertThat(store.load(Data.source(rows, 0, rows.length))).isEqualTo(rows.length);
      assertThat(store.info().segments().getFirst().rawBytes()).isGreaterThan(300L * rows.length);
    }
  }

  @Test
  void closingAFailedNewStoreSparesItsSuccessor(@TempDir Path empty) throws IOException {
    FaultyDisk full = new FaultyDisk(empty);
    VectorStore failed = full.open();
    failed.upsert("lost", ROWS[0]);
    full.setFree(0);
    assertThatIOException().isThrownBy(failed::commit);
    try (VectorStore successor = VectorStore.open(empty)) {
      assertThatIOException().isThrownBy(failed::close);
      successor.upsert("kept", ROWS[1]);
    }
    try (VectorStore store = VectorStore.openReadOnly(empty)) {
      assertThat(Data.contents(store)).containsOnlyKeys("kept");
    }
  }

  @Test
  void closeThrowsIfAnotherCallsFailureLostWrites() throws IOException {
    VectorStore store = disk.open();
    store.upsertAll(Data.entries(ROWS, 900, 910));
    assertThat(store.size()).isEqualTo(910);
    store.upsertAll(Data.entries(ROWS, 910, 1000));
    disk.setFree(20_000);
    assertThatIOException().isThrownBy(store::commit);
    assertThatIOException()
        .isThrownBy(store::close)
        .withMessageContainingAll("back at its last commit", "No space");
    assertCommitted(0, 900);
  }
}
