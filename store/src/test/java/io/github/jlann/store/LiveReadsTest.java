package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Metric;
import io.github.jlann.store.FaultyDisk.Operation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads go on, and see the right entries, while the disk holds a write up at a latch. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LiveReadsTest {
  /** From this many rows of that dimension on, a segment gets codes. */
  private static final int SEGMENT_ROWS = 1024;

  private static final float[][] ROWS = Data.clustered(8 * SEGMENT_ROWS, 448, 1);

  enum Write {
    COMMIT,
    UPSERT_ALL,
    LOAD,
    COMPACT,
    CALIBRATE
  }

  @TempDir Path folder;
  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final CompletableFuture<Boolean> held = new CompletableFuture<>();
  private final CompletableFuture<Boolean> resume = new CompletableFuture<>();
  private final Random random = new Random(1);
  private final Map<String, Entry> model = new HashMap<>();
  private FaultyDisk disk;
  private VectorStore store;

  @BeforeEach
  void open() throws IOException {
    disk = new FaultyDisk(folder);
    store = disk.open();
    upsert(0, 100);
    store.commit();
  }

  @AfterEach
  void close() throws IOException {
    resume.complete(true);
    pool.close();
    IOUtils.close(store::rollback);
  }

  private Entry entry(int id, int row) {
    return Entry.of(Integer.toString(id), ROWS[row])
        .withMetadata(Map.of("n", row))
        .withText(Bm25.randomText(random, 6));
  }

  private void upsert(int from, int to) throws IOException {
    for (int row = from; row < to; row++) {
      put(entry(row, row));
    }
  }

  private void put(Entry entry) throws IOException {
    store.upsert(entry);
    model.put(entry.id(), entry);
  }

  private void delete(String id) throws IOException {
    store.delete(id);
    model.remove(id);
  }

  /** Holds up the files with this part in their name, or with "merged" those of any merge. */
  private void holdAt(Operation stop, String part) {
    disk.fault =
        (operation, file, context) -> {
          if (operation == stop
              && (part.equals("merged") ? context.mergeInfo() != null : file.contains(part))) {
            held.complete(true);
            resume.join();
          }
        };
  }

  private Future<?> start(IORunnable work) {
    return pool.submit(
        () -> {
          work.run();
          return null;
        });
  }

  private void assertEveryReadAgrees() throws IOException {
    try (VectorStore snapshot = store.snapshot()) {
      assertThat(Data.contents(snapshot)).isEqualTo(model);
    }
    assertThat(store.size()).isEqualTo(model.size());
    assertThat(store.info().size()).isEqualTo(model.size());
    assertThat(store.info().searchableTexts()).isEqualTo(model.size());
    assertThat(store.info().metadataKeys()).containsExactly("n");
    assertThat(store.count(Filter.lessThan("n", 50)))
        .isEqualTo(model.values().stream().filter(e -> (int) e.metadata().get("n") < 50).count());
    for (String id : List.of("1", "2", "3", "101", "102", "1200")) {
      assertThat(store.get(id).orElse(null)).isEqualTo(model.get(id));
    }
    float[] query = ROWS[1];
    List<String> nearest =
        model.values().stream()
            .sorted(
                Comparator.comparingDouble(e -> Data.distance(Metric.EUCLIDEAN, query, e.vector())))
            .map(Entry::id)
            .limit(5)
            .toList();
    assertThat(store.search(query, 5, Accuracy.exact())).extracting(Hit::id).isEqualTo(nearest);
    assertThat(store.search(Search.hybrid(query, "none", 5).withAccuracy(Accuracy.exact())))
        .extracting(Hit::id)
        .isEqualTo(nearest);
    assertThat(store.search(Search.keywords("w30 w31", ROWS.length)))
        .extracting(Hit::id)
        .containsExactlyInAnyOrderElementsOf(Bm25.scores(model.values(), "w30 w31").keySet());
  }

  @ParameterizedTest
  @CsvSource({
    "COMMIT,CREATE,.jld",
    "COMMIT,RENAME,segments",
    "UPSERT_ALL,CLOSE,.si",
    "LOAD,CREATE,merged",
    "COMPACT,CREATE,merged",
    "CALIBRATE,CREATE,.jlq"
  })
  void noReadWaitsForAWriteOrSeesAPartOfIt(Write write, Operation stop, String file)
      throws Exception {
    upsert(100, 200);
    put(entry(1, 300));
    delete("2");
    List<Entry> batch = new ArrayList<>();
    for (int id = 0; id < SEGMENT_ROWS; id++) {
      batch.add(entry(id, id + 1));
    }
    Iterator<Entry> each = batch.iterator();
    holdAt(stop, file);
    Future<?> writing =
        start(
            () -> {
              switch (write) {
                case COMMIT -> store.commit();
                case UPSERT_ALL -> store.upsertAll(batch);
                case LOAD -> store.load(() -> each.hasNext() ? each.next() : null);
                case COMPACT -> store.compact();
                case CALIBRATE -> store.calibrateOn(new float[][] {ROWS[0]});
              }
            });
    held.join();
    assertEveryReadAgrees();
    resume.complete(true);
    writing.get();
    if (write == Write.UPSERT_ALL || write == Write.LOAD) {
      model.putAll(Data.byId(batch));
    }
    assertEveryReadAgrees();
  }

  @Test
  void changesMadeDuringAFlushOutliveIt() throws IOException {
    holdAt(Operation.CREATE, ".jld");
    upsert(100, 100 + SEGMENT_ROWS);
    held.join();
    // These hide rows of a segment, of the buffer that is being flushed, and of the next one.
    upsert(1200, 1210);
    for (int id : new int[] {1, 101, 1200}) {
      put(entry(id, 2000 + id));
      delete(Integer.toString(id + 1));
    }
    put(entry(2, 4000));
    assertEveryReadAgrees();
    resume.complete(true);
    while (store.info().segments().stream().noneMatch(segment -> segment.cells() > 0)) {
      LockSupport.parkNanos(1_000_000);
    }
    assertEveryReadAgrees();
    store.close();
    store = VectorStore.openReadOnly(folder);
    assertEveryReadAgrees();
  }

  @Test
  void aWriterThatOutrunsTheFlushWaitsForIt() throws Exception {
    holdAt(Operation.CREATE, ".jld");
    upsert(100, 100 + SEGMENT_ROWS);
    held.join();
    assertThat(store.size()).isEqualTo(model.size()); // A store that is read buffers no more.
    upsert(100 + SEGMENT_ROWS, 100 + 2 * SEGMENT_ROWS);
    CompletableFuture<Thread> writer = new CompletableFuture<>();
    Future<?> oneMore =
        start(
            () -> {
              writer.complete(Thread.currentThread());
              store.upsert("late", ROWS[0]);
            });
    while (!oneMore.isDone() && writer.join().getState() != Thread.State.WAITING) {
      LockSupport.parkNanos(1_000_000);
    }
    assertEveryReadAgrees();
    assertThat(oneMore).isNotDone();
    resume.complete(true);
    oneMore.get();
    assertThat(store.get("late")).isPresent();
  }

  @Test
  void aLoopThatNobodyReadsWritesEverLargerSegmentsOnOtherThreads() throws IOException {
    Thread own = Thread.currentThread();
    AtomicInteger ownOperations = new AtomicInteger();
    disk.fault =
        (operation, file, context) ->
            ownOperations.addAndGet(own.equals(Thread.currentThread()) ? 1 : 0);
    upsert(100, 100 + 7 * SEGMENT_ROWS);
    store.commit();
    assertThat(store.info().segments())
        .extracting(IndexInfo::rows)
        .containsExactly(100, SEGMENT_ROWS, 2 * SEGMENT_ROWS, 4 * SEGMENT_ROWS);
    assertThat(ownOperations).hasValue(0);
  }

  @Test
  void aTextScoresTheSameInMemoryAsInASegment() throws IOException {
    upsert(100, 400);
    Search search = Search.keywords("w0 w5 w5 w20", 400);
    List<Hit> before = store.search(search);
    Map<String, Double> truth = Bm25.scores(model.values(), "w0 w5 w5 w20");
    assertThat(before)
        .hasSameSizeAs(truth.keySet())
        .allSatisfy(hit -> assertThat(hit.score()).isCloseTo(truth.get(hit.id()), within(1e-4)));
    store.commit();
    assertThat(store.search(search)).isEqualTo(before);
  }

  @Test
  void aFlushThatFailsInTheBackgroundClosesTheStoreAndSaysWhy() throws IOException {
    Map<String, Entry> committed = Map.copyOf(model);
    disk.setFree(10_000);
    assertThatThrownBy(() -> upsert(100, ROWS.length)).hasMessageContaining("No space");
    assertThatThrownBy(store::size).hasMessageContainingAll("closed after a failure", "No space");
    assertThatIOException().isThrownBy(store::close).withMessageContaining("last commit");
    assertThat(disk.leftovers()).isEmpty();
    store = VectorStore.openReadOnly(folder);
    assertThat(Data.contents(store)).isEqualTo(committed);
  }

  @Test
  void theLastReaderOfMergedSegmentsDoesNotWaitForTheirFilesToGo() throws IOException {
    upsert(100, 110);
    store.commit();
    VectorStore snapshot = store.snapshot();
    store.compact();
    holdAt(Operation.DELETE, "");
    snapshot.close();
    held.join();
    assertEveryReadAgrees();
  }
}
