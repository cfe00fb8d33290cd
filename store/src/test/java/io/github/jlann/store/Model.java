package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;

/** What a store holds: its entries, and the size of the sample that it is calibrated on. */
record Model(Map<String, Entry> entries, int queries) {
  static final int K = 10;

  private record Near(Entry entry, double distance) {}

  static Model of(VectorStore store) throws IOException {
    Map<String, Entry> entries = new HashMap<>();
    store.forEach(Filter.all(), entry -> entries.put(entry.id(), entry));
    assertThat(store.size()).isEqualTo(entries.size());
    return new Model(entries, store.info().calibrationQueries());
  }

  static int nOf(Entry entry) {
    return (Integer) entry.metadata().get("n");
  }

  /** Compares look-ups and searches, and returns how many true neighbours a usual search found. */
  long checkSearches(VectorStore store, String id, float[] query) throws IOException {
    assertThat(store.size()).isEqualTo(entries.size());
    assertThat(store.get(id).orElse(null)).isEqualTo(entries.get(id));
    assertThat(store.count(Filter.lessThan("n", 15)))
        .isEqualTo(entries.values().stream().filter(entry -> nOf(entry) < 15).count());
    List<Entry> ranking = nearest(query, 100);
    List<Entry> nearest = ranking.subList(0, K);
    assertThat(distances(store.search(query, K, Accuracy.exact())))
        .containsExactly(distances(query, nearest), within(1e-4));
    Search groups = Search.nearest(query, 4).withGroupBy("n").withAccuracy(Accuracy.exact());
    assertThat(distances(store.search(groups)))
        .containsExactly(
            distances(query, GroupSearchTest.firstOfEach(ranking, e -> List.of(nOf(e)), 4)),
            within(1e-4));

    List<Hit> hits = store.search(query, K);
    assertThat(hits)
        .extracting(Hit::id)
        .hasSize(K)
        .doesNotHaveDuplicates()
        .allMatch(entries::containsKey);
    assertThat(distances(hits))
        .containsExactly(
            distances(query, hits.stream().map(hit -> entries.get(hit.id())).toList()),
            within(1e-4));
    return hits.stream().filter(hit -> nearest.contains(entries.get(hit.id()))).count();
  }

  private List<Entry> nearest(float[] query, int count) {
    Comparator<Near> nearestFirst = Comparator.comparingDouble(Near::distance);
    PriorityQueue<Near> best = new PriorityQueue<>(nearestFirst.reversed());
    for (Entry entry : entries.values()) {
      double distance = distance(query, entry);
      if (best.size() < count || distance < best.element().distance()) {
        best.add(new Near(entry, distance));
        if (best.size() > count) {
          best.remove();
        }
      }
    }
    return best.stream().sorted(nearestFirst).map(Near::entry).toList();
  }

  private static double distance(float[] query, Entry entry) {
    return Data.distance(Metric.EUCLIDEAN, query, entry.vector());
  }

  private static double[] distances(float[] query, List<Entry> entries) {
    return entries.stream().mapToDouble(entry -> distance(query, entry)).toArray();
  }

  private static double[] distances(List<Hit> hits) {
    return hits.stream().mapToDouble(Hit::distance).toArray();
  }

  /** Scores depend on deleted entries too, so only what is found is compared. */
  void checkKeywords(VectorStore store, String words) throws IOException {
    Set<String> truth = Bm25.scores(entries.values(), words).keySet();
    List<Hit> hits = store.search(Search.keywords(words, entries.size()));
    assertThat(hits).hasSameSizeAs(truth);
    assertThat(hits.stream().map(Hit::id).collect(Collectors.toSet())).isEqualTo(truth);
  }
}
