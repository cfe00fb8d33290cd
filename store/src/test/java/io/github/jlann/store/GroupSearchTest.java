package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupSearchTest {
  private static final float[][] ROWS = Data.clustered(6000, 16, seed(1));

  @TempDir Path folder;

  /** The first k rows of a ranking that share no group with an earlier one of them. */
  static <T> List<T> firstOfEach(List<T> ranking, Function<T, List<?>> groupsOf, int k) {
    Set<Object> seen = new HashSet<>();
    List<T> first = new ArrayList<>();
    for (T row : ranking) {
      if (first.size() < k && Collections.disjoint(seen, groupsOf.apply(row))) {
        seen.addAll(groupsOf.apply(row));
        first.add(row);
      }
    }
    return first;
  }

  /** Two segments with cells, and recent changes. */
  private VectorStore filled(float[][] rows, IntFunction<Object> documentOf) throws IOException {
    Random random = new Random(1);
    List<Entry> entries =
        IntStream.range(0, rows.length)
            .mapToObj(
                row ->
                    Entry.of(Integer.toString(row), rows[row])
                        .withMetadata(Map.of("doc", documentOf.apply(row), "n", row))
                        .withText(Bm25.randomText(random, 10)))
            .toList();
    VectorStore store = VectorStore.builder().sketchDimension(32).open(folder);
    for (List<Entry> some : List.of(entries.subList(0, 3500), entries.subList(3500, 5900))) {
      Iterator<Entry> each = some.iterator();
      store.load(() -> each.hasNext() ? each.next() : null);
    }
    store.upsertAll(entries.subList(5900, rows.length));
    return store;
  }

  private static List<Integer> ranking(float[][] rows, float[] query, int bound) {
    return Data.nearest(Metric.EUCLIDEAN, rows, query, bound, row -> row < bound);
  }

  @Test
  @Statistical
  void findsTheBestEntryOfEachOfTheBestGroups() throws IOException {
    try (VectorStore store = filled(ROWS, row -> row % 150)) {
      Random random = new Random(seed(3));
      Sample recalls = new Sample();
      float[][] queries = Data.clustered(200, 16, seed(2));
      for (float[] query : queries) {
        int bound = random.nextBoolean() ? ROWS.length : 200 + random.nextInt(5000);
        List<Integer> ranking = ranking(ROWS, query, bound);
        List<Integer> truth = firstOfEach(ranking, row -> List.of(row % 150), 150);
        Search search =
            Search.nearest(query, 10).withGroupBy("doc").withFilter(Filter.lessThan("n", bound));

        assertThat(Data.rowsOf(store.search(search.withAccuracy(Accuracy.exact()))))
            .isEqualTo(truth.subList(0, 10));
        // Even where a better group is missed, each hit is the best of its own.
        assertThat(truth)
            .containsSubsequence(
                Data.rowsOf(store.search(search.withAccuracy(Accuracy.effort(1)))));
        List<Integer> usual = Data.rowsOf(store.search(search));
        assertThat(usual).hasSize(10);
        recalls.addRecall(truth.subList(0, 10), usual);
      }
      assertThat(recalls).reaches(0.95);
      assertThat(store.audits().stream().mapToLong(AuditReport::queries).sum())
          .isEqualTo(queries.length);
    }
  }

  @Test
  void oneDocumentWithThousandsOfChunksNearTheQueryLeavesRoomForTheOthers() throws IOException {
    float[] query = Data.clustered(1, 16, 2)[0];
    List<Integer> ranking = ranking(ROWS, query, ROWS.length);
    Set<Integer> large = Set.copyOf(ranking.subList(0, 5000));
    IntFunction<Object> documentOf = row -> large.contains(row) ? "large" : "small" + row % 7;
    try (VectorStore store = filled(ROWS, documentOf)) {
      List<Integer> truth = firstOfEach(ranking, row -> List.of(documentOf.apply(row)), 20);
      assertThat(truth).hasSize(8);
      for (Accuracy accuracy : List.of(Accuracy.effort(1), Accuracy.DEFAULT, Accuracy.exact())) {
        for (int k : new int[] {8, 20, Integer.MAX_VALUE}) {
          List<Integer> rows =
              Data.rowsOf(
                  store.search(Search.nearest(query, k).withGroupBy("doc").withAccuracy(accuracy)));
          assertThat(large).contains(rows.getFirst());
          assertThat(rows.subList(1, rows.size())).isEqualTo(truth.subList(1, 8));
        }
      }
      assertThat(store.search(Search.hybrid(query, "w39", 20).withGroupBy("doc")))
          .extracting(hit -> hit.metadata().get("doc"))
          .doesNotHaveDuplicates()
          .hasSize(8);
    }
  }

  @Test
  void keywordAndHybridSearchesKeepTheFirstHitOfEachGroup() throws IOException {
    try (VectorStore store = filled(ROWS, row -> "d" + row % 60)) {
      Random random = new Random(3);
      for (float[] query : Data.clustered(15, 16, 2)) {
        String words = Bm25.randomText(random, 3);
        int k = 1 + random.nextInt(70);
        assertThat(store.search(Search.keywords(words, k).withGroupBy("doc")))
            .isEqualTo(firstOfEachDocument(store.search(Search.keywords(words, 6000)), k));
        Accuracy exact = Accuracy.exact();
        assertThat(
                store.search(Search.hybrid(query, words, 5).withGroupBy("doc").withAccuracy(exact)))
            .isEqualTo(
                firstOfEachDocument(
                    store.search(Search.hybrid(query, words, 50).withAccuracy(exact)), 5));
      }
    }
  }

  private static List<Hit> firstOfEachDocument(List<Hit> hits, int k) {
    return firstOfEach(hits, hit -> List.of(hit.metadata().get("doc")), k);
  }

  @Test
  void valuesGroupAsFiltersCompareThem() throws IOException {
    List<Object> values =
        List.of(
            7,
            7L,
            7.0,
            "7",
            true,
            "true",
            true,
            Double.NaN,
            Double.NaN,
            List.of(),
            List.of(),
            List.of("a", "b"),
            "b",
            List.of("c", 7),
            "c");
    try (VectorStore store = VectorStore.open(folder)) {
      for (int row = 0; row < values.size() + 2; row++) {
        store.upsert(
            Entry.of(Integer.toString(row), new float[] {row})
                .withMetadata(row < values.size() ? Map.of("doc", values.get(row)) : Map.of()));
      }
      for (int pass = 0; pass < 2; pass++) {
        assertThat(Data.rowsOf(store.search(Search.nearest(new float[1], 20).withGroupBy("doc"))))
            .containsExactly(0, 3, 4, 5, 7, 8, 9, 10, 11, 14, 15, 16);
        store.commit();
      }
    }
  }

  private static List<Entry> chunks(int version) {
    return IntStream.range(0, 1 + version % 5)
        .mapToObj(
            chunk ->
                Entry.of("chunk" + (version + chunk), ROWS[chunk])
                    .withMetadata(Map.of("doc", "a", "version", version)))
        .toList();
  }

  @Test
  void aDocumentsChunksAreReplacedInOneStep() throws IOException {
    Filter document = Filter.equalTo("doc", "a");
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("other", ROWS[9]);
      assertThat(store.replaceMatching(document, chunks(0))).isZero();
      CompletableFuture<Void> writes =
          CompletableFuture.runAsync(
              () -> {
                for (int version = 1; version <= 300; version++) {
                  try {
                    assertThat(store.replaceMatching(document, chunks(version)))
                        .isEqualTo(chunks(version - 1).size());
                  } catch (IOException e) {
                    throw new AssertionError(e);
                  }
                }
              });
      do {
        List<Entry> seen = new ArrayList<>();
        store.forEach(document, seen::add);
        assertThat(seen).isEqualTo(chunks((Integer) seen.getFirst().metadata().get("version")));
      } while (!writes.isDone());
      writes.join();

      List<Entry> bad = List.of(Entry.of("good", ROWS[0]), Entry.of("short", new float[1]));
      assertThatIllegalArgumentException().isThrownBy(() -> store.replaceMatching(document, bad));
      assertThat(Data.contents(store)).containsOnlyKeys("other", "chunk300");
    }
  }
}
