package io.github.jlann.store;

import static io.github.jlann.store.UnlikeQueries.ROWS;
import static io.github.jlann.store.UnlikeQueries.SAMPLE;
import static io.github.jlann.store.UnlikeQueries.unauditedRecalls;
import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.FaultyDisk.Operation;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The audit is off in every search here, so that only the calibration can give the recall. */
@Statistical
class StoreCalibrationTest {
  private static final int SPLIT = ROWS.length - 200;

  @TempDir Path folder;

  private static void assertCalibrated(VectorStore store) throws IOException {
    assertThat(unauditedRecalls(store, row -> row != 0)).reaches(0.95);
  }

  private static void assertNotCalibrated(VectorStore store) throws IOException {
    assertThat(unauditedRecalls(store, row -> row != 0)).fallsShortOf(0.95);
  }

  private List<Path> sampleFiles() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".jlq")).toList();
    }
  }

  private long storedCurves() throws IOException {
    try (Directory directory = new MMapDirectory(folder)) {
      return SegmentInfos.readLatestCommit(directory).getUserData().keySet().stream()
          .filter(key -> key.contains("curves"))
          .count();
    }
  }

  @Test
  void holdsOnceCommittedAndThroughDeletesCompactionAndReopening() throws IOException {
    try (VectorStore store = UnlikeQueries.builder().open(folder)) {
      store.load(Data.source(ROWS, 1, SPLIT));
      store.upsertAll(Data.entries(ROWS, SPLIT, ROWS.length));
      store.commit();
      try (VectorStore reader = VectorStore.openReadOnly(folder)) {
        store.calibrateOn(SAMPLE);
        assertCalibrated(store);
        reader.refresh();
        assertNotCalibrated(reader);
        store.commit();
        reader.refresh();
        assertCalibrated(reader);
        assertThat(reader.info().calibrationQueries()).isEqualTo(SAMPLE.length);
      }
    }
    assertThat(storedCurves()).isPositive();
    try (VectorStore store = UnlikeQueries.builder().open(folder)) {
      store.upsert("0", ROWS[0]);
      store.delete("0");
      assertCalibrated(store);
      store.compact();
      assertCalibrated(store);
    }
    assertThat(storedCurves()).isZero();
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  @Test
  void anEmptyStoreKeepsItForLaterEntriesAndALaterCallReplacesIt() throws IOException {
    try (VectorStore store = UnlikeQueries.builder().open(folder)) {
      store.calibrateOn(SAMPLE);
      assertThatIllegalArgumentException().isThrownBy(() -> store.upsert("a", new float[3]));
    }
    try (VectorStore store = UnlikeQueries.builder().open(folder)) {
      store.load(Data.source(ROWS, 1, ROWS.length));
      assertCalibrated(store);
      store.calibrateOn(Data.clustered(300, ROWS[0].length, seed(5)));
      assertNotCalibrated(store);
      assertThat(sampleFiles()).hasSize(2);
      store.commit();
      assertThat(sampleFiles()).hasSize(1);
    }
  }

  @Test
  @Timeout(120)
  void reachesTheSegmentOfAMergeThatWasAlreadyRunning()
      throws IOException, InterruptedException, ExecutionException {
    FaultyDisk disk = new FaultyDisk(folder);
    CompletableFuture<Boolean> built = new CompletableFuture<>();
    CompletableFuture<Boolean> sampleWritten = new CompletableFuture<>();
    try (VectorStore store = disk.open();
        ExecutorService pool = Executors.newSingleThreadExecutor()) {
      store.load(Data.source(ROWS, 1, SPLIT));
      store.load(Data.source(ROWS, SPLIT, ROWS.length));
      disk.fault =
          (operation, file, context) -> {
            if (operation == Operation.CLOSE && file.endsWith(".jlq")) {
              sampleWritten.complete(true);
            } else if (operation == Operation.CLOSE
                && file.endsWith(".jld")
                && FaultyDisk.isMerge(context)) {
              built.complete(true);
              sampleWritten.join();
            }
          };
      Future<?> compaction =
          pool.submit(
              () -> {
                store.compact();
                return null;
              });
      built.join();
      store.calibrateOn(SAMPLE);
      compaction.get();
      assertThat(store.info().segments()).hasSize(1);
      assertCalibrated(store);
    }
  }

  @Test
  void savingKeepsItAlsoForAMappedIndex() throws IOException {
    Path first = folder.resolve("first");
    Path second = folder.resolve("second");
    try (VectorIndex index = VectorIndex.builder().sketchDimension(64).build(ROWS);
        VectorIndex calibrated = index.calibratedOn(SAMPLE)) {
      VectorStore.save(calibrated, first);
    }
    try (VectorIndex mapped = VectorStore.map(first)) {
      VectorStore.save(mapped, second);
    }
    try (VectorStore store = VectorStore.open(second)) {
      store.delete("0");
      assertCalibrated(store);
      store.compact();
      assertCalibrated(store);
    }
  }

  @Test
  void aMappedIndexHasTheCalibrationOfItsStore() throws IOException {
    List<List<Hit>> answers;
    try (VectorStore store = UnlikeQueries.builder().open(folder)) {
      store.load(Data.source(ROWS, 0, ROWS.length));
      store.calibrateOn(SAMPLE);
      answers = store.searchAll(SAMPLE, 10, UnlikeQueries.UNAUDITED);
    }
    try (VectorIndex mapped = VectorStore.map(folder)) {
      assertThat(
              Arrays.stream(mapped.searchAll(SAMPLE, 10, UnlikeQueries.UNAUDITED))
                  .map(near -> Arrays.stream(near.rows()).boxed().toList()))
          .isEqualTo(answers.stream().map(Data::rowsOf).toList());
    }
  }

  @Test
  void badQueriesAFullDiskOrARollbackChangeNothing() throws IOException {
    FaultyDisk disk = new FaultyDisk(folder);
    VectorStore store = disk.open();
    store.calibrateOn(Arrays.copyOf(SAMPLE, 3));
    store.commit();
    List<Path> before = sampleFiles();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.calibrateOn(new float[][] {SAMPLE[0], {1, 2}}))
        .withMessageContainingAll("query 1", "dimension 2");
    assertThatIllegalArgumentException().isThrownBy(() -> store.calibrateOn(new float[0][]));
    disk.setFree(1000);
    assertThatIOException()
        .isThrownBy(() -> store.calibrateOn(SAMPLE))
        .withMessageContainingAll("changed nothing", "No space left");
    assertThat(sampleFiles()).isEqualTo(before);
    assertThat(store.info().calibrationQueries()).isEqualTo(3);

    disk.setFree(1 << 30);
    store.calibrateOn(SAMPLE);
    store.rollback();
    assertThat(sampleFiles()).isEqualTo(before);
  }

  @Test
  void replacingAStoreDropsItsSampleWithTheFirstCommit() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.calibrateOn(SAMPLE);
    }
    VectorStore.builder().replace(folder).rollback();
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore store = VectorStore.builder().replace(folder)) {
      store.upsertAll(Data.entries(Data.clustered(5, 3, 1), 0, 5));
      assertThat(store.info().calibrationQueries()).isZero();
    }
    assertThat(sampleFiles()).isEmpty();
  }

  @Test
  void aDamagedSampleIsMendedByCalibratingAgain() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.calibrateOn(SAMPLE);
    }
    Files.write(sampleFiles().getFirst(), new byte[100]);
    assertThat(VectorStore.check(folder)).singleElement().asString().contains(".jlq: is damaged");
    try (VectorStore store = VectorStore.open(folder)) {
      store.calibrateOn(SAMPLE);
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }
}
