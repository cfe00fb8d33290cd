package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatesTest {
  private static final float[] VECTOR = {1, 0};
  private static final List<String> WITH_OFFSET =
      List.of(
          "uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX",
          "uuuu-MM-dd HH:mm:ss,SSS Z",
          "uuuuMMdd'T'HHmmss.SSSSX");

  @TempDir Path folder;
  private final Random random = new Random(1);

  private record Spelt(Object value, Instant time) {}

  /** Times near a new year and a leap day, few enough that many are equal. */
  private Spelt randomTime() {
    Instant time =
        Instant.parse(random.nextBoolean() ? "2023-12-28T00:00:00Z" : "2024-02-25T00:00:00Z")
            .plus(3L * random.nextInt(64), ChronoUnit.HOURS)
            .plusMillis(250L * random.nextInt(2));
    LocalDate day = LocalDate.ofInstant(time, ZoneOffset.UTC);
    OffsetDateTime local = time.atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-72, 73)));
    return switch (random.nextInt(7)) {
      case 0 -> new Spelt(time, time);
      case 1 -> new Spelt(day, time.truncatedTo(ChronoUnit.DAYS));
      case 2 -> new Spelt(day.toString(), time.truncatedTo(ChronoUnit.DAYS));
      case 3 -> new Spelt(time.atOffset(ZoneOffset.UTC).toLocalDateTime().toString(), time);
      default ->
          new Spelt(
              DateTimeFormatter.ofPattern(WITH_OFFSET.get(random.nextInt(3)), Locale.ROOT)
                  .format(local),
              time);
    };
  }

  private static void put(VectorStore store, String id, Object at) throws IOException {
    store.upsert(Entry.of(id, VECTOR).withMetadata(Map.of("at", at, "name", id)));
  }

  private static List<String> ids(VectorStore store, Filter filter) throws IOException {
    List<String> ids = new ArrayList<>();
    store.forEach(filter, entry -> ids.add(entry.id()));
    return ids.stream().sorted().toList();
  }

  @Test
  void rangesCompareByTimeInEverySpelling() throws IOException {
    Map<String, Spelt> given = new HashMap<>();
    try (VectorStore store = VectorStore.open(folder)) {
      for (int i = 0; i < 400; i++) {
        Spelt spelt = randomTime();
        given.put("e" + i, spelt);
        put(store, "e" + i, spelt.value());
        if (i == 250) {
          store.commit();
        }
      }
      store.forEach(
          Filter.all(),
          entry -> assertThat(entry.metadata()).containsEntry("at", given.get(entry.id()).value()));
      for (int trial = 0; trial < 20; trial++) {
        Spelt bound = randomTime();
        Map<Filter, IntPredicate> orders =
            Map.of(
                Filter.lessThan("at", bound.value()), order -> order < 0,
                Filter.atMost("at", bound.value()), order -> order <= 0,
                Filter.greaterThan("at", bound.value()), order -> order > 0,
                Filter.atLeast("at", bound.value()), order -> order >= 0,
                Filter.equalTo("at", bound.time()), order -> order == 0,
                Filter.parse("at != '" + bound.value() + "'"), order -> order != 0);
        for (Map.Entry<Filter, IntPredicate> test : orders.entrySet()) {
          List<String> truth =
              given.keySet().stream()
                  .filter(id -> test.getValue().test(given.get(id).time().compareTo(bound.time())))
                  .sorted()
                  .toList();
          assertThat(ids(store, test.getKey())).as("%s", test.getKey()).isEqualTo(truth);
          assertThat(store.count(Filter.parse(test.getKey().toString()))).isEqualTo(truth.size());
        }
      }
    }
  }

  @Test
  void rareFormsAndFarTimesHaveTheirPlace() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      put(store, "a", Instant.MIN);
      put(store, "b", "0000-01-01");
      put(store, "c", "2024");
      put(store, "d", "2024-05");
      put(store, "e", "2024-05-01T12:30+02:00[Europe/Paris]");
      put(store, "f", "2024-05-01 11:00:00.1234567891 UTC");
      put(store, "g", "2024-05-01T24:00");
      put(store, "h", List.of("never", "20240503"));
      put(store, "i", "9999-12-31T23:59:59Z");
      put(store, "j", LocalDate.MAX);
      put(store, "k", "");
      store.commit();
      assertThat(store.get("a").orElseThrow().metadata()).containsEntry("at", Instant.MIN);
      Map<String, String> expected =
          Map.of(
              "at < 2024-01-01",
              "ab",
              "at >= 2024-01-01 and at < 2024-05-01T10:30Z",
              "cd",
              "at > 2024-05-01T10:30 and at <= 2024-05-02",
              "fg",
              "at > 2024-05-02",
              "hij",
              "at = 2024-05-01",
              "",
              "at > '" + Instant.MIN + "' and at < '" + Instant.MAX + "'",
              "bcdefghij",
              "at > '" + Instant.MAX + "' or at < '" + Instant.MIN + "'",
              "");
      for (Map.Entry<String, String> test : expected.entrySet()) {
        assertThat(String.join("", ids(store, Filter.parse(test.getKey()))))
            .as(test.getKey())
            .isEqualTo(test.getValue());
      }
    }
  }

  @Test
  void namesThatBeginWithADateKeepTheOrderOfText() throws IOException {
    List<String> names =
        List.of(
            "2024-04-30-23", "2024-05-01", "2024-05-01 notes", "2024-05-01-a.md", "2024-05-02_1");
    try (VectorStore store = VectorStore.open(folder)) {
      for (String name : names) {
        put(store, name, name);
      }
      store.commit();
      assertThat(ids(store, Filter.lessThan("at", "2024-05-01"))).isEqualTo(names.subList(0, 1));
      assertThat(ids(store, Filter.atMost("at", "2024-05-01"))).isEqualTo(names.subList(0, 2));
      assertThat(ids(store, Filter.greaterThan("at", "2024-05-01"))).isEqualTo(names.subList(2, 5));
      assertThat(ids(store, Filter.parse("at >= 2024-05-01 and at < 2024-05-02")))
          .isEqualTo(names.subList(1, 4));
      // What follows the date may be a time, in a spelling of its own.
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> store.count(Filter.parse("at >= 2024-05-01 and at < 2024-05-01T10:30")));
      for (String other : List.of("2024-05-01 3:00 PM", "- " + "1".repeat(2000))) {
        put(store, "other", other);
        assertThatIllegalArgumentException()
            .isThrownBy(() -> store.count(Filter.atLeast("at", "2024-05-01")))
            .withMessageContaining("'other'");
      }
    }
  }

  @Test
  void aDateWithASerialNumberIsNoTime() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      for (String order : List.of("20240501-01", "20240501-0100", "20240501-0175")) {
        put(store, order, order);
      }
      assertThat(ids(store, Filter.parse("at = '20240501-01'"))).containsExactly("20240501-01");
      assertThat(ids(store, Filter.greaterThan("at", "20240501-01")))
          .containsExactly("20240501-0100", "20240501-0175");
    }
  }

  @Test
  void aValueInAnotherSpellingIsRefusedWhereItMatters() throws IOException {
    Filter recent = Filter.parse("at >= 2024-01-01");
    try (VectorStore store = VectorStore.open(folder)) {
      put(store, "epoch", 1_714_557_600L);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.count(recent))
          .withMessageContainingAll("'at'", "1714557600");
      put(store, "iso", "2024-05-01");
      for (String other : List.of("3/15/2024", "2024/05/01", "May 1, 2024", "2024-02-30")) {
        put(store, "other", other);
        for (Filter filter : List.of(recent, Filter.not(recent))) {
          assertThatIllegalArgumentException()
              .isThrownBy(() -> store.deleteMatching(filter))
              .withMessageContainingAll("'at'", "'other'", other, "ISO 8601");
        }
        assertThat(ids(store, Filter.parse("name != other and at >= 2024-01-01")))
            .containsExactly("iso");
        assertThat(ids(store, Filter.parse("name = other or at >= 2024-01-01")))
            .containsExactly("iso", "other");
        store.commit();
      }
      store.delete("other");
      assertThat(ids(store, recent)).containsExactly("iso");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Filter.parse("at >= 1/15/2024"))
        .withMessageContaining("ISO 8601");
  }
}
