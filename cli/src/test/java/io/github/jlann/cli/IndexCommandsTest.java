package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.cli.internal.indexing.StoreUpdate;
import io.github.jlann.query.Precision;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexCommandsTest {
  private static final String HEADER = "query\trank\tid\tdistance\n";

  @TempDir Path folder;
  private Path index;
  private Path origin;

  @BeforeEach
  void build() throws IOException {
    index = folder.resolve("my index");
    origin = file("origin.jsonl", "[0, 0]\n");
    Path rows =
        file(
            "rows.jsonl",
            """
            {"id": "a", "vector": [3, 4], "lang": "en", "year": 2019}
            {"id": "b", "vector": [0, 1], "lang": "de", "year": 2021}
            {"id": "c", "vector": [0, 2], "lang": "en", "year": 2024}
            """);
    assertThat(succeeds("build", rows, index).err()).contains("Indexed 3 vectors");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Run succeeds(Object... arguments) {
    Run run = Run.of(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private static void isRefused(String message, Object... arguments) {
    Run run = Run.of(arguments);
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("Exception");
    assertThat(run.out()).isEmpty();
  }

  private List<String> nearestIds(Object... flags) {
    Object[] arguments =
        Stream.concat(Stream.of("search", index, origin), Arrays.stream(flags)).toArray();
    return succeeds(arguments).out().lines().skip(1).map(line -> line.split("\t", -1)[2]).toList();
  }

  @Test
  void restoreTakesAnIndexBackToItsBackup() throws IOException {
    Path backup = folder.resolve("backup");
    succeeds("backup", index, backup);
    succeeds("delete", index, "b");
    try (VectorStore writer = VectorStore.open(index)) {
      isRefused("is open in another writer", "restore", backup, index);
      assertThat(writer.size()).isEqualTo(2);
    }
    assertThat(succeeds("restore", backup, index).err()).contains("Restored", "3 vectors");
    assertThat(nearestIds()).containsExactly("b", "c", "a");
    damageVectors(backup);
    isRefused("is damaged", "restore", backup, index);
    isRefused("no such index", "restore", folder.resolve("missing"), index);
    succeeds("check", index);
  }

  private static void damageVectors(Path store) throws IOException {
    try (Stream<Path> files = Files.list(store)) {
      Path file = files.filter(each -> each.toString().endsWith(".vec")).findAny().orElseThrow();
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length - 20] ^= 1; // Just before the footer.
      Files.write(file, bytes);
    }
  }

  @Test
  void upgradeDoesNotHideDamage() throws IOException {
    damageVectors(index);
    Run upgrade = Run.of("upgrade", index, "--text-column", "lang");
    assertThat(upgrade.status()).isEqualTo(1);
    assertThat(upgrade.err()).contains(".vec: is damaged", "jlann check");
    assertThat(Run.of("check", index).status()).isEqualTo(1);
  }

  @Test
  void upgradeLeavesEveryVectorAsItIs() throws IOException {
    Path rounded = folder.resolve("rounded");
    Random random = new Random(1);
    Map<String, float[]> stored = new HashMap<>();
    try (VectorStore store = VectorStore.builder().precision(Precision.INT8).open(rounded)) {
      for (int row = 0; row < 100; row++) {
        float[] vector = new float[64];
        for (int i = 0; i < vector.length; i++) {
          // The first rows lie close together, and so are kept finer than the others.
          vector[i] = row < 30 ? 1 + random.nextFloat() / 1000 : (float) random.nextGaussian();
        }
        store.upsert(Entry.of("e" + row * 37 % 100, vector).withMetadata(Map.of("body", "word")));
      }
      store.forEach(Filter.all(), entry -> stored.put(entry.id(), entry.vector()));
      for (String id : new TreeSet<>(stored.keySet())) {
        store.upsert(store.get(id).orElseThrow()); // This mixes both kinds.
      }
    }
    assertThat(succeeds("upgrade", rounded, "--text-column", "body").err()).contains("100 of");
    try (VectorStore store = VectorStore.openReadOnly(rounded)) {
      store.forEach(Filter.all(), e -> assertThat(e.vector()).isEqualTo(stored.remove(e.id())));
    }
    assertThat(stored).isEmpty();
  }

  /** A folder in the place of the commit's file fails it as a full disk would. */
  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void aCommitThatFailsIsTriedAgain(int failures) throws IOException {
    try (StoreUpdate update = new StoreUpdate(VectorStore.open(index))) {
      update.delete(List.of("b"), null, null, note -> {});
      for (int generation = 2; generation < 2 + failures; generation++) {
        Path obstacle = index.resolve("pending_segments_" + Integer.toString(generation, 36));
        Files.createDirectories(obstacle.resolve("inner"));
      }
      if (failures == 1) {
        update.commit();
      } else {
        assertThatIOException().isThrownBy(update::commit).withMessageContaining("last commit");
      }
    }
    assertThat(nearestIds()).isEqualTo(failures == 1 ? List.of("c", "a") : List.of("b", "c", "a"));
  }

  @Test
  void searchPrintsRankedRows() {
    assertThat(succeeds("search", index, origin).out())
        .isEqualTo(HEADER + "0\t1\tb\t1.0\n0\t2\tc\t2.0\n0\t3\ta\t5.0\n");
    assertThat(nearestIds("-k", 1, "--exact")).containsExactly("b");
    assertThat(nearestIds("--radius", 2)).containsExactly("b", "c");
    assertThat(nearestIds("--radius", 2, "-k", 1, "--effort", 3)).containsExactly("b");
    assertThat(nearestIds("--radius", 1.5, "-k", 3)).containsExactly("b");
    assertThat(nearestIds("--filter", "lang = 'en' and not year > 2020")).containsExactly("a");
    Run nothing = succeeds("search", index, origin, "--filter", "language=en");
    assertThat(nothing.out()).isEqualTo(HEADER);
    assertThat(nothing.err()).contains("Nothing passes the filter", "'lang', 'year'");
  }

  @Test
  void aRadiusAloneSetsNoLimitAndQueriesKeepTheirOrder() throws IOException {
    Path line =
        file(
            "line.jsonl",
            IntStream.range(0, 100)
                .mapToObj(x -> "[" + x + ", 0]\n")
                .collect(Collectors.joining()));
    succeeds("build", line, index, "--replace", "--metric", "manhattan");
    List<String> rows =
        succeeds("search", index, line, "--radius", 200, "--threads", 2).out().lines().toList();
    assertThat(rows).hasSize(1 + 100 * 100).endsWith("99\t100\t0\t99.0");
  }

  @Test
  void graphLeavesEachRowItselfOut() {
    assertThat(succeeds("graph", index, "-k", 1).out())
        .isEqualTo(HEADER + "a\t1\tc\t" + (float) Math.sqrt(13) + "\nb\t1\tc\t1.0\nc\t1\tb\t1.0\n");
  }

  @Test
  void addUpsertsAndContinuesTheNumbering() throws IOException {
    Path two = file("two.jsonl", "[0, 10]\n[0, 11]\n");
    succeeds("add", index, two);
    succeeds("delete", index, "1");
    succeeds("add", index, file("one.jsonl", "[0, 12]\n"));
    assertThat(
            succeeds("add", index, file("a.jsonl", "{\"id\": \"a\", \"vector\": [0, 0]}\n")).err())
        .contains("Added 0 vectors and replaced 1; the index holds 5.");
    succeeds("compact", index);
    assertThat(nearestIds()).containsExactly("a", "b", "c", "0", "2");
    assertThat(nearestIds("--filter", "lang exists")).containsExactly("b", "c");
  }

  @Test
  void deleteTakesIdsFromAnyTextFile() throws IOException {
    Path ids =
        Files.write(
            folder.resolve("ids.txt"),
            "\ufeffid\r\n\"a\"\r\n\r\nb \r\nb\r\n".getBytes(StandardCharsets.UTF_16LE));
    assertThat(succeeds("delete", index, "--ids-from", ids).err())
        .contains("Not in the index: 'id'.", "Deleted 2 vectors");
    assertThat(nearestIds()).containsExactly("c");
    succeeds("delete", index, "--filter", "year = 2024");
    assertThat(nearestIds()).isEmpty();
  }

  @Test
  void aFailedCommandChangesNothing() throws IOException {
    Path bad =
        file(
            "bad.jsonl", "{\"id\": \"b\", \"vector\": [9, 9]}\n{\"id\": \"d\", \"vector\": [1]}\n");
    isRefused("bad.jsonl", "add", index, bad);
    isRefused("bad.jsonl", "build", bad, index, "--replace");
    isRefused(
        "wide.jsonl: row 1 has dimension 3, but 2 is expected",
        "add",
        index,
        file("wide.jsonl", "[1, 2, 3]\n"));
    isRefused("absent.txt", "delete", index, "a", "--ids-from", folder.resolve("absent.txt"));
    isRefused("use --replace", "build", origin, index);
    assertThat(nearestIds()).containsExactly("b", "c", "a");

    Path fresh = folder.resolve("fresh");
    isRefused("origin.jsonl: row 1 is all zeros", "build", origin, fresh, "--metric", "cosine");
    isRefused("there is no index", "add", fresh, origin);
    isRefused("no such index", "search", fresh, origin);
    assertThat(fresh).doesNotExist();
    isRefused("is not empty", "build", origin, folder, "--replace");
  }

  @Test
  void badUsageIsExplained() throws IOException {
    isRefused("only one of", "search", index, origin, "--exact", "--recall", 0.9);
    isRefused("k must be at least 1", "search", index, origin, "-k", 0);
    isRefused("the filter needs a value", "search", index, origin, "--filter", "year >");
    isRefused(
        "wide.jsonl: row 1 has dimension 3, but 2 is expected",
        "search",
        index,
        file("wide.jsonl", "[1, 2, 3]\n"));
    isRefused("name what to delete", "delete", index);
    try (VectorStore unused = VectorStore.open(index)) {
      isRefused("is open in another writer", "delete", index, "a");
    }
  }

  @Test
  void searchNotesARaisedEffortUntilTheIndexIsCalibrated() throws IOException {
    Random random = new Random(1);
    double[][] centres = new double[30][];
    Arrays.setAll(centres, unused -> random.doubles(32, -2, 2).toArray());
    Path rows =
        vectors(
            "many.jsonl",
            6000,
            () ->
                Arrays.stream(centres[random.nextInt(centres.length)])
                    .map(x -> x + 0.3 * random.nextGaussian()));
    Path unlike = vectors("unlike.jsonl", 300, () -> random.doubles(32, -0.5, 0.5));
    succeeds("build", rows, index, "--replace", "--dims", 64);
    assertThat(succeeds("search", index, unlike).err())
        .containsPattern(
            "raised the effort for recall 0.95 .* measured [.\\d]+ \\+- [.\\d]+ on \\d+ of 300");

    assertThat(succeeds("calibrate", index, unlike).err()).contains("Calibrated on 300 queries.");
    assertThat(succeeds("search", index, unlike).err()).doesNotContain("raised");
  }

  private Path vectors(String name, int count, Supplier<DoubleStream> vector) throws IOException {
    return Files.write(
        folder.resolve(name),
        Stream.generate(() -> Arrays.toString(vector.get().toArray())).limit(count).toList());
  }

  @Test
  void calibrateKeepsASampleOrChangesNothing() throws IOException {
    succeeds("calibrate", index, vectors("long.jsonl", 2500, () -> DoubleStream.of(1, 2)));
    isRefused(
        "wide.jsonl: row 1 has dimension 3", "calibrate", index, file("wide.jsonl", "[1, 2, 3]\n"));
    isRefused("empty.jsonl", "calibrate", index, file("empty.jsonl", ""));
    isRefused("there is no index", "calibrate", folder.resolve("fresh"), origin);
    assertThat(succeeds("info", index).out()).contains("queries: 1920", "Layout     cells");
    assertThat(succeeds("info", index, "--json").out().replaceAll("\\s", ""))
        .contains("\"layout\":\"cells\",", "\"calibrationQueries\":1920,");
  }

  @Test
  void idsStayText() throws IOException {
    Path rows =
        file(
            "odd.jsonl",
            """
            {"id": "=1+1", "vector": [0, 1]}
            {"id": "two\\tcells\\n", "vector": [0, 2]}
            {"id": "5\\" disk", "vector": [0, 3]}
            {"id": "5\\" disk", "vector": [0, 4]}
            """);
    assertThat(succeeds("build", rows, index, "--replace").err()).contains("Repeated ids: 1 row");
    assertThat(succeeds("search", index, origin).out())
        .isEqualTo(HEADER + "0\t1\t'=1+1\t1.0\n0\t2\t\"two\tcells\n\"\t2.0\n0\t3\t5\" disk\t4.0\n");
  }

  @Test
  void infoAndCheckDescribeTheIndex() throws IOException {
    assertThat(succeeds("info", index).out())
        .contains("Vectors    3", "euclidean", "'lang', 'year'");
    assertThat(succeeds("info", index, "--json").out().replaceAll("\\s", ""))
        .contains("\"size\":3,", "\"dimension\":2,", "\"metadataKeys\":[\"lang\",\"year\"]");
    assertThat(succeeds("check", index).out()).contains("is sound");
    try (Stream<Path> files = Files.list(index)) {
      Path vectors =
          files.filter(file -> file.toString().endsWith(".vec")).findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(vectors);
      bytes[bytes.length - 20] ^= 1;
      Files.write(vectors, bytes);
      Run run = Run.of("check", index);
      assertThat(run.status()).isOne();
      assertThat(run.err()).contains(vectors.getFileName() + ": is damaged");
    }
  }
}
