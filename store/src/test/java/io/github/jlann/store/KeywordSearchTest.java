package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeywordSearchTest {
  private static final float[][] ROWS = Data.clustered(700, 8, 1);
  private static final Filter EARLY = Filter.lessThan("n", 500);

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final List<Entry> entries = new ArrayList<>();

  /** A loaded segment, a flushed one and recent changes. A tenth of the entries have no text. */
  private VectorStore filled() throws IOException {
    for (Entry entry : Data.entries(ROWS, 0, ROWS.length)) {
      entries.add(random.nextInt(10) == 0 ? entry : entry.withText(Bm25.randomText(random, 20)));
    }
    VectorStore store = VectorStore.open(folder);
    Iterator<Entry> first = entries.subList(0, 200).iterator();
    store.load(() -> first.hasNext() ? first.next() : null);
    store.upsertAll(entries.subList(200, 650));
    store.commit();
    store.upsertAll(entries.subList(650, ROWS.length));
    assertThat(store.size()).isEqualTo(ROWS.length);
    return store;
  }

  private static List<String> ids(VectorStore store, Search search) throws IOException {
    return store.search(search).stream().map(Hit::id).toList();
  }

  @Test
  void ranksByBm25UnderAFilter() throws IOException {
    try (VectorStore store = filled()) {
      for (int trial = 0; trial < 60; trial++) {
        String words = Bm25.randomText(random, 5);
        int bound = random.nextInt(1000);
        int k = trial % 10 == 0 ? Integer.MAX_VALUE : 1 + random.nextInt(20);
        Map<String, Double> truth = Bm25.scores(entries, words);
        truth.keySet().removeIf(id -> Integer.parseInt(id) >= bound);

        List<Hit> hits =
            store.search(Search.keywords(words, k).withFilter(Filter.lessThan("n", bound)));

        assertThat(hits.stream().mapToDouble(Hit::score).toArray())
            .containsExactly(
                truth.values().stream()
                    .sorted(Comparator.reverseOrder())
                    .limit(k)
                    .mapToDouble(score -> score)
                    .toArray(),
                within(1e-4));
        for (Hit hit : hits) {
          assertThat((double) hit.keywordScore()).isCloseTo(truth.get(hit.id()), within(1e-4));
          assertThat(hit.distance()).isNaN();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.5, 1})
  void hybridFusesTheTwoRankings(double weight) throws IOException {
    try (VectorStore store = filled()) {
      for (float[] query : Data.clustered(20, 8, 2)) {
        String words = Bm25.randomText(random, 3);
        List<Integer> near = Data.nearest(Metric.EUCLIDEAN, ROWS, query, 50, row -> row < 500);
        List<Integer> matching =
            Data.rowsOf(
                store.search(Search.keywords(words, 500).withFilter(EARLY)).stream()
                    .sorted(
                        Comparator.comparingDouble(Hit::score)
                            .reversed()
                            .thenComparingDouble(
                                hit ->
                                    Data.distance(
                                        Metric.EUCLIDEAN, query, ROWS[Integer.parseInt(hit.id())])))
                    .limit(50)
                    .toList());
        Map<Integer, Double> truth = new HashMap<>();
        near.forEach(row -> truth.put(row, (1 - weight) * share(near.indexOf(row) + 1)));
        matching.forEach(
            row -> truth.merge(row, weight * share(matching.indexOf(row) + 1), Double::sum));

        List<Hit> hits =
            store.search(
                Search.hybrid(query, words, 10)
                    .withKeywordWeight(weight)
                    .withFilter(EARLY)
                    .withAccuracy(Accuracy.exact()));

        assertThat(hits.stream().mapToDouble(Hit::score).toArray())
            .containsExactly(
                truth.values().stream()
                    .filter(score -> score > 0)
                    .sorted(Comparator.reverseOrder())
                    .limit(10)
                    .mapToDouble(score -> score)
                    .toArray(),
                within(1e-12));
        for (Hit hit : hits) {
          int row = Integer.parseInt(hit.id());
          assertThat(hit.vectorRank().orElse(0)).isEqualTo(weight < 1 ? near.indexOf(row) + 1 : 0);
          assertThat(hit.keywordRank().orElse(0))
              .isEqualTo(weight > 0 ? matching.indexOf(row) + 1 : 0);
          assertThat((double) hit.distance())
              .isCloseTo(Data.distance(Metric.EUCLIDEAN, query, ROWS[row]), within(1e-5));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 4200})
  void theVectorRanksTextsThatScoreAlike(int count) throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      for (int i = 0; i < count; i++) {
        store.upsert(Entry.of("" + i, new float[] {i}).withText("spare part" + i));
        if (i == 200) {
          store.commit();
        }
      }
      Search search = Search.hybrid(new float[] {200.2f}, "spare", 4);
      assertThat(ids(store, search)).containsExactly("200", "201", "199", "202");
      assertThat(ids(store, search.withKeywordWeight(1))).isEqualTo(ids(store, search));
    }
  }

  private static double share(int rank) {
    return 6.0 / (5 + rank);
  }

  @Test
  void theVectorSideOfAHybridSearchIsAudited() throws IOException {
    try (VectorStore store = filled()) {
      store.search(Search.hybrid(ROWS[0], "w1", 5));
      assertThat(store.audits()).extracting(AuditReport::queries).containsExactly(1L);
    }
  }

  @Test
  void wordsAreNeverSyntaxAndMayBeAnyNumber() throws IOException {
    String many =
        IntStream.range(0, 5000).mapToObj(i -> "term" + i).collect(Collectors.joining(" "));
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.search(Search.hybrid(ROWS[0], "empty store", 5))).isEmpty();
      store.upsert(Entry.of("all", ROWS[0]).withText(many));
      store.upsert(Entry.of("last", ROWS[1]).withText("Term4999"));
      store.upsert(Entry.of("not", ROWS[2]).withText("Do NOT use É4711."));
      store.upsert(Entry.of("long", ROWS[3]).withText("x".repeat(100_000)));
      store.upsert(Entry.of("blank", ROWS[4]).withText("?!"));

      assertThat(ids(store, Search.keywords(many, 5))).containsExactly("all", "last");
      assertThat(ids(store, Search.keywords("-é4711^2 AND (id:[* TO \"", 5)))
          .containsExactly("not");
      assertThat(ids(store, Search.keywords("NOT", 5))).containsExactly("not");
      assertThat(ids(store, Search.keywords("x".repeat(100_000), 5))).containsExactly("long");
      for (String none : List.of("", " ", "*", "term*", "\ud800", "unknown")) {
        assertThat(store.search(Search.keywords(none, 5))).isEmpty();
        assertThat(ids(store, Search.hybrid(ROWS[3], none, 1))).containsExactly("long");
      }
      assertThat(store.info().searchableTexts()).isEqualTo(4);
      store.delete("last");
      assertThat(ids(store, Search.keywords(many, 5))).containsExactly("all");
      assertThat(store.info().searchableTexts()).isEqualTo(3);
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  @Test
  void aLongQueryIsRankedByBm25Too() throws IOException {
    String words =
        IntStream.range(0, 400).mapToObj(i -> "w" + i % 300).collect(Collectors.joining(" "));
    try (VectorStore store = filled()) {
      Map<String, Double> truth = Bm25.scores(entries, words);
      truth.keySet().removeIf(id -> Integer.parseInt(id) < 100);
      List<Hit> hits =
          store.search(Search.keywords(words, 300).withFilter(Filter.atLeast("n", 100)));
      assertThat(hits)
          .hasSize(300)
          .isSortedAccordingTo(Comparator.comparingDouble(Hit::score).reversed());
      hits.forEach(hit -> assertThat(hit.score()).isCloseTo(truth.remove(hit.id()), within(1e-4)));
      assertThat(truth.values()).allMatch(score -> score < hits.getLast().score() + 1e-4);
    }
  }

  @Test
  void aLongQueryAllocatesLittleForEachWord() throws IOException {
    List<String> words = IntStream.range(0, 20_000).mapToObj(i -> "w" + i).toList();
    try (VectorStore store = VectorStore.open(folder)) {
      for (int i = 0; i < words.size(); i += 20) {
        store.upsert(
            Entry.of("e" + i, ROWS[0]).withText(String.join(" ", words.subList(i, i + 20))));
      }
      store.commit();
      Search search = Search.keywords(String.join(" ", words), 10);
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long before = threads.getCurrentThreadAllocatedBytes();
      assertThat(store.search(search)).hasSize(10);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .isLessThan(1500L * words.size());
    }
  }

  @Test
  void twoAnalysersAreNeverMixed() throws IOException {
    Analyzer stopping = new StandardAnalyzer(new CharArraySet(List.of("the"), false));
    try (VectorStore store = VectorStore.builder().analyzer("stopping", stopping).open(folder)) {
      store.upsert(Entry.of("a", ROWS[0]).withText("the ferry"));
      assertThat(ids(store, Search.keywords("ferry", 5))).containsExactly("a");
      assertThat(ids(store, Search.keywords("the", 5))).isEmpty();
    }
    try (VectorStore store = VectorStore.open(folder)) {
      Entry another = Entry.of("b", ROWS[1]).withText("the bus");
      assertThat(store.info().analyzer()).contains("stopping");
      assertThatIllegalStateException()
          .isThrownBy(() -> store.search(Search.keywords("ferry", 5)))
          .withMessageContainingAll("'stopping'", "'jlann'");
      assertThatIllegalStateException().isThrownBy(() -> store.upsert(another));
      assertThatIllegalStateException().isThrownBy(() -> store.load(() -> another));
      store.upsert("no text", ROWS[2]);

      store.indexTexts();
      store.upsert(another);
      assertThat(ids(store, Search.keywords("the", 5))).containsExactlyInAnyOrder("a", "b");
      assertThat(store.size()).isEqualTo(3);
    }
  }

  @Test
  void anAnalyserThatFailsOrMakesAnImmenseTermCostsNothing() throws IOException {
    Analyzer brittle =
        new Analyzer() {
          @Override
          protected TokenStreamComponents createComponents(String field) {
            return new TokenStreamComponents(new WholeText());
          }
        };
    try (VectorStore store = VectorStore.builder().analyzer("brittle", brittle).open(folder)) {
      store.upsert(Entry.of("immense", ROWS[0]).withText("x".repeat(40_000)));
      store.upsert(Entry.of("fine", ROWS[0]).withText("A b"));
      List<Entry> batch =
          List.of(Entry.of("a", ROWS[0]).withText("a"), Entry.of("b", ROWS[1]).withText("fail"));
      assertThatIllegalArgumentException().isThrownBy(() -> store.upsertAll(batch));
      assertThat(Data.contents(store)).containsOnlyKeys("immense", "fine");
      assertThat(ids(store, Search.keywords("A b", 5))).containsExactly("fine");
    }
  }

  private static final class WholeText extends Tokenizer {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);

    @Override
    public boolean incrementToken() throws IOException {
      clearAttributes();
      StringWriter whole = new StringWriter();
      input.transferTo(whole);
      String text = whole.toString();
      if (text.equals("fail")) {
        throw new IllegalArgumentException("cannot analyse this");
      }
      term.append(text);
      return !text.isEmpty();
    }
  }

  @Test
  void badRequestsAreRefused() throws IOException {
    assertThatIllegalArgumentException().isThrownBy(() -> Search.keywords("a", 0));
    for (double weight : new double[] {-0.1, 1.1, Double.NaN}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Search.hybrid(ROWS[0], "a", 1).withKeywordWeight(weight));
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> Search.nearest(ROWS[0], 1).withKeywordWeight(0.5));
    try (VectorStore store = filled()) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> store.search(Search.hybrid(new float[3], "w1", 1).withKeywordWeight(1)));
    }
  }
}
