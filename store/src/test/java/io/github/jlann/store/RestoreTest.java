package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.store.FaultyDisk.Operation;
import io.github.jlann.store.internal.folder.Restore;
import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestoreTest {
  private static final float[][] ROWS = Data.clustered(100, 8, 1);

  @TempDir Path root;
  private Path folder;
  private Path backup;

  /** The backup has the rows from 1 to 50. */
  @BeforeEach
  void backUp() throws IOException {
    folder = root.resolve("store");
    backup = root.resolve("backup");
    write(
        folder,
        store -> {
          store.upsertAll(Data.entries(ROWS, 0, 50));
          store.calibrateOn(Arrays.copyOf(ROWS, 3));
          store.delete("0");
          store.commit();
          store.backup(backup);
        });
  }

  private static void write(Path folder, IOConsumer<VectorStore> change) throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      change.accept(store);
    }
  }

  private static Map<String, Entry> rows(int from, int to) {
    return Data.byId(Data.entries(ROWS, from, to));
  }

  private static Map<String, Entry> contents(Path folder) throws IOException {
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      return Data.contents(store);
    }
  }

  private void assertRestored(Path target, int end) throws IOException {
    assertThat(VectorStore.check(target)).isEmpty();
    assertThat(new FaultyDisk(target).leftovers()).isEmpty();
    assertThat(contents(target)).isEqualTo(rows(1, end));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void laterCommitsAreUndoneAndReadersFollow(boolean compacted) throws IOException {
    write(
        folder,
        store -> {
          store.delete("1");
          store.upsertAll(Data.entries(ROWS, 50, 60));
          if (compacted) {
            store.compact();
          }
        });
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      VectorStore.restore(backup, folder);
      assertRestored(folder, 50);
      assertThat(Data.contents(reader)).isEqualTo(rows(2, 60));
      reader.refresh();
      assertThat(Data.contents(reader)).isEqualTo(rows(1, 50));
      assertThat(reader.info().calibrationQueries()).isEqualTo(3);

      write(folder, store -> store.upsertAll(Data.entries(ROWS, 50, 70)));
      reader.refresh();
      reader.backup(backup);
    }
    assertRestored(backup, 70);
  }

  @Test
  void aCopyThatWasWrittenApartHasOtherBytesUnderTheSameNames() throws IOException {
    write(folder, store -> store.replaceMatching(Filter.idIn(List.of("7")), entries(90, 95)));
    write(backup, store -> store.replaceMatching(Filter.idIn(List.of("49")), entries(49, 60)));
    assertThat(FSDirectory.listAll(folder)).isEqualTo(FSDirectory.listAll(backup));
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      VectorStore.restore(backup, folder);
      reader.refresh();
      assertThat(Data.contents(reader)).isEqualTo(rows(1, 60));
    }
    assertRestored(folder, 60);
  }

  private static List<Entry> entries(int from, int to) {
    return Data.entries(ROWS, from, to);
  }

  @Test
  void anyDamagedOrLostFileIsMendedAlsoForAReaderThatHasItOpen() throws IOException {
    for (String name : FSDirectory.listAll(backup)) {
      for (int harm = 0; harm < 2 && !name.endsWith(".lock"); harm++) {
        IOUtils.rm(folder);
        Folders.copy(backup, folder);
        try (VectorStore reader = VectorStore.openReadOnly(folder)) {
          if (harm == 0) {
            Folders.flipBit(folder.resolve(name));
          } else {
            Files.delete(folder.resolve(name));
          }
          VectorStore.restore(backup, folder);
          reader.refresh();
          assertThat(Data.contents(reader)).as(name).isEqualTo(rows(1, 50));
        }
        assertRestored(folder, 50);
      }
    }
  }

  @Test
  void aMissingFolderOrAStoreWithoutEntriesTakesAnyBackup() throws IOException {
    Path empty = root.resolve("empty");
    write(empty, VectorStore::commit);
    for (Path target : List.of(root.resolve("a/b"), empty)) {
      VectorStore.restore(backup, target);
      assertRestored(target, 50);
    }
  }

  private void assertRefused(Path from, Path to, String... words) throws IOException {
    String[] before = FSDirectory.listAll(to);
    assertThatIOException()
        .isThrownBy(() -> VectorStore.restore(from, to))
        .withMessageContainingAll(words);
    assertThat(FSDirectory.listAll(to)).isEqualTo(before);
  }

  @Test
  void whatWouldLoseDataIsRefused() throws IOException {
    write(folder, store -> assertRefused(backup, folder, "is open in another writer"));
    assertRefused(folder, folder, "is the store itself");
    assertRefused(backup, root, "holds no index");
    assertRefused(root.resolve("none"), folder, "no such index");
    Path other = root.resolve("other");
    write(other, store -> store.upsert("a", ROWS[0]));
    assertRefused(backup, other, "holds another store");
    Path vectors = Folders.file(backup, ".vec");
    Folders.flipBit(vectors);
    assertRefused(backup, folder, backup + ": is damaged", vectors.getFileName().toString());
  }

  @Test
  void aRestoreThatCannotWriteItsCommitLeavesNoFiles() throws IOException {
    write(backup, store -> store.upsertAll(entries(50, 60)));
    FaultyDisk disk = new FaultyDisk(folder);
    disk.fault =
        (operation, file, context) -> {
          if (operation == Operation.CREATE && file.contains("segments")) {
            throw new IOException("No space left on device");
          }
        };
    StoreFolder full = new StoreFolder(folder, disk::directory, () -> 0);
    assertThatIOException().isThrownBy(() -> Restore.run(StoreFolder.at(backup), full));
    assertRestored(folder, 50);
  }

  @Test
  void aBackupOfCommitsThatWereUndoneIsNeverReplaced() throws IOException {
    Path newer = root.resolve("newer");
    write(folder, store -> store.upsertAll(entries(50, 60)));
    write(folder, store -> store.backup(newer));
    VectorStore.restore(backup, folder);
    for (int row = 50; row < 53; row++) {
      try (VectorStore store = VectorStore.open(folder)) {
        assertThatIOException()
            .isThrownBy(() -> store.backup(newer))
            .withMessageContaining("commits that the store does not");
        store.upsertAll(entries(row, row + 1));
      }
    }
    VectorStore.restore(newer, folder);
    assertRestored(folder, 60);
    write(folder, store -> store.backup(newer));
  }

  @ParameterizedTest
  @ValueSource(strings = {".si", "segments_1"})
  void anotherStoreIsRefusedEvenIfItIsDamaged(String file) throws IOException {
    Path other = root.resolve("other");
    write(other, store -> store.upsert("a", ROWS[0]));
    Folders.flipBit(Folders.file(other, file));
    assertRefused(backup, other, "holds another store");
  }

  @Test
  void aWriterOpensIfAKillHasLeftTheDamagedCommit() throws IOException {
    Path commit = Folders.file(folder, "segments_1");
    Folders.flipBit(commit);
    byte[] damaged = Files.readAllBytes(commit);
    VectorStore.restore(backup, folder);
    Files.write(commit, damaged);
    write(folder, store -> store.upsertAll(entries(50, 60)));
    assertRestored(folder, 60);
  }

  @Test
  void aPowerCutAtAnyStepLeavesOneCommitOrTheOther() throws IOException {
    write(folder, store -> store.replaceMatching(Filter.idIn(List.of("1")), entries(50, 60)));
    write(backup, store -> store.upsertAll(entries(49, 55)));
    Path target = root.resolve("target");
    Random random = new Random(1);
    List<Integer> sizes = new ArrayList<>();
    for (int cut = 0, left = -1; left < 0; cut += sizes.size() < 12 ? 7 : 1) {
      IOUtils.rm(target);
      Folders.copy(folder, target);
      FaultyDisk disk = new FaultyDisk(target);
      AtomicInteger countdown = new AtomicInteger(cut);
      disk.fault =
          (operation, file, context) -> {
            boolean counts = operation != Operation.WRITE && operation != Operation.OPEN;
            if (counts && countdown.decrementAndGet() < 0) {
              throw new IOException("as good as killed");
            }
          };
      StoreFolder faulty = new StoreFolder(target, disk::directory, () -> 0);
      IOUtils.closeWhileHandlingException(() -> Restore.run(StoreFolder.at(backup), faulty));
      left = countdown.get();
      disk.loseUnsyncedWrites(random);
      Map<String, Entry> found = contents(target);
      assertThat(found).isIn(rows(2, 60), rows(1, 55));
      sizes.add(found.size());
      if (cut % 5 == 0) {
        VectorStore.restore(backup, target);
        assertRestored(target, 55);
      } else if (cut % 5 == 1) {
        write(target, store -> assertThat(store.size()).isEqualTo(found.size()));
      }
    }
    assertThat(sizes).startsWith(58).endsWith(54, 54, 54);
  }
}
