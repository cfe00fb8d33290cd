package io.github.jlann.cli;

import static io.github.jlann.cli.Run.ok;
import static io.github.jlann.cli.Run.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import io.github.jlann.store.VectorStoreBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What leaves an index through {@code export} and {@code get}, and what comes back. */
class ExportCommandTest {
  @TempDir Path folder;

  private Path store(VectorStoreBuilder builder, List<Entry> entries) throws IOException {
    Path index = folder.resolve("index");
    try (VectorStore store = builder.create(index)) {
      store.upsertAll(entries);
    }
    return index;
  }

  private Path store(List<Entry> entries) throws IOException {
    return store(VectorStore.builder(), entries);
  }

  private static List<Entry> entriesOf(Path index) throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (VectorStore store = VectorStore.openReadOnly(index)) {
      store.forEach(Filter.all(), entries::add);
    }
    return entries;
  }

  private Path rebuilt(Path file, String... flags) {
    Path copy = folder.resolve("copy");
    List<Object> arguments = new ArrayList<>(List.of("build", file, copy, "--replace"));
    arguments.addAll(List.of(flags));
    ok(arguments.toArray());
    return copy;
  }

  private static Entry entry(Object id, Map<String, ?> metadata) {
    return Entry.of(id.toString(), new float[] {id.hashCode(), 7.038531e-26f, -0.1f})
        .withMetadata(metadata);
  }

  @Provide
  Arbitrary<List<Entry>> entries() {
    Arbitrary<String> strings =
        Arbitraries.strings().withChars("a1 ,\"'\n\\{[=\u00e9\u2028").ofMaxLength(6);
    Arbitrary<Double> doubles = Arbitraries.of(0.1, -0.0, 12.0, 1e300, Double.NaN, -1 / 0.0);
    Arbitrary<Object> mixed =
        Arbitraries.oneOf(strings, Arbitraries.longs(), Arbitraries.of(true, 2.0, 2.5));
    // Some keys are names that the readers of other files give a meaning.
    Map<String, Arbitrary<?>> values = new HashMap<>();
    values.put("text", strings);
    values.put("id", Arbitraries.longs());
    values.put("array", Arbitraries.integers());
    values.put("metadata.id", Arbitraries.of(true, false));
    values.put("", doubles);
    values.put("a b.c", doubles.map(Double::floatValue));
    values.put("price", Arbitraries.of(3L, -7L, 0.5, 1e-9));
    values.put("day", Arbitraries.longs().between(-99_999, 99_999).map(LocalDate::ofEpochDay));
    values.put("millis", Arbitraries.integers().map(Instant::ofEpochMilli));
    values.put(
        "nanos", Arbitraries.longs().map(n -> Instant.EPOCH.plusNanos(n / 2)).list().ofMaxSize(2));
    values.put("tags", strings.list().ofMaxSize(3));
    values.put("tags.list.element", Arbitraries.longs().list().ofMaxSize(40));
    values.put("embedding", doubles.map(Double::floatValue).list().ofMaxSize(40));
    values.put("mixed", Arbitraries.oneOf(mixed, mixed.list().ofMaxSize(3)));
    Arbitrary<Map<String, Object>> metadata =
        Arbitraries.of(values.keySet().stream().sorted().toList())
            .flatMap(key -> values.get(key).map(value -> Map.<String, Object>entry(key, value)))
            .list()
            .ofMaxSize(12)
            .map(
                fields -> {
                  Map<String, Object> map = new HashMap<>();
                  fields.forEach(field -> map.put(field.getKey(), field.getValue()));
                  return map;
                });
    return Combinators.combine(strings, metadata, strings.optional())
        .as(
            (id, fields, text) ->
                text.map(entry("#" + id, fields)::withText).orElse(entry("#" + id, fields)))
        .list()
        .uniqueElements(Entry::id)
        .ofMinSize(1)
        .ofMaxSize(30);
  }

  @Property(tries = 10, seed = "1")
  void parquetBringsBackEqualEntries(@ForAll("entries") List<Entry> entries) throws IOException {
    folder = Files.createTempDirectory("jlann-export");
    try {
      Path file = folder.resolve("out.parquet");
      ok("export", store(entries), file);
      assertThat(entriesOf(rebuilt(file))).containsExactlyInAnyOrderElementsOf(entries);
    } finally {
      IOUtils.rm(folder);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void parquetBringsItsSettingsUnlessFlagsSayOtherwise(Precision precision) throws IOException {
    Random random = new Random(0);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      float[] vector = new float[20];
      IntStream.range(0, 20).forEach(at -> vector[at] = (float) random.nextGaussian());
      entries.add(Entry.of("e" + i, vector));
    }
    Path index =
        store(
            VectorStore.builder()
                .metric(Metric.COSINE)
                .precision(precision)
                .model("m1")
                .language("de"),
            entries);
    Path file = folder.resolve("out.parquet");
    ok("export", index, file);

    assertThat(entriesOf(rebuilt(file))).containsExactlyInAnyOrderElementsOf(entriesOf(index));
    assertThat(ok("info", folder.resolve("copy")).out())
        .contains("cosine", precision.toString(), "m1", "german");
    assertThat(ok("info", rebuilt(file, "--metric", "manhattan")).out()).contains("manhattan");
    ok("add", index, file);
    ok("export", rebuilt(file, "--model", "m2"), file);
    refused("of the model 'm1', not 'm2'", "add", index, file);
  }

  @Test
  void parquetHasOrdinaryColumnsForOtherReaders() throws IOException {
    Map<String, Object> metadata = Map.of("n", 3L, "tags", List.of("x", "y"));
    Path file = folder.resolve("out.parquet");
    ok("export", store(List.of(entry("a", metadata).withText("words"))), file);
    try (VectorReader reader =
        VectorFiles.open(file, ReadOptions.defaults().withTextColumn("text"))) {
      assertThat(reader.next())
          .extracting("id", "metadata", "text")
          .containsExactly("a", metadata, "words");
    }
    assertThat(entriesOf(rebuilt(file, "--id-column", "none")).getFirst().id()).isEqualTo("0");
  }

  @Test
  void veryManyKeysShareOneColumn() throws IOException {
    List<Entry> entries =
        IntStream.range(0, 1001).mapToObj(i -> entry(i, Map.of("key" + i, "v" + i))).toList();
    Path file = folder.resolve("out.parquet");
    assertThat(ok("export", store(entries), file).err()).contains("one column of JSON");
    assertThat(entriesOf(rebuilt(file))).containsExactlyInAnyOrderElementsOf(entries);
  }

  /** Readers and writers both decide on columns by the first rows. */
  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "csv"})
  void textFormatsKeepWhatOnlyALateRowHas(String extension) throws IOException {
    List<Entry> entries = new ArrayList<>();
    IntStream.range(0, 1100).forEach(i -> entries.add(entry("e" + i, Map.of("n", (long) i))));
    entries.add(
        entry("=last", Map.of("text", "a,\"b\"\nc", "id", 0.5, "ok", true))
            .withText("-12 \u00e9\n."));
    Path file = folder.resolve("out." + extension);
    Run run = ok("export", store(VectorStore.builder().metric(Metric.COSINE), entries), file);

    assertThat(run.err()).contains("give 'jlann build' --metric cosine --text-column text");
    assertThat(entriesOf(rebuilt(file, "--text-column", "text"))).isEqualTo(entries);
  }

  @Test
  void saysWhatJsonCannotCarry() throws IOException {
    Path index =
        store(
            List.of(
                entry(
                    "a",
                    Map.of(
                        "f",
                        1.1f,
                        "odd",
                        Double.NaN,
                        "vec",
                        List.of(0.5),
                        "day",
                        LocalDate.of(2024, 5, 1)))));
    Path file = folder.resolve("out.jsonl");
    assertThat(ok("export", index, file).err())
        .contains(
            "do not read back as numbers: 'odd'",
            "unless they are in .parquet: 'vec'",
            "compare by time: 'day'");
    assertThat(file)
        .content()
        .contains("\"f\":1.1", "\"odd\":\"NaN\"", "\"vec\":[0.5]", "\"day\":\"2024-05-01\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"npy", "fvecs", "fbin"})
  void vectorsAloneAreInTheOrderOfTheirNumbers(String extension) throws IOException {
    Path index =
        store(List.of(entry(2, Map.of()), entry(0, Map.of("n", 1)), entry(1, Map.of("n", 1))));
    Path file = folder.resolve("out." + extension);

    assertThat(ok("export", index, file).err()).contains("the metadata").doesNotContain("the ids");
    assertThat(VectorFiles.readAll(file, ReadOptions.defaults()).vectors())
        .isDeepEqualTo(
            IntStream.range(0, 3)
                .mapToObj(i -> entry(i, Map.of()).vector())
                .toArray(float[][]::new));
    assertThat(ok("export", index, file, "--filter", "not n = 1").err())
        .contains("dropping the ids", "Wrote 1 row");
  }

  @Test
  void aFailureLeavesNoFileAndADamagedExportIsRefused() throws IOException {
    Path index = store(List.of(entry("a", Map.of("n", 1))));
    refused("must end in .parquet", "export", index, folder.resolve("out.txt"));
    refused("cannot be written", "export", index, folder.resolve("missing/out.parquet"));
    assertThat(folder.toFile().list()).containsExactly("index");

    Path file = folder.resolve("out.parquet");
    assertThat(ok("export", index, file, "--filter", "n = 2").err()).contains("Nothing passes");
    refused("holds no vectors", "build", file, folder.resolve("copy"));
    ok("export", index, file);
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, 4, 60, (byte) 0xff);
    refused("cannot be read", "build", Files.write(file, bytes), folder.resolve("copy"));
  }

  @Test
  void getPrintsEntriesAndTellsOfMissingOnes() throws IOException {
    Entry full = Entry.of("a", new float[] {1, 0.1f}).withMetadata(Map.of("n", List.of(1.1f, "x")));
    Path index = store(List.of(full.withText("two\nlines"), Entry.of("b", new float[] {0, 2})));
    String a =
        "{\"id\":\"a\",\"vector\":[1.0,0.1],\"metadata\":{\"n\":[1.1,\"x\"]},\"text\":\"two\\nlines\"}\n";
    String b = "{\"id\":\"b\",\"vector\":[0.0,2.0],\"metadata\":{},\"text\":null}\n";

    assertThat(ok("get", index, "b", "a").out()).isEqualTo(b + a);
    assertThat(ok("export", index, "-").out()).isEqualTo(a + b);
    Run run = Run.of("get", index, "c", "a");
    assertThat(run.out()).isEqualTo(a);
    assertThat(run.err()).contains("Not in the index: 'c'");
    assertThat(run.status()).isEqualTo(2);
  }
}
