package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.lucene.util.IOConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PagesTest {
  private static final float[][] ROWS = Data.clustered(600, 8, 1);
  private static final float[] QUERY = Data.clustered(1, 8, 2)[0];
  private static final Filter MOST = Filter.atLeast("n", 40);

  @TempDir Path folder;

  /** Two segments and recent changes, with many equal vectors and equal BM25 scores. */
  private VectorStore filled() throws IOException {
    Random random = new Random(1);
    VectorStore store = VectorStore.open(folder);
    for (int i = 0; i < ROWS.length; i++) {
      store.upsert(
          Entry.of("" + i, ROWS[i % 500])
              .withMetadata(Map.of("n", i, "file", i / 2, "tags", List.of(i / 2, "t" + i / 3)))
              .withText("w0 " + Bm25.randomText(random, 3)));
      if (i == 300 || i == 550) {
        store.commit();
      }
    }
    return store;
  }

  /** The hits of all pages. {@code between} sees the hits so far before each later page. */
  private static List<Hit> allPages(VectorStore store, Search search, IOConsumer<List<Hit>> between)
      throws IOException {
    SearchResult page = store.find(search);
    List<Hit> hits = new ArrayList<>(page.hits());
    for (Optional<String> next = page.nextCursor(); next.isPresent(); next = page.nextCursor()) {
      assertThat(next.get()).matches("[\\w-]{1,1100}");
      between.accept(hits);
      page = store.find(search.withCursor(next.get()));
      hits.addAll(page.hits());
    }
    return hits;
  }

  private static List<String> ids(List<Hit> hits) {
    return hits.stream().map(Hit::id).toList();
  }

  @Test
  void pagesOfAnExactRankingAreThatRanking() throws IOException {
    List<IntFunction<Search>> kinds =
        List.of(
            k -> Search.nearest(QUERY, k),
            k -> Search.like("77", k),
            k -> Search.nearest(QUERY, k).withGroupBy("file"),
            k -> Search.keywords("w0 w3", k),
            k -> Search.keywords("w0 w3", k).withGroupBy("tags"),
            Search::listing);
    try (VectorStore store = filled()) {
      for (IntFunction<Search> kind : kinds) {
        IntFunction<Search> exact =
            k -> kind.apply(k).withFilter(MOST).withAccuracy(Accuracy.exact());
        List<Hit> whole = store.search(exact.apply(1000));
        assertThat(whole).hasSizeGreaterThan(150);
        assertThat(allPages(store, exact.apply(23), any -> {})).isEqualTo(whole);
      }
    }
  }

  @Test
  void fusedAndDiversePagesShowEverythingOnce() throws IOException {
    Search hybrid = Search.hybrid(QUERY, "w1 w2", 30);
    try (VectorStore store = filled()) {
      for (Search search :
          List.of(hybrid, hybrid.withMmr(0.5, 50), Search.nearest(QUERY, 30).withMmr(0.3, 60))) {
        assertThat(ids(allPages(store, search, any -> {}))).hasSize(600).doesNotHaveDuplicates();
      }
      assertThat(allPages(store, hybrid.withGroupBy("file"), any -> {}))
          .extracting(hit -> hit.metadata().get("file"))
          .hasSize(300)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void writesBetweenPagesRepeatAndSkipNothing() throws IOException {
    Random random = new Random(2);
    try (VectorStore store = filled()) {
      for (Search search :
          List.of(Search.nearest(QUERY, 40), Search.keywords("w0", 40), Search.listing(40))) {
        List<String> before = ids(store.search(Search.listing(1000)));
        List<Hit> hits =
            allPages(
                store,
                search,
                shown -> {
                  // A new first hit, and fewer old ones before the next page.
                  store.upsert(Entry.of("+" + random.nextInt(), QUERY).withText("w0"));
                  store.deleteAll(ids(shown.subList(shown.size() - 3, shown.size())));
                });
        assertThat(ids(hits)).doesNotHaveDuplicates().containsAll(before);
      }
    }
  }

  @Test
  @Statistical
  void pagesTogetherKeepTheRecall() throws IOException {
    float[][] rows = Data.gaussian(4000, 32, 1, seed(1));
    try (VectorStore store = VectorStore.open(folder)) {
      store.load(Data.source(rows, 0, rows.length));
      Sample recalls = new Sample();
      for (float[] query : Data.gaussian(150, 32, 1, seed(2))) {
        Search search = Search.nearest(query, 10).withAccuracy(Accuracy.recall(0.8).unaudited());
        SearchResult page = store.find(search);
        List<Integer> found = new ArrayList<>(Data.rowsOf(page.hits()));
        while (found.size() < 40) {
          page = store.find(search.withCursor(page.nextCursor().orElseThrow()));
          found.addAll(Data.rowsOf(page.hits()));
        }
        assertThat(found).doesNotHaveDuplicates();
        found.retainAll(Data.nearest(Metric.EUCLIDEAN, rows, query, 40, any -> true));
        recalls.add(found.size() / 40.0);
      }
      assertThat(recalls).reaches(0.8);
    }
  }

  @Test
  void aListingIsInTheOrderOfTheIds() throws IOException {
    try (VectorStore store = filled()) {
      store.delete("100");
      store.updateMetadata("101", Map.of("n", 0), List.of());
      for (int bound : new int[] {30, 600}) {
        Filter filter = Filter.lessThan("n", bound);
        List<String> truth = new ArrayList<>();
        store.forEach(filter, entry -> truth.add(entry.id()));
        truth.sort(null);
        assertThat(ids(allPages(store, Search.listing(7).withFilter(filter), any -> {})))
            .isEqualTo(truth);
      }
    }
  }

  @Test
  void aDamagedOrForeignCursorIsRefused(@TempDir Path elsewhere) throws IOException {
    Search search = Search.nearest(QUERY, 3).withFilter(Filter.in("n", List.of(1, 2, 3, 4, 5)));
    try (VectorStore store = filled();
        VectorStore other = VectorStore.open(elsewhere)) {
      String cursor = store.find(search).nextCursor().orElseThrow();
      for (int i = 0; i < cursor.length() - 1; i++) {
        String head = cursor.substring(0, i);
        String changed = head + (cursor.charAt(i) == 'x' ? 'y' : 'x') + cursor.substring(i + 1);
        for (String damaged : List.of(head, changed, head + "?")) {
          assertThatIllegalArgumentException()
              .isThrownBy(() -> search.withCursor(damaged))
              .withMessageContaining("damaged");
        }
      }
      for (Search foreign :
          List.of(
              Search.nearest(ROWS[0], 3),
              Search.listing(3),
              search.withFilter(MOST),
              search.withGroupBy("file"))) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> store.search(foreign.withCursor(cursor)))
            .withMessageContaining("another search");
      }
      assertThatIllegalArgumentException()
          .isThrownBy(() -> other.search(search.withCursor(cursor)));

      Search same =
          Search.nearest(QUERY.clone(), 9).withFilter(Filter.in("n", List.of(5, 4, 3, 2, 1)));
      SearchResult late = store.find(same.withCursor(cursor).withTimeout(Duration.ZERO));
      assertThat(late.hits()).isEmpty();
      SearchResult last = store.find(same.withCursor(late.nextCursor().orElseThrow()));
      assertThat(last.hits()).hasSize(2);
      assertThat(last.nextCursor()).isEmpty();
    }
  }
}
