package io.github.jlann.spark.internal.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Metric;
import io.github.jlann.spark.Data;
import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.spark.internal.rows.IdType;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark never speculates on a single host, so attempts are interleaved here directly. */
class PendingIndexTest {
  private static Consumer<String> beforeCreate = unused -> {};

  @TempDir Path store;
  @TempDir Path target;
  private HadoopFolder folder;

  /** Lets a test act in the middle of an upload. */
  public static final class Watched extends RawLocalFileSystem {
    /** Hadoop would start a process for each file. */
    @Override
    public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}

    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path path,
        boolean overwrite,
        int buffer,
        short copies,
        long block,
        Progressable progress)
        throws IOException {
      beforeCreate.accept(path.getName());
      return super.create(path, overwrite, buffer, copies, block, progress);
    }
  }

  @BeforeEach
  void makeAStore() throws IOException {
    try (VectorStore writer = VectorStore.open(store)) {
      writer.upsert("a", new float[] {1, 2});
    }
    Configuration settings = new Configuration();
    settings.set("fs.file.impl", Watched.class.getName());
    settings.setBoolean("fs.file.impl.disable.cache", true);
    folder = HadoopFolder.at(settings, target.toString());
  }

  @AfterEach
  void stopWatching() {
    beforeCreate = unused -> {};
  }

  private static Manifest listing(String shard) {
    return new Manifest(Metric.EUCLIDEAN, 2, IdType.STRING, List.of(new Manifest.Shard(shard, 1)));
  }

  private void assertHoldsOnly(String shard) throws IOException {
    assertThat(Data.names(target)).containsExactly(Manifest.FILE, shard);
    assertThat(Manifest.read(folder)).isEqualTo(listing(shard));
    assertThat(VectorStore.check(target.resolve(shard))).isEmpty();
  }

  @Test
  void attemptsThatLoseBeforeOrAfterTheCommitLeaveNothing() throws IOException {
    PendingIndex pending = PendingIndex.begin(folder);
    String winner = pending.upload(store, 0, 1);
    pending.upload(store, 0, 2);
    assertThatThrownBy(() -> Manifest.read(folder)).hasMessageContaining("no sharded build");
    pending.commit(listing(winner));
    assertThatThrownBy(() -> pending.upload(store, 0, 3)).hasMessageContaining("no longer open");
    assertHoldsOnly(winner);
  }

  @Test
  void anAttemptThatOutlastsTheCommitDeletesItself() throws IOException {
    PendingIndex pending = PendingIndex.begin(folder);
    String winner = pending.upload(store, 0, 1);
    beforeCreate =
        name -> {
          if (name.startsWith("segments_")) {
            assertThatNoException().isThrownBy(() -> pending.commit(listing(winner)));
          }
        };
    assertThatThrownBy(() -> pending.upload(store, 0, 2)).hasMessageContaining("no longer open");
    assertHoldsOnly(winner);
  }

  @Test
  void theCommitFileIsCopiedLast() throws IOException {
    PendingIndex pending = PendingIndex.begin(folder);
    List<String> order = new ArrayList<>();
    beforeCreate = order::add;
    pending.upload(store, 0, 1);
    assertThat(order).hasSizeGreaterThan(2).last().asString().startsWith("segments_");
  }

  @Test
  void ofTwoBuildsTheFirstToFinishStays() throws IOException {
    PendingIndex slow = PendingIndex.begin(folder);
    String lost = slow.upload(store, 0, 1);
    PendingIndex fast = PendingIndex.begin(folder);
    String kept = fast.upload(store, 0, 1);
    fast.commit(listing(kept));
    assertHoldsOnly(kept);
    assertThatThrownBy(() -> slow.commit(listing(lost))).hasMessageContaining("already holds");
    slow.abort(new IOException());
    assertHoldsOnly(kept);
  }

  @Test
  void anAbortDeletesItsOwnFilesUnlessTheyWereCommitted() throws IOException {
    PendingIndex failed = PendingIndex.begin(folder);
    PendingIndex other = PendingIndex.begin(folder);
    failed.upload(store, 0, 1);
    String kept = other.upload(store, 0, 1);
    failed.abort(new IOException());
    assertThat(Data.names(target)).containsExactly("_building-" + other.id(), kept);
    other.commit(listing(kept));
    other.abort(new IOException("the rename's answer was lost"));
    assertHoldsOnly(kept);
  }

  @Test
  void someoneElsesFilesAreLeftAlone() throws IOException {
    Path notes = Files.writeString(target.resolve("shard-notes.txt"), "mine");
    for (Path occupied : List.of(target, notes)) {
      HadoopFolder place = HadoopFolder.at(new Configuration(), occupied.toString());
      assertThatThrownBy(() -> PendingIndex.begin(place))
          .isInstanceOf(FileAlreadyExistsException.class)
          .hasMessageEndingWith("is not an empty folder");
    }
    assertThat(Data.names(target)).containsExactly("shard-notes.txt");
    assertThat(notes).hasContent("mine");
  }
}
