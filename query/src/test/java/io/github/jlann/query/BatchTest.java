package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A batch shares its reading, and still gives each query what it would get alone. */
class BatchTest {
  private static final Accuracy RECALL = Accuracy.recall(0.95).unaudited();

  private static void assertAsAlone(
      VectorIndex index, float[][] queries, int k, Accuracy accuracy, List<RowFilter> filters) {
    Neighbors[] answers = index.searchAll(queries, k, accuracy, filters);
    for (int i = 0; i < queries.length; i++) {
      Neighbors alone = index.search(queries[i], k, accuracy, filters.get(i));
      assertThat(answers[i].rows()).isEqualTo(alone.rows());
      assertThat(answers[i].distances()).isEqualTo(alone.distances());
      assertThat(answers[i].codesScanned()).isEqualTo(alone.codesScanned());
    }
  }

  @ParameterizedTest
  @EnumSource
  void underAnyFiltersAndAtAnyAccuracy(Metric metric) {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, metric);
    VectorIndex index = corpus.index(metric == Metric.COSINE ? Layout.GRAPH : Layout.CELLS);
    float[][] queries = corpus.queries(140);
    List<RowFilter> filters = new ArrayList<>();
    for (int i = 0; i < queries.length; i++) {
      int step = 2 + i;
      filters.add(
          switch (i % 4) {
            case 0 -> RowFilter.all();
            case 1 -> RowFilter.allBut(corpus.nearest[i]);
            case 2 -> RowFilter.matching(index.size(), row -> row % step == 0);
            default -> RowFilter.matching(index.size(), row -> row % step != 0);
          });
    }
    for (Accuracy accuracy : List.of(RECALL, Accuracy.effort(60), Accuracy.missProbability(0.01))) {
      assertAsAlone(index, queries, 10, accuracy, filters);
    }
  }

  /** Their hits are too many for the list that a block shares. */
  @Test
  void amongManyCopies() {
    float[][] distinct = TestData.CLUSTERED.rows(3000, 16, seed(1));
    float[][] rows = new float[18_000][];
    Arrays.setAll(rows, i -> distinct[i < distinct.length ? i : i % 2]);
    Random random = new Random(seed(2));
    float[][] queries = new float[64][16];
    for (float[] query : queries) {
      for (int i = 0; i < query.length; i++) {
        query[i] = (distinct[0][i] + distinct[1][i]) / 2 + (float) (0.01 * random.nextGaussian());
      }
    }
    try (VectorIndex index = VectorIndex.builder().threads(1).build(rows)) {
      assertAsAlone(
          index,
          queries,
          200,
          Accuracy.effort(100),
          Collections.nCopies(queries.length, RowFilter.all()));
    }
  }

  @Test
  @Statistical
  void leavingOutTheNearestRowsKeepsTheRecall() {
    Corpus corpus = Corpus.of(TestData.CLUSTERED, Metric.EUCLIDEAN);
    float[][] queries = corpus.queries(300);
    int[][] nearest = corpus.truth.nearest(queries, 60);
    List<RowFilter> unseen =
        Arrays.stream(nearest).map(rows -> RowFilter.allBut(Arrays.copyOf(rows, 50))).toList();
    Neighbors[] answers = corpus.index(Layout.CELLS).searchAll(queries, 10, RECALL, unseen);
    Sample recalls = new Sample();
    for (int i = 0; i < queries.length; i++) {
      assertThat(answers[i].rows()).hasSize(10).doesNotContain(Arrays.copyOf(nearest[i], 50));
      recalls.addRecall(
          Arrays.stream(nearest[i], 50, 60).boxed().toList(),
          Arrays.stream(answers[i].rows()).boxed().toList());
    }
    assertThat(recalls).reaches(0.95);
  }

  @Test
  void allButIgnoresRepeatsAndUnknownRowsAndFiltersMustMatchTheQueries() {
    float[][] rows = {{0}, {1}, {2}, {3}};
    try (VectorIndex index = VectorIndex.builder().build(rows)) {
      assertThat(
              index
                  .search(
                      rows[0],
                      9,
                      Accuracy.DEFAULT,
                      RowFilter.allBut(2, -1, 0, 2, 4, Integer.MAX_VALUE))
                  .rows())
          .containsExactly(1, 3);
      List<RowFilter> two = List.of(RowFilter.allBut(0, 1, 2, 3), RowFilter.allBut());
      Neighbors[] answers = index.searchAll(Arrays.copyOf(rows, 2), 1, Accuracy.DEFAULT, two);
      assertThat(answers[0].rows()).isEmpty();
      assertThat(answers[1].rows()).containsExactly(1);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> index.searchAll(rows, 1, Accuracy.DEFAULT, two))
          .withMessage("there are 4 queries, but 2 filters");
    }
  }
}
