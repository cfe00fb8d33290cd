package io.github.jlann.spark.internal.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Metric;
import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.spark.internal.rows.IdType;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.IntUnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two drivers commit in one local folder, one file operation at a time, in an order that the test
 * chooses. They share nothing but the folder, so they stand for threads and processes alike.
 */
@Timeout(300)
class CommitRaceTest {
  /** More than the file operations of an undisturbed commit, up to its rename. */
  private static final int STEPS = 7;

  private static final ThreadLocal<Driver> DRIVER = new ThreadLocal<>();

  private final Configuration settings = new Configuration(false);
  @TempDir java.nio.file.Path root;
  @TempDir java.nio.file.Path store;

  @BeforeEach
  void prepare() throws IOException {
    Files.writeString(store.resolve("segments_1"), "");
    settings.set("fs.file.impl", Stepped.class.getName());
    settings.setBoolean("fs.file.impl.disable.cache", true);
  }

  @Test
  void oneBuildWinsWhereverEachIsOvertaken() throws Exception {
    for (int first = 0; first < STEPS; first++) {
      for (int second = 1; second <= STEPS; second++) {
        int from = first;
        int to = first + second;
        race(step -> step >= from && step < to ? 1 : 0);
      }
    }
  }

  @Test
  void oneBuildWinsInRandomOrders() throws Exception {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      race(unused -> random.nextInt(2));
    }
  }

  @Test
  void aBuildWhoseShardWasDeletedDoesNotCommit() throws IOException {
    HadoopFolder folder = HadoopFolder.at(settings, root.toString());
    Driver driver = new Driver(folder);
    folder.delete(driver.manifest.folders().getFirst());
    assertThatThrownBy(() -> driver.pending.commit(driver.manifest))
        .hasMessageContaining("no longer open");
    assertThat(folder.has(Manifest.FILE)).isFalse();
  }

  /** The schedule gives the driver that takes each step. */
  private void race(IntUnaryOperator schedule) throws Exception {
    HadoopFolder folder = HadoopFolder.at(settings, Files.createTempDirectory(root, "").toString());
    List<Driver> drivers = List.of(new Driver(folder), new Driver(folder));
    drivers.forEach(Driver::start);
    List<Driver> running = new ArrayList<>(drivers);
    for (int step = 0; !running.isEmpty(); step++) {
      running.get(schedule.applyAsInt(step) % running.size()).step();
      running.removeIf(driver -> driver.finished);
    }
    List<Manifest> committed = new ArrayList<>();
    for (Driver driver : drivers) {
      if (driver.commit.get()) {
        committed.add(driver.manifest);
      }
    }
    assertThat(committed).containsExactly(Manifest.read(folder));
    assertThat(folder.names())
        .containsExactlyInAnyOrder(Manifest.FILE, committed.getFirst().folders().getFirst());
  }

  /** A build that has uploaded its shard, and commits on a thread of its own. */
  private final class Driver {
    final PendingIndex pending;
    final Manifest manifest;
    final FutureTask<Boolean> commit = new FutureTask<>(this::commitOrAbort);
    final Semaphore turn = new Semaphore(0);
    final Semaphore paused = new Semaphore(0);
    volatile boolean finished;

    Driver(HadoopFolder folder) throws IOException {
      pending = PendingIndex.begin(folder);
      Manifest.Shard shard = new Manifest.Shard(pending.upload(store, 0, 0), 1);
      manifest = new Manifest(Metric.EUCLIDEAN, 2, IdType.STRING, List.of(shard));
    }

    void start() {
      Thread.ofPlatform().daemon().start(commit);
      paused.acquireUninterruptibly();
    }

    void step() throws InterruptedException {
      turn.release();
      paused.acquire();
    }

    private boolean commitOrAbort() throws IOException {
      DRIVER.set(this);
      try {
        pending.commit(manifest);
        return true;
      } catch (FileAlreadyExistsException e) {
        pending.abort(e);
        return false;
      } finally {
        finished = true;
        paused.release();
      }
    }
  }

  /** The local file system, on which a driver waits for its turn before each operation. */
  public static final class Stepped extends FilterFileSystem {
    public Stepped() {
      super(
          new RawLocalFileSystem() {
            // Hadoop would start a process for each file.
            @Override
            public void setPermission(Path path, FsPermission permission) {}
          });
    }

    private static void awaitTurn() {
      Driver driver = DRIVER.get();
      if (driver != null) {
        driver.paused.release();
        driver.turn.acquireUninterruptibly();
      }
    }

    @Override
    public FSDataOutputStream create(Path path) throws IOException {
      awaitTurn();
      return fs.create(path);
    }

    @Override
    public boolean exists(Path path) throws IOException {
      awaitTurn();
      return fs.exists(path);
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
      awaitTurn();
      return fs.listStatus(path);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
      awaitTurn();
      return fs.delete(path, recursive);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      awaitTurn();
      return fs.rename(from, to);
    }
  }
}
