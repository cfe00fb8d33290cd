package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A reader follows its folder, even where segment names and versions repeat. */
class RefreshTest {
  private static final float[][] ROWS = Data.clustered(100, 4, 1);

  @TempDir Path root;

  private static void write(Path folder, IOConsumer<VectorStore> change) throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      change.accept(store);
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    IOUtils.rm(to);
    Folders.copy(from, to);
  }

  private static void assertRefreshesTo(VectorStore reader, int from, int to) throws IOException {
    reader.refresh();
    assertThat(Data.contents(reader)).isEqualTo(Data.byId(Data.entries(ROWS, from, to)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void afterARebuildWithFewerAsManyOrMoreCommits(int commits) throws IOException {
    Path folder = root.resolve("store");
    write(folder, store -> store.upsertAll(Data.entries(ROWS, 0, 10)));
    write(folder, store -> store.upsertAll(Data.entries(ROWS, 10, 20)));
    try (VectorStore reader = VectorStore.openReadOnly(folder);
        VectorStore snapshot = reader.snapshot()) {
      IOUtils.rm(folder);
      assertThatIOException().isThrownBy(reader::refresh).withMessageContaining("no such index");
      assertThat(reader.size()).isEqualTo(20);
      for (int from = 50; from < 50 + 10 * commits; from += 10) {
        List<Entry> entries = Data.entries(ROWS, from, from + 10);
        write(folder, store -> store.upsertAll(entries));
      }
      assertRefreshesTo(reader, 50, 50 + 10 * commits);
      assertThat(snapshot.info().bytesOnDisk()).isPositive();
      assertThat(Data.contents(snapshot)).isEqualTo(Data.byId(Data.entries(ROWS, 0, 20)));
    }
  }

  @Test
  void afterAReplacementWithAnotherDimension() throws IOException {
    write(root, store -> store.upsert("old", new float[9]));
    try (VectorStore reader = VectorStore.openReadOnly(root)) {
      try (VectorStore store = VectorStore.builder().replace(root)) {
        store.upsertAll(Data.entries(ROWS, 0, 10));
      }
      assertThat(reader.info().dimension()).isEqualTo(9);
      assertRefreshesTo(reader, 0, 10);
      assertThat(reader.info().dimension()).isEqualTo(4);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void afterABackupIsRestoredAndChangedInAnotherWay(int commits) throws IOException {
    Path folder = root.resolve("store");
    Path backup = root.resolve("backup");
    write(folder, store -> store.upsertAll(Data.entries(ROWS, 0, 90)));
    copy(folder, backup);
    write(folder, store -> store.delete("89"));
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      copy(backup, folder);
      if (commits > 0) {
        // The same segment gets a deletions file of the same name, with another entry in it.
        write(folder, store -> store.delete("0"));
      }
      if (commits > 1) {
        write(folder, store -> store.upsertAll(Data.entries(ROWS, 90, 100)));
      }
      assertRefreshesTo(reader, Math.min(commits, 1), commits > 1 ? 100 : 90);
    }
  }

  @Test
  void afterALinkIsMovedToAnotherStore() throws IOException {
    write(root.resolve("a"), store -> store.upsertAll(Data.entries(ROWS, 0, 10)));
    write(root.resolve("b"), store -> store.upsertAll(Data.entries(ROWS, 10, 20)));
    Path link = Files.createSymbolicLink(root.resolve("current"), root.resolve("a"));
    try (VectorStore reader = VectorStore.openReadOnly(link)) {
      Files.delete(link);
      Files.createSymbolicLink(link, root.resolve("b"));
      assertRefreshesTo(reader, 10, 20);
    }
  }
}
