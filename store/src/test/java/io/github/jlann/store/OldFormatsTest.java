package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Stores that a release wrote must open whole in every later one. */
@Tag("each-java")
class OldFormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("io.github.jlann.store.Fixture#all")
  @Statistical
  void version1(Fixture fixture) throws IOException {
    FixtureArchive.unpack("format-1.zip", fixture, folder);
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore store = VectorStore.open(folder)) {
      StoreInfo info = store.info();
      assertThat(info.metric()).isEqualTo(fixture.metric());
      assertThat(info.formatVersion()).isOne();
      assertThat(info.layout()).isEqualTo(Layout.CELLS);
      assertThat(info.deleted()).isPositive();
      IndexInfo coded = info.segments().getFirst();
      assertThat(coded.codes()).isEqualTo(fixture.codes());
      assertThat(coded.ranking()).isEqualTo(fixture.ranking());
      assertThat(coded.seed()).isEqualTo(-7);
      assertThat(coded.cells()).isPositive();
      assertThat(store.nextNumber()).isEqualTo(fixture.rows());
      assertThat(Data.contents(store)).isEqualTo(Data.byId(fixture.expected()));
      assertThat(
              store.count(
                  Filter.parse(
                      "even = true and name = 'né 100' and int = 100 and long = 1152921504606847076"
                          + " and float = 100.1 and double < 100")))
          .isOne();
      assertAnswers(store, fixture, fixture.expected());

      Entry added = Entry.of("new", fixture.vector(-1));
      store.upsert(added);
      store.commit();
      store.compact();
      List<Entry> merged = new ArrayList<>(fixture.expected());
      merged.add(added);
      assertThat(store.info().segments()).hasSize(1);
      assertThat(Data.contents(store)).isEqualTo(Data.byId(merged));
      assertAnswers(store, fixture, merged);
    }
    assertThat(committedVersion()).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource("io.github.jlann.store.Fixture#all")
  void version1StaysUntouchedUntilAChangeIsCommitted(Fixture fixture) throws IOException {
    FixtureArchive.unpack("format-1.zip", fixture, folder);
    List<String> before = files();
    try (VectorStore store = VectorStore.open(folder)) {
      store.search(fixture.vector(-1), 5);
      store.commit();
    }
    VectorStore undone = VectorStore.open(folder);
    undone.upsert("new", fixture.vector(-1));
    undone.search(fixture.vector(-1), 5);
    undone.rollback();
    assertThat(files()).isEqualTo(before);
    assertThat(committedVersion()).isOne();

    try (VectorStore store = VectorStore.open(folder)) {
      store.compact();
      assertThat(store.info().formatVersion()).isEqualTo(3);
    }
    assertThat(committedVersion()).isEqualTo(3);
  }

  @Test
  void version1GainsKeywordsByAnUpgrade(@TempDir Path backup) throws IOException {
    Fixture fixture = Fixture.all().getFirst();
    FixtureArchive.unpack("format-1.zip", fixture, folder);
    Entry added = Entry.of("new", fixture.vector(-1)).withText("a new text");
    Search search = Search.keywords("text", 1000);
    Map<String, Entry> expected = new HashMap<>(Data.byId(fixture.expected()));
    expected.put(added.id(), added);
    try (VectorStore store = VectorStore.open(folder)) {
      store.backup(backup);
      store.upsert(added);
      store.commit();
      store.backup(backup);
      assertThat(store.info().analyzer()).isEmpty();
      assertThatIllegalStateException()
          .isThrownBy(() -> store.search(search))
          .withMessageContaining("indexTexts");
      store.indexTexts();
      store.rollback();
    }
    try (VectorStore store = VectorStore.open(folder)) {
      assertThatIllegalStateException().isThrownBy(() -> store.search(search));
      store.indexTexts();
    }
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore store = VectorStore.openReadOnly(folder);
        VectorStore copy = VectorStore.openReadOnly(backup)) {
      assertThat(Data.contents(store)).isEqualTo(expected).isEqualTo(Data.contents(copy));
      assertThat(store.search(search))
          .extracting(Hit::id)
          .hasSizeGreaterThan(5)
          .containsExactlyInAnyOrderElementsOf(
              expected.values().stream()
                  .filter(entry -> entry.text().isPresent())
                  .map(Entry::id)
                  .toList());
    }
  }

  @ParameterizedTest
  @MethodSource("io.github.jlann.store.FeatureFixture#all")
  @Statistical
  void version2(FeatureFixture fixture) throws IOException {
    FixtureArchive.unpack("format-2.zip", fixture, folder);
    assertThat(VectorStore.check(folder)).isEmpty();
    try (VectorStore store = VectorStore.open(folder)) {
      StoreInfo info = store.info();
      assertThat(info.formatVersion()).isEqualTo(2);
      assertThat(info.metric()).isEqualTo(fixture.metric());
      assertThat(info.precision()).isEqualTo(fixture.precision());
      assertThat(info.deleted()).isPositive();
      IndexInfo coded = info.segments().getFirst();
      assertThat(coded.layout()).isEqualTo(fixture.layout());
      assertThat(coded.rawBytes() / coded.rows() / FeatureFixture.DIMENSION)
          .isEqualTo(
              switch (fixture.precision()) {
                case LOSSLESS -> fixture.values().bytes;
                case FLOAT16 -> 2;
                case INT8 -> 1;
              });

      Map<String, Entry> stored = Data.contents(store);
      assertRounded(stored, fixture);
      assertFeatures(store, fixture, stored);

      store.compact();
      assertThat(Data.contents(store)).isEqualTo(stored);
      assertFeatures(store, fixture, stored);
    }
  }

  @Test
  void version2KeepsItsAnalyserUntilAnUpgrade() throws IOException {
    FixtureArchive.unpack("format-2.zip", FeatureFixture.all().getFirst(), folder);
    Search withoutAccent = Search.keywords("cafe", 1000);
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert(store.get("100").orElseThrow().withText("Café au lait"));
      store.updateMetadata("50", Map.of("new", true), List.of());
    }
    assertThat(committedVersion()).isEqualTo(3);
    Map<String, Entry> before;
    List<String> withAccent;
    try (VectorStore store = VectorStore.open(folder)) {
      before = Data.contents(store);
      withAccent = store.search(Search.keywords("café", 1000)).stream().map(Hit::id).toList();
      assertThat(store.info().analyzer()).contains("standard");
      assertThat(store.search(withoutAccent)).isEmpty();
      store.indexTexts();
    }
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      assertThat(store.info().analyzer()).contains("jlann");
      assertThat(Data.contents(store)).isEqualTo(before);
      assertThat(store.search(withoutAccent))
          .extracting(Hit::id)
          .contains("0", "50", "100")
          .containsExactlyInAnyOrderElementsOf(withAccent);
    }
  }

  /** Each value is within half a step of what was given, and all else is as it was given. */
  private static void assertRounded(Map<String, Entry> stored, FeatureFixture fixture) {
    float largest = fixture.values().of(24);
    float halfStep =
        switch (fixture.precision()) {
          case LOSSLESS -> 0;
          case FLOAT16 -> largest / 2048;
          case INT8 -> largest / 253;
        };
    List<Entry> given = fixture.expected();
    assertThat(stored.keySet()).isEqualTo(Data.byId(given).keySet());
    for (Entry entry : given) {
      Entry found = stored.get(entry.id());
      assertThat(found.vector()).containsExactly(entry.vector(), within(halfStep));
      assertThat(found.metadata()).isEqualTo(entry.metadata());
      assertThat(found.text()).isEqualTo(entry.text());
    }
  }

  private static void assertFeatures(
      VectorStore store, FeatureFixture fixture, Map<String, Entry> stored) throws IOException {
    assertThat(store.info().calibrationQueries()).isEqualTo(FeatureFixture.CALIBRATION_QUERIES);
    assertThat(store.search(Search.keywords("N150", 5))).extracting(Hit::id).containsExactly("150");
    assertThat(store.search(Search.keywords("café", 1000)))
        .hasSize((int) stored.values().stream().filter(entry -> entry.text().isPresent()).count());
    assertThat(store.count(Filter.parse("tags = 'tag 50' and numbers > 400 and numbers < 1")))
        .isEqualTo(
            stored.keySet().stream()
                .mapToInt(Integer::parseInt)
                .filter(row -> row % 200 == 50 && row > 400)
                .count());
    assertAnswers(store, fixture, stored.values());
  }

  private List<String> files() throws IOException {
    return Stream.of(FSDirectory.listAll(folder))
        .filter(name -> !name.equals(IndexWriter.WRITE_LOCK_NAME))
        .toList();
  }

  private int committedVersion() throws IOException {
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      return store.info().formatVersion();
    }
  }

  /** Codes that were misread would lose neighbours, since both searches skip rows on their word. */
  private static void assertAnswers(
      VectorStore store, FixtureArchive.Member fixture, Collection<Entry> entries)
      throws IOException {
    float[][] rows = entries.stream().map(Entry::vector).toArray(float[][]::new);
    Sample recalls = new Sample();
    // The rows have the numbers from 0 up.
    int[] numbers = new Random(seed(1)).ints(320, -1_000_000, 0).toArray();
    for (int q = 0; q < numbers.length; q++) {
      float[] query = fixture.vector(numbers[q]);
      double[] truth =
          Data.nearest(fixture.metric(), rows, query, 5, any -> true).stream()
              .mapToDouble(row -> Data.distance(fixture.metric(), query, rows[row]))
              .toArray();
      if (q < 20) {
        List<Hit> sure = store.search(query, 5, Accuracy.missProbability(1e-9));
        for (int rank = 0; rank < truth.length; rank++) {
          assertThat((double) sure.get(rank).distance())
              .isCloseTo(truth[rank], within(rounding(truth[rank])));
        }
      }
      recalls.add(
          store.search(query, 5, Accuracy.DEFAULT.unaudited()).stream()
                  .filter(hit -> hit.distance() <= truth[4] + rounding(truth[4]))
                  .count()
              / 5.0);
    }
    assertThat(recalls).reaches(0.95);
  }

  private static double rounding(double distance) {
    return 1e-6 * Math.abs(distance) + 1e-12;
  }
}
