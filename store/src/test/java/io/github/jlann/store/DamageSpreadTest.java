package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Precision;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.testing.Sweeps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.util.IOConsumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage is never copied under a fresh checksum, and a read that trips over it says so. */
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamageSpreadTest {
  private static final float[][] ROWS = Data.clustered(3000, 8, 1);

  @TempDir static Path sound;
  @TempDir Path root;
  private Path folder;

  @BeforeAll
  static void build() throws IOException {
    Random random = new Random(1);
    Iterator<Entry> entries = Data.entries(ROWS, 0, ROWS.length).iterator();
    try (VectorStore store = VectorStore.builder().sketchDimension(32).threads(1).open(sound)) {
      store.load(
          () -> entries.hasNext() ? entries.next().withText(Bm25.randomText(random, 9)) : null);
    }
  }

  @BeforeEach
  void copy() throws IOException {
    folder = root.resolve("store");
    Folders.copy(sound, folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {".vec", ".dvd"})
  void whatCopiesEntriesVerifiesThemFirst(String extension) throws IOException {
    Path file = Folders.file(folder, extension);
    Folders.flipBit(file);
    String[] words = {"is damaged", file.getFileName().toString(), "check"};
    try (VectorStore store =
        VectorStore.builder().analyzer("other", new StandardAnalyzer()).open(folder)) {
      assertThatIOException()
          .isThrownBy(() -> store.forEach(Filter.equalTo("n", 1), entry -> {}))
          .withMessageContainingAll(words);
      assertThatIOException().isThrownBy(store::indexTexts).withMessageContainingAll(words);
      assertThatIOException()
          .isThrownBy(() -> Data.contents(store))
          .withMessageContainingAll(words);
      assertThat(store.size()).isEqualTo(ROWS.length);
    }
    assertThat(VectorStore.check(folder)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {".doc", ".dvd", ".tim", ".tip", ".kdd", ".kdi", ".nvd", ".jld"})
  void aReadThatTripsOverDamagePointsToCheck(String extension) throws IOException {
    Path file = Folders.file(folder, extension);
    byte[] original = Files.readAllBytes(file);
    List<IOConsumer<VectorStore>> reads =
        List.of(
            store -> store.search(Search.keywords("w0 w1 w7 w20 w33", ROWS.length)),
            store -> store.search(Search.hybrid(ROWS[0], "w3", 500).withGroupBy("n")),
            store -> store.searchAll(new float[][] {ROWS[1], ROWS[2]}, 50, Accuracy.effort(8)),
            store -> store.count(Filter.lessThan("n", 1500)),
            store -> store.get("1234"),
            VectorStore::info);
    Random random = new Random(1);
    int failures = 0;
    for (int trial = 0; trial < Sweeps.usualOrLong(8, 100); trial++) {
      byte[] bytes = original.clone();
      byte[] noise = new byte[Math.min(512, bytes.length / 4)];
      random.nextBytes(noise);
      System.arraycopy(noise, 0, bytes, random.nextInt(bytes.length - noise.length), noise.length);
      Files.write(file, bytes);
      for (IOConsumer<VectorStore> read : reads) {
        try (VectorStore store = VectorStore.openReadOnly(folder)) {
          read.accept(store);
        } catch (IOException e) {
          assertThat(e).hasMessageContainingAll(folder.toString(), "is damaged", "check");
          failures++;
        }
      }
    }
    assertThat(failures).isGreaterThanOrEqualTo(extension.equals(".nvd") ? 0 : 1);
  }

  @Test
  void aMappedIndexIsVerifiedBeforeItIsSaved() throws IOException {
    Folders.flipBit(Folders.file(folder, ".vec"));
    Path copy = root.resolve("copy");
    try (VectorIndex mapped = VectorStore.map(folder);
        VectorIndex calibrated = mapped.calibratedOn(new float[][] {ROWS[0]})) {
      for (VectorIndex index : List.of(mapped, calibrated)) {
        assertThatIOException()
            .isThrownBy(() -> VectorStore.save(index, copy))
            .withMessageContainingAll(folder + ": is damaged", ".vec");
      }
    }
    assertThat(copy).doesNotExist();
  }

  @Test
  void otherFailuresAreNotBlamedOnDamage() throws IOException {
    RuntimeException own = new IndexOutOfBoundsException();
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      Consumer<Entry> failing =
          entry -> {
            throw own;
          };
      Filter one = Filter.equalTo("n", 1);
      assertThatThrownBy(() -> store.forEach(one, failing)).isSameAs(own);
      // Neither failure makes the store verify its files again, which would now find this.
      Folders.flipBit(Folders.file(folder, ".vec"));
      assertThatThrownBy(() -> store.forEach(one, failing)).isSameAs(own);
      assertThatIllegalArgumentException().isThrownBy(() -> store.search(new float[3], 1));
    }
  }

  @Test
  void anEntryThatIsWrittenBackKeepsEveryBitOfItsVector() throws IOException {
    float[][] rows = Data.clustered(200, 64, 2);
    try (VectorStore store =
        VectorStore.builder().precision(Precision.INT8).open(root.resolve("rounded"))) {
      // The first of these has nothing to be judged by, and so is not rounded.
      store.upsert("0", rows[0]);
      store.upsertAll(Data.entries(rows, 1, rows.length));
      Map<String, Entry> stored = Data.contents(store);
      assertThat(stored.get("0").vector()).isEqualTo(rows[0]);
      assertThat(stored.get("1").vector()).isNotEqualTo(rows[1]);
      for (int pass = 0; pass < 2; pass++) {
        store.upsertAll(stored.values());
        assertThat(Data.contents(store)).isEqualTo(stored);
        store.commit();
      }
    }
  }
}
