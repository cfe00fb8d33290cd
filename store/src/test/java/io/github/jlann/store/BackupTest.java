package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.store.FaultyDisk.Operation;
import io.github.jlann.store.internal.folder.Backup;
import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class BackupTest {
  private static final float[][] ROWS = Data.clustered(400, 16, 1);

  @TempDir Path root;
  private Path source;
  private Path target;

  @BeforeEach
  void fill() throws IOException {
    source = root.resolve("store");
    target = root.resolve("backups/latest");
    add(source, 0, 300);
  }

  private static void add(Path folder, int from, int to) throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsertAll(Data.entries(ROWS, from, to));
    }
  }

  private static long backup(Path from, Path to) throws IOException {
    try (VectorStore store = VectorStore.openReadOnly(from)) {
      return store.backup(to);
    }
  }

  private static Map<String, Entry> soundContents(Path folder) throws IOException {
    assertThat(VectorStore.check(folder)).isEmpty();
    try (Directory directory = FSDirectory.open(folder)) {
      // A writer would read every commit, not only the last.
      assertThat(DirectoryReader.listCommits(directory))
          .hasSize(
              (int)
                  Arrays.stream(directory.listAll())
                      .filter(name -> name.startsWith("segments_"))
                      .count());
    }
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      return Data.contents(store);
    }
  }

  private static Map<String, Entry> rows(int from, int to) {
    return Data.byId(Data.entries(ROWS, from, to));
  }

  private static Path largestFile(Path folder) throws IOException {
    Path largest = folder.resolve("write.lock");
    for (String name : FSDirectory.listAll(folder)) {
      Path file = folder.resolve(name);
      largest = Files.size(file) > Files.size(largest) ? file : largest;
    }
    return largest;
  }

  @Test
  void copiesTheLastCommitAndThenOnlyWhatIsNew() throws IOException {
    try (VectorStore store = VectorStore.open(source)) {
      store.upsertAll(Data.entries(ROWS, 300, 310));
      store.calibrateOn(Arrays.copyOf(ROWS, 3));
      long first = store.backup(target);
      assertThat(soundContents(target)).isEqualTo(rows(0, 300));
      assertThat(store.backup(target)).isZero();

      store.delete("0");
      store.commit();
      assertThat(store.backup(target)).isBetween(1L, first / 4);
      assertThat(soundContents(target)).isEqualTo(rows(1, 310));

      store.compact();
      store.backup(target);
    }
    assertThat(FSDirectory.listAll(target)).isEqualTo(FSDirectory.listAll(source));
    add(target, 0, 1);
    assertThat(soundContents(target)).isEqualTo(rows(0, 310));
  }

  @Test
  void theWriterMayDeleteEveryFileMeanwhile() throws IOException {
    try (VectorStore store = VectorStore.open(source)) {
      FaultyDisk disk = new FaultyDisk(target);
      AtomicInteger files = new AtomicInteger();
      disk.fault =
          (operation, file, context) -> {
            if (operation == Operation.CREATE && files.getAndIncrement() == 0) {
              store.upsertAll(Data.entries(ROWS, 0, 400));
              store.compact();
            }
          };
      Backup.run(StoreFolder.at(source), new StoreFolder(target, disk::directory, () -> 0));
    }
    assertThat(soundContents(target)).isEqualTo(rows(0, 300));
  }

  @Test
  void copiesWholeCommitsOfAnotherProcess() throws IOException, InterruptedException {
    Path busy = root.resolve("busy");
    Process writer =
        CrashWriter.process(busy, "merge").redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    try {
      while (writer.isAlive() && !VectorStore.exists(busy)) {
        Thread.sleep(10);
      }
      for (long generation = 0; generation < 4; ) {
        assertThat(writer.isAlive()).isTrue();
        backup(busy, target);
        Map<String, Entry> found = soundContents(target);
        generation = (Long) found.get("e0").metadata().get("generation");
        assertThat(found).isEqualTo(Data.byId(CrashWriter.generation(generation)));
      }
    } finally {
      writer.destroyForcibly().waitFor();
    }
  }

  @Test
  void aKillAtAnyPointLeavesTheEarlierBackupOrTheNewOne() throws IOException {
    Path earlier = root.resolve("earlier");
    backup(source, earlier);
    try (VectorStore store = VectorStore.open(source)) {
      store.upsertAll(Data.entries(ROWS, 300, 400));
      store.compact();
    }
    List<Integer> sizes = new ArrayList<>();
    for (int cut = 0, left = -1; left < 0; cut++) {
      IOUtils.rm(target);
      Files.createDirectories(target);
      for (String name : FSDirectory.listAll(earlier)) {
        Files.copy(earlier.resolve(name), target.resolve(name));
      }
      FaultyDisk disk = new FaultyDisk(target);
      AtomicInteger countdown = new AtomicInteger(cut);
      disk.fault =
          (operation, file, context) -> {
            if (operation != Operation.WRITE && countdown.decrementAndGet() < 0) {
              throw new IOException("as good as killed");
            }
          };
      StoreFolder faulty = new StoreFolder(target, disk::directory, () -> 0);
      IOUtils.closeWhileHandlingException(() -> Backup.run(StoreFolder.at(source), faulty));
      left = countdown.get();
      if (cut % 3 == 0 || left >= 0) {
        Map<String, Entry> found = soundContents(target);
        assertThat(found).isIn(rows(0, 300), rows(0, 400));
        sizes.add(found.size());
      }
      if (cut % 12 == 0) {
        backup(source, target);
        assertThat(soundContents(target)).isEqualTo(rows(0, 400));
      }
    }
    assertThat(sizes).isSorted().contains(300, 400);
  }

  @Test
  void damageIsNeitherCopiedNorKept() throws IOException {
    backup(source, target);
    Files.write(largestFile(target), new byte[10]);
    backup(source, target);
    assertThat(soundContents(target)).isEqualTo(rows(0, 300));

    try (VectorStore store = VectorStore.open(source)) {
      store.upsertAll(Data.entries(ROWS, 300, 400));
      store.compact();
    }
    Path damaged = largestFile(source);
    byte[] bytes = Files.readAllBytes(damaged);
    bytes[bytes.length / 2]++;
    Files.write(damaged, bytes);
    assertThatIOException()
        .isThrownBy(() -> backup(source, target))
        .withMessageContaining(damaged.getFileName().toString());
    assertThat(soundContents(target)).isEqualTo(rows(0, 300));
  }

  @Test
  void nothingButAnEarlierBackupIsOverwritten() throws IOException {
    Path other = root.resolve("other");
    add(other, 0, 5);
    add(source, 300, 301);
    assertRefused(source, other, "another store");
    assertRefused(source, source, "the store itself");
    assertRefused(source, root, "holds no index");

    backup(source, target);
    add(source, 301, 302);
    assertRefused(target, source, "commits that the store does not");
    add(target, 350, 351);
    add(source, 302, 303);
    assertRefused(source, target, "commits that the store does not");
    try (VectorStore writer = VectorStore.open(target)) {
      assertRefused(source, target, "another writer");
      assertThat(writer.size()).isEqualTo(302);
    }
  }

  private static void assertRefused(Path from, Path to, String reason) throws IOException {
    String[] before = FSDirectory.listAll(to);
    assertThatIOException().isThrownBy(() -> backup(from, to)).withMessageContaining(reason);
    assertThat(FSDirectory.listAll(to)).isEqualTo(before);
  }

  @Test
  void aStoreThatWasReplacedGoesIntoTheSameBackup() throws IOException {
    backup(source, target);
    try (VectorStore store = VectorStore.builder().replace(source)) {
      store.upsertAll(Data.entries(ROWS, 390, 400));
    }
    backup(source, target);
    assertThat(soundContents(target)).isEqualTo(rows(390, 400));
  }
}
