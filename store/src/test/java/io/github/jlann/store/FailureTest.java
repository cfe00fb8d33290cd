package io.github.jlann.store;

import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.testing.Sweeps;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.tests.store.MockDirectoryWrapper;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.apache.lucene.util.IOFunction;

/** Whatever fails, the store reopens at its last commit. */
@LuceneTestCase.SuppressFileSystems("ExtrasFS") // A store refuses a folder with strange files.
public class FailureTest extends LuceneTestCase {
  private static final float[][] ROWS = Data.clustered(1300, 8, 1);

  private final Path path = createTempDir();

  private VectorStore open(Consumer<MockDirectoryWrapper> sabotage) throws IOException {
    return open(MMapDirectory::new, sabotage);
  }

  private VectorStore open(
      IOFunction<Path, Directory> disk, Consumer<MockDirectoryWrapper> sabotage)
      throws IOException {
    Random random = new Random(random().nextLong());
    return VectorStore.builder()
        .sketchDimension(32)
        .threads(1)
        .open(
            new StoreFolder(
                path,
                folder -> {
                  MockDirectoryWrapper directory =
                      new MockDirectoryWrapper(random, disk.apply(folder));
                  directory.setThrottling(MockDirectoryWrapper.Throttling.NEVER);
                  directory.setUseSlowOpenClosers(false);
                  directory.setCheckIndexOnClose(false);
                  sabotage.accept(directory);
                  return directory;
                },
                () -> Long.MAX_VALUE));
  }

  private void reset() throws IOException {
    try (VectorStore store = VectorStore.builder().sketchDimension(32).replace(path)) {
      store.load(Data.source(ROWS, 0, 600));
    }
  }

  /** Replaces some rows, adds more, deletes one and merges. Returns whether that was committed. */
  private static boolean work(VectorStore store) {
    try (store) {
      try {
        store.upsertAll(Data.entries(ROWS, 500, 700));
        store.load(Data.source(ROWS, 650, ROWS.length));
        store.delete("0");
        store.search(ROWS[0], 1);
        store.compact();
        return true;
      } finally {
        store.rollback();
      }
    } catch (IOException | IllegalStateException e) {
      return false;
    }
  }

  /** A failure in or after the commit may leave either state, but never a mixture. */
  private void assertWhole(boolean succeeded) throws IOException {
    assertEquals(List.of(), VectorStore.check(path));
    try (VectorStore store = VectorStore.open(path)) {
      boolean isNew = succeeded || store.size() != 600;
      assertEquals(
          Data.byId(isNew ? Data.entries(ROWS, 1, ROWS.length) : Data.entries(ROWS, 0, 600)),
          Data.contents(store));
    }
  }

  public void testFullDisk() throws IOException {
    int failures = 0;
    for (long room = 1000; ; room *= 2) {
      reset();
      // The mock directory's own limit would list and measure the folder at every write.
      FaultyDisk disk = new FaultyDisk(path);
      disk.setFree(room);
      boolean succeeded = work(open(disk::directory, unused -> {}));
      assertWhole(succeeded);
      if (succeeded) {
        break;
      }
      failures++;
    }
    assertTrue("only " + failures + " failed", failures >= 6);
  }

  /** Fails the n-th operation on the directory, for n spread over the whole of the work. */
  public void testInjectedErrors() throws IOException {
    long operations = failAt(Long.MAX_VALUE);
    int trials = Sweeps.usualOrLong(10, 100);
    for (int trial = 0; trial < trials; trial++) {
      failAt(1 + (long) ((trial + random().nextDouble()) / trials * (double) operations));
    }
  }

  private long failAt(long operation) throws IOException {
    reset();
    AtomicLong count = new AtomicLong(Long.MIN_VALUE);
    MockDirectoryWrapper.Failure failure =
        new MockDirectoryWrapper.Failure() {
          @Override
          public void eval(MockDirectoryWrapper directory) throws IOException {
            if (count.incrementAndGet() == operation) {
              throw new MockDirectoryWrapper.FakeIOException();
            }
          }
        };
    VectorStore store = open(directory -> directory.failOn(failure));
    count.set(0);
    boolean succeeded = work(store);
    assertTrue(succeeded || count.get() >= operation);
    assertWhole(succeeded);
    return count.get();
  }

  public void testAFailedWriteClosesTheStoreAndSaysWhy() throws IOException {
    reset();
    try (VectorStore store = open(directory -> directory.setMaxSizeInBytes(1))) {
      store.delete("1");
      store.upsert("new", ROWS[0]);
      String message = expectThrows(IOException.class, store::commit).getMessage();
      assertTrue(
          message, message.contains("back at its last commit") && message.contains("disk full"));
      assertTrue(
          expectThrows(IllegalStateException.class, store::size)
              .getMessage()
              .contains("is closed after a failure"));
      expectThrows(IOException.class, store::close);
    }
    assertWhole(false);
  }

  public void testABadRowMidwayThroughALoad() throws IOException {
    reset();
    float[][] rows = ROWS.clone();
    rows[1000] = new float[] {0, 0, 0, Float.NaN, 0, 0, 0, 0};
    try (VectorStore store = open(unused -> {})) {
      assertEquals(
          "row 700 has NaN at coordinate 3; values must be finite (id '1000')",
          expectThrows(
                  IllegalArgumentException.class,
                  () -> store.load(Data.source(rows, 300, rows.length)))
              .getMessage());
      expectThrows(
          EOFException.class,
          () ->
              store.load(
                  () -> {
                    throw new EOFException();
                  }));
      assertEquals(600, store.nextNumber());
      assertFalse(Files.exists(StoreFolder.at(path).staging()));
    }
    try (VectorStore store = VectorStore.openReadOnly(path)) {
      assertEquals(Data.byId(Data.entries(ROWS, 0, 600)), Data.contents(store));
    }
  }

  public void testASecondWriterIsRefused() throws IOException {
    try (VectorStore first = VectorStore.open(path)) {
      first.upsert("a", ROWS[0]);
      for (int pass = 0; pass < 2; pass++) {
        assertTrue(
            expectThrows(IOException.class, () -> VectorStore.open(path))
                .getMessage()
                .contains("is open in another writer"));
        expectThrows(IOException.class, () -> VectorStore.builder().replace(path));
        first.commit();
      }
      assertEquals(List.of(), VectorStore.check(path));
      assertEquals(1, first.size());
    }
  }
}
