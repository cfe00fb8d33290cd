package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.store.FaultyDisk.Operation;
import io.github.jlann.store.internal.folder.Restore;
import io.github.jlann.store.internal.folder.SampleFile;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.testing.Sweeps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Drives a {@link SeedStore} with random calls against a plain map, on a disk that fills up, fails
 * and loses power. A seed fixes the calls and faults, but not the timing of background flushes and
 * merges. {@code -Djlann.model.seeds} and {@code -Djlann.model.firstSeed} choose another run.
 */
class ModelTest {
  private static final int STEPS = 24;
  private static final int IDS = 60;

  /** Enough for a segment to get cells and codes. */
  private static final int LARGE_BATCH = 2100;

  private enum Trouble {
    NONE,
    MERGES_FAIL,
    DISK_FILLS,
    ONE_FAILURE,
    POWER_CUT
  }

  private static final LongAdder SEARCHES = new LongAdder();
  private static final LongAdder NEIGHBORS_FOUND = new LongAdder();

  @TempDir static Path start;
  @TempDir Path folder;
  @TempDir Path backup;
  private Random random;
  private FaultyDisk disk;
  private VectorStore store;
  private VectorStore reader;
  private Model live = new Model(Data.byId(SeedStore.ENTRIES), 0);
  private Model committed = live;
  private @Nullable Model backedUp;
  private Trouble trouble = Trouble.NONE;

  @BeforeAll
  static void create() throws IOException {
    SeedStore.create(start);
  }

  /** Neighbours come in clumps, so the margin is wide. */
  @AfterAll
  static void usualSearchesKeepTheirRecall() {
    assertThat(NEIGHBORS_FOUND.sum()).isGreaterThanOrEqualTo(SEARCHES.sum() * Model.K * 85 / 100);
  }

  static LongStream seeds() {
    long first = Long.getLong("jlann.model.firstSeed", 0);
    return LongStream.range(
        first, first + Long.getLong("jlann.model.seeds", Sweeps.usualOrLong(6, 1000)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Timeout(120)
  void agreesWithAMap(long seed) throws IOException {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    disk = new FaultyDisk(folder);
    Folders.copy(start, folder);
    open();
    try {
      reader = VectorStore.openReadOnly(folder);
      for (int step = 0; step < STEPS; step++) {
        if (trouble == Trouble.NONE && random.nextInt(7) == 0) {
          startTrouble();
        }
        step();
      }
      reopen(true);
      assertThat(VectorStore.check(folder)).isEmpty();
    } finally {
      IOUtils.close(reader, store::rollback);
    }
  }

  /** Buffers of a few rows make many flushes in the background. */
  private void open() throws IOException {
    store = disk.open(VectorStore.builder().flushEvery(2 + random.nextInt(12)));
  }

  private void startTrouble() {
    trouble = Trouble.values()[1 + random.nextInt(Trouble.values().length - 1)];
    AtomicInteger countdown = new AtomicInteger(random.nextInt(1 << random.nextInt(3, 10)));
    Trouble kind = trouble;
    if (kind == Trouble.DISK_FILLS) {
      disk.reportsFreeSpace = random.nextBoolean();
      disk.setFree(random.nextInt(1 << random.nextInt(8, 20)));
    }
    disk.fault =
        (operation, file, context) -> {
          boolean fails =
              switch (kind) {
                case MERGES_FAIL ->
                    operation != Operation.OPEN
                        && FaultyDisk.isMerge(context)
                        && countdown.decrementAndGet() % 23 == 0;
                case ONE_FAILURE -> countdown.getAndDecrement() == 0;
                case POWER_CUT -> countdown.getAndDecrement() <= 0;
                case NONE, DISK_FILLS -> false;
              };
          if (fails) {
            throw new IOException("injected at " + operation + " " + file);
          }
        };
  }

  private void step() throws IOException {
    Map<String, Entry> next = new HashMap<>(live.entries());
    switch (random.nextInt(24)) {
      case 0, 1, 2, 3 -> {
        List<Entry> entries = randomEntries(next);
        change(next, () -> store.upsertAll(entries));
        attempt(this::checkReads);
      }
      case 4, 5 -> {
        // Reads and writes here overlap the flushes that earlier ones have started.
        for (int call = 0; call < 4; call++) {
          Map<String, Entry> one = new HashMap<>(live.entries());
          Entry entry = randomEntry(Integer.toString(random.nextInt(IDS)), one);
          change(one, () -> store.upsert(entry));
          attempt(() -> assertThat(store.size()).isEqualTo(live.entries().size()));
        }
        attempt(this::checkReads);
      }
      case 6, 7 -> {
        Iterator<Entry> entries = randomEntries(next).iterator();
        change(next, () -> store.load(() -> entries.hasNext() ? entries.next() : null));
      }
      case 8 -> {
        List<String> ids = random.ints(5, 0, IDS).mapToObj(Integer::toString).toList();
        ids.forEach(next::remove);
        change(next, () -> store.deleteAll(ids));
        attempt(this::checkReads);
      }
      case 9 -> {
        int bound = random.nextInt(20);
        next.values().removeIf(entry -> Model.nOf(entry) < bound);
        change(next, () -> store.deleteMatching(Filter.lessThan("n", bound)));
      }
      case 10, 11 -> commit(store::commit, false);
      case 12 -> {
        // A compaction builds the graph anew, which takes as long as all other steps together.
        if (random.nextInt(8) == 0) {
          commit(store::compact, trouble == Trouble.MERGES_FAIL);
        }
      }
      case 13 -> {
        reader.refresh();
        assertThat(Model.of(reader)).isEqualTo(committed);
      }
      case 14 -> attempt(() -> assertThat(Model.of(store)).isEqualTo(live));
      case 15 -> {
        float[][] queries =
            Data.clustered(1 + random.nextInt(20), SeedStore.DIMENSION, random.nextLong());
        change(new Model(next, queries.length), () -> store.calibrateOn(queries));
      }
      case 16, 17 -> {
        int n = random.nextInt(10);
        next.values().removeIf(entry -> Model.nOf(entry) == n);
        List<Entry> entries = randomEntries(next);
        change(next, () -> store.replaceMatching(Filter.equalTo("n", n), entries));
        attempt(this::checkReads);
      }
      case 18, 19 -> attempt(() -> live.checkKeywords(store, Bm25.randomText(random, 2)));
      case 20, 21 -> {
        reader.backup(backup);
        backedUp = committed;
        try (VectorStore copy = VectorStore.openReadOnly(backup)) {
          assertThat(Model.of(copy)).isEqualTo(committed);
        }
      }
      case 22 -> restore();
      default -> reopen(random.nextBoolean());
    }
  }

  private List<Entry> randomEntries(Map<String, Entry> model) {
    boolean large = random.nextInt(200) == 0;
    List<Entry> entries = new ArrayList<>();
    for (int left = large ? LARGE_BATCH : 1 + random.nextInt(8); left > 0; left--) {
      entries.add(randomEntry(Integer.toString(large ? left : random.nextInt(IDS)), model));
    }
    return entries;
  }

  private Entry randomEntry(String id, Map<String, Entry> model) {
    Entry entry =
        Entry.of(id, nearAnEntry())
            .withMetadata(Map.of("n", random.nextInt(10)))
            .withText(Bm25.randomText(random, 4));
    model.put(id, entry);
    return entry;
  }

  /** Changes and queries crowd around the same rows, so that a stale one would be found. */
  private float[] nearAnEntry() {
    float[] vector = SeedStore.ENTRIES.get(random.nextInt(IDS)).vector().clone();
    for (int i = 0; i < vector.length; i++) {
      vector[i] += 0.3f * (float) random.nextGaussian();
    }
    return vector;
  }

  private void checkReads() throws IOException {
    if (random.nextInt(4) == 0) {
      assertThat(Model.of(store)).isEqualTo(live);
    }
    String id = Integer.toString(random.nextInt(IDS));
    NEIGHBORS_FOUND.add(live.checkSearches(store, id, nearAnEntry()));
    SEARCHES.increment();
  }

  /** A restore that fails leaves the store's own commit or the backup's. */
  private void restore() throws IOException {
    if (backedUp == null) {
      return;
    }
    reopen(random.nextBoolean());
    assertThatIOException().isThrownBy(() -> VectorStore.restore(backup, folder));
    store.rollback();
    if (random.nextBoolean()) {
      startTrouble();
    }
    live = backedUp;
    try {
      Restore.run(StoreFolder.at(backup), new StoreFolder(folder, disk::directory, () -> 0));
      committed = live;
    } catch (IOException e) {
      assertMayFail(e);
    }
    restart(true);
  }

  private void change(Map<String, Entry> next, IORunnable call) throws IOException {
    change(new Model(next, live.queries()), call);
  }

  private void change(Model next, IORunnable call) throws IOException {
    attempt(
        () -> {
          call.run();
          live = next;
        });
  }

  /** A call that fails changes nothing, or takes the store back to its last commit. */
  private void attempt(IORunnable call) throws IOException {
    try {
      call.run();
    } catch (IOException | IllegalStateException e) {
      assertMayFail(e);
      if (!isOpen() || trouble == Trouble.POWER_CUT) {
        reopen(!isOpen());
      }
    }
  }

  private void commit(IORunnable call, boolean mayBeDropped) throws IOException {
    try {
      call.run();
      committed = live;
    } catch (IOException | IllegalStateException e) {
      if (mayBeDropped) {
        assertThat(e).hasMessageContaining("could not be compacted");
        assertThat(isOpen()).isTrue();
        committed = live;
      } else {
        assertMayFail(e);
        if (!isOpen() || trouble == Trouble.POWER_CUT) {
          IOUtils.closeWhileHandlingException(store::rollback);
          restart(true);
        } else {
          settleCommit(true);
        }
      }
    }
  }

  private void assertMayFail(Exception e) {
    if (trouble == Trouble.NONE || trouble == Trouble.MERGES_FAIL) {
      throw new AssertionError("a call failed under " + trouble, e);
    }
  }

  private boolean isOpen() throws IOException {
    try {
      store.refresh(); // On a writer, it only checks that the store is open.
      return true;
    } catch (IllegalStateException closed) {
      return false;
    }
  }

  private void reopen(boolean commit) throws IOException {
    boolean mayHaveCommitted = false;
    try {
      if (commit) {
        mayHaveCommitted = isOpen();
        store.close();
        committed = live; // A close that returns has lost nothing.
      } else {
        store.rollback();
      }
    } catch (IOException e) {
      assertMayFail(e);
    }
    restart(mayHaveCommitted);
  }

  private void restart(boolean mayHaveCommitted) throws IOException {
    if (trouble == Trouble.POWER_CUT) {
      disk.loseUnsyncedWrites(random);
    } else if (trouble != Trouble.ONE_FAILURE) {
      assertThat(disk.leftovers()).isEmpty();
    }
    settleCommit(mayHaveCommitted);
    if (committed.queries() > 0) {
      assertThat(storedSample()).hasNumberOfRows(committed.queries());
    }
    trouble = Trouble.NONE;
    disk.fault = FaultyDisk.Fault.NONE;
    disk.setFree(1L << 40);
    live = committed;
    open();
  }

  private float[][] storedSample() throws IOException {
    try (Directory directory = new NIOFSDirectory(folder)) {
      return SampleFile.read(
          directory, StoreState.ofLastCommit(StoreFolder.at(folder), directory).calibration());
    }
  }

  /** A commit that threw may have happened or not, but never in part. */
  private void settleCommit(boolean mayHaveCommitted) throws IOException {
    reader.refresh();
    Model found = Model.of(reader);
    if (mayHaveCommitted && found.equals(live)) {
      committed = live;
    }
    assertThat(found).isEqualTo(committed);
  }
}
