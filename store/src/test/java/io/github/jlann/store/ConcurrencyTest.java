package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrencyTest {
  private static final float[][] ROWS = Data.clustered(2400, 16, 1);
  private static final int STABLE = 2100;
  private static final Accuracy SURE = Accuracy.missProbability(1e-9);

  @TempDir Path folder;

  /** Returns how often it ran before the store was closed. */
  private static Callable<Integer> untilClosed(
      CountDownLatch underWay, int runsToCount, IOConsumer<Integer> action) {
    return () -> {
      int runs = 0;
      try {
        for (; ; runs++) {
          action.accept(runs);
          if (runs == runsToCount) {
            underWay.countDown();
          }
        }
      } catch (IllegalStateException | IOException e) {
        assertThat(e).hasMessageContaining("is closed");
        return runs;
      } finally {
        if (runs <= runsToCount) {
          underWay.countDown();
        }
      }
    };
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Timeout(300)
  void eightThreadsSearchWhileOthersWriteMergeAndClose(boolean commitOnClose) throws Exception {
    Filter stable = Filter.lessThan("n", STABLE);
    List<List<Integer>> truth =
        IntStream.range(0, 50)
            .mapToObj(q -> Data.nearest(Metric.EUCLIDEAN, ROWS, ROWS[q], 5, row -> row < STABLE))
            .toList();
    VectorStore store = VectorStore.builder().sketchDimension(32).threads(1).open(folder);
    store.load(Data.source(ROWS, 0, ROWS.length));
    store.commit();
    CountDownLatch underWay = new CountDownLatch(10);
    Entry last = Data.entries(ROWS, 1, 2).getFirst().withText("written last");
    List<Future<Integer>> threads = new ArrayList<>();
    try (ExecutorService pool = Executors.newCachedThreadPool()) {
      for (int reader = 0; reader < 8; reader++) {
        threads.add(
            pool.submit(
                untilClosed(
                    underWay,
                    20,
                    run -> {
                      assertThat(Data.rowsOf(store.search(ROWS[run % 50], 5, SURE, stable)))
                          .isEqualTo(truth.get(run % 50));
                      // A replacement is never seen half done.
                      assertThat(store.size()).isEqualTo(ROWS.length);
                      LockSupport.parkNanos(1_000_000);
                    })));
      }
      threads.add(
          pool.submit(
              untilClosed(
                  underWay,
                  20,
                  run -> {
                    store.upsertAll(Data.entries(ROWS, STABLE, STABLE + 20));
                    store.upsert(Data.entries(ROWS, 0, 1).getFirst().withText("run " + run));
                    assertThat(store.get("0").orElseThrow().text()).contains("run " + run);
                  })));
      threads.add(
          pool.submit(
              untilClosed(
                  underWay, 3, unused -> store.load(Data.source(ROWS, STABLE, ROWS.length)))));
      // Compaction commits, so it ends before the last write: only close can commit that.
      Future<?> compactions =
          pool.submit(
              () -> {
                for (int run = 0; run < 4; run++) {
                  store.compact();
                }
                return null;
              });
      compactions.get();
      underWay.await();
      store.upsert(last);
      if (commitOnClose) {
        store.close();
      } else {
        store.rollback();
      }
    }
    for (Future<Integer> thread : threads) {
      assertThat(thread.get()).isGreaterThan(3);
    }
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore reopened = VectorStore.open(folder)) {
      assertThat(Data.contents(reopened)).hasSize(ROWS.length);
      assertThat(reopened.get("1").orElseThrow().text())
          .isEqualTo(commitOnClose ? last.text() : Optional.empty());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Timeout(120)
  void closingEndsACompactionInAnotherThread(boolean commitOnClose) throws Exception {
    VectorStore store = VectorStore.builder().sketchDimension(32).threads(1).open(folder);
    store.load(Data.source(ROWS, 0, ROWS.length));
    CountDownLatch underWay = new CountDownLatch(1);
    try (ExecutorService pool = Executors.newSingleThreadExecutor()) {
      Future<Integer> compactions =
          pool.submit(
              untilClosed(
                  underWay,
                  1,
                  unused -> {
                    store.upsertAll(Data.entries(ROWS, 0, 20));
                    store.compact();
                  }));
      underWay.await();
      if (commitOnClose) {
        store.close();
      } else {
        store.rollback();
      }
      assertThat(compactions.get()).isGreaterThan(1);
    }
    try (VectorStore reopened = VectorStore.open(folder)) {
      assertThat(Data.contents(reopened)).isEqualTo(Data.byId(Data.entries(ROWS, 0, ROWS.length)));
    }
  }

  @Test
  @Timeout(120)
  void searchesGoOnDuringALoadAndDoNotSeeIt() throws IOException {
    try (VectorStore store = VectorStore.open(folder);
        ExecutorService other = Executors.newSingleThreadExecutor()) {
      store.upsert("first", ROWS[0]);
      EntrySource source = Data.source(ROWS, 0, 3);
      store.load(
          () -> {
            assertThat(other.submit(store::size))
                .succeedsWithin(Duration.ofMinutes(1))
                .isEqualTo(1L);
            return source.next();
          });
      assertThat(store.size()).isEqualTo(4);
    }
  }

  @Test
  void interruptsDoNotCloseTheStore() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("a", ROWS[0]);
      VectorStore snapshot = store.snapshot();
      Thread.currentThread().interrupt();
      try {
        store.upsert("b", ROWS[1]);
        assertThat(store.search(ROWS[0], 3)).hasSize(2);
        store.compact();
        snapshot.close();
        store.delete("a");
        store.commit();
      } finally {
        assertThat(Thread.interrupted()).isTrue();
      }
      store.upsert("c", ROWS[2]);
    }
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      assertThat(Data.contents(store)).containsOnlyKeys("b", "c");
    }
  }
}
