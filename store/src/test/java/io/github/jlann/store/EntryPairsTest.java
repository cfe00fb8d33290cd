package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Metric;
import io.github.jlann.testing.Distances;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntryPairsTest {
  @TempDir Path folder;

  @Test
  void pairsCrossSegmentsAndRecentWritesButSkipWhatIsDeletedOrFiltered() throws IOException {
    Random random = new Random(1);
    Map<String, float[]> passing = new TreeMap<>();
    try (VectorStore store = VectorStore.open(folder)) {
      for (int write = 1; write <= 500; write++) {
        String id = "e" + random.nextInt(300);
        float[] vector = {random.nextInt(20), random.nextInt(20)};
        passing.remove(id);
        if (write % 7 == 0) {
          store.delete(id);
        } else {
          store.upsert(Entry.of(id, vector).withMetadata(Map.of("kept", write % 5 > 0)));
          if (write % 5 > 0) {
            passing.put(id, vector);
          }
        }
        if (write % 140 == 0) {
          store.commit();
        }
      }
      List<String> expected = new ArrayList<>();
      passing.forEach(
          (a, first) ->
              passing.forEach(
                  (b, second) -> {
                    double square = Distances.squared(first, second);
                    if (a.compareTo(b) < 0 && square <= 1) {
                      expected.add(a + " " + b + " " + (float) square);
                    }
                  }));
      EntryPairs pairs = store.pairs(1).withFilter(Filter.parse("kept = true"));
      List<String> found = new ArrayList<>();
      Map<String, String> clusters = new HashMap<>();

      pairs.forEach(
          (a, b, distance) ->
              found.add((a.compareTo(b) < 0 ? a + " " + b : b + " " + a) + " " + distance));
      pairs.clusters((id, cluster) -> assertThat(clusters.put(id, cluster)).isNull());

      assertThat(found).hasSizeGreaterThan(100).containsExactlyInAnyOrderElementsOf(expected);
      assertThat(clusters)
          .containsOnlyKeys(
              expected.stream()
                  .flatMap(pair -> List.of(pair.split(" ")).subList(0, 2).stream())
                  .toList());
      pairs.forEach((a, b, distance) -> assertThat(clusters.get(a)).isEqualTo(clusters.get(b)));
    }
  }

  @Test
  void anActionMayDeleteTheCopiesThatItIsGiven() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      for (int entry = 0; entry < 30; entry++) {
        store.upsert("e" + entry, new float[] {entry % 3, entry / 1000f});
        if (entry == 15) {
          store.commit();
        }
      }

      store.pairs(0.1).clusters((id, cluster) -> deleteCopy(store, id, cluster));

      List<Float> kept = new ArrayList<>();
      store.forEach(Filter.all(), entry -> kept.add(entry.vector()[0]));
      assertThat(kept).containsExactlyInAnyOrder(0f, 1f, 2f);
    }
  }

  /** The commit drops the segments that the search is still reading. */
  private static void deleteCopy(VectorStore store, String id, String cluster) {
    try {
      if (!id.equals(cluster)) {
        store.delete(id);
      }
      if (id.equals("e20")) {
        store.compact();
        store.commit();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void twoStoresAreJoined() throws IOException {
    try (VectorStore one = VectorStore.open(folder.resolve("one"));
        VectorStore other = VectorStore.open(folder.resolve("other"));
        VectorStore cosine =
            VectorStore.builder().metric(Metric.COSINE).open(folder.resolve("c"))) {
      List<String> found = new ArrayList<>();
      EntryPairs.Action collect = (a, b, distance) -> found.add(a + b + distance);
      one.upsert("a", new float[] {0});
      one.upsert("b", new float[] {0});
      one.upsert("c", new float[] {9});
      one.pairs(1).forEachAcross(other, collect);
      other.pairs(1).forEachAcross(one, collect);
      assertThat(found).isEmpty();
      other.upsert("x", new float[] {0});
      other.upsert("y", new float[] {1});
      other.upsert("z", new float[] {2});

      one.pairs(1).forEachAcross(other, collect);
      assertThat(found).containsExactlyInAnyOrder("ax0.0", "bx0.0", "ay1.0", "by1.0");
      found.clear();
      one.pairs(1).clustersWith(other, (id, cluster) -> found.add(id + cluster));
      assertThat(found).containsExactly("aa", "ba", "xa", "ya", "za");

      RuntimeException own = new IndexOutOfBoundsException();
      EntryPairs.Action failing =
          (a, b, distance) -> {
            throw own;
          };
      assertThatThrownBy(() -> one.pairs(1).forEachAcross(other, failing)).isSameAs(own);
      assertThatThrownBy(() -> one.pairs(1).forEachAcross(cosine, collect))
          .hasMessage("the stores have different metrics: euclidean and cosine");
    }
  }
}
