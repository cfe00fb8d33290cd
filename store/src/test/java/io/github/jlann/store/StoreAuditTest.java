package io.github.jlann.store;

import static io.github.jlann.store.UnlikeQueries.K;
import static io.github.jlann.store.UnlikeQueries.QUERIES;
import static io.github.jlann.store.UnlikeQueries.ROWS;
import static io.github.jlann.store.UnlikeQueries.recalls;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Statistical
class StoreAuditTest {
  private static final int SMALL_SEGMENT = 200;

  @TempDir Path folder;

  private VectorStore open(int segments) throws IOException {
    VectorStore store = UnlikeQueries.builder().open(folder);
    int end = ROWS.length - SMALL_SEGMENT * (segments - 1);
    store.load(Data.source(ROWS, 0, end));
    for (int first = end; first < ROWS.length; first += SMALL_SEGMENT) {
      store.load(Data.source(ROWS, first, first + SMALL_SEGMENT));
    }
    store.commit();
    return store;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void unlikeQueriesGetTheirRecallAloneAndInBatches(int segments) throws IOException {
    try (VectorStore store = open(segments);
        VectorStore reader = VectorStore.builder().threads(2).openReadOnly(folder)) {
      Sample unaudited = UnlikeQueries.unauditedRecalls(store, any -> true);
      assertThat(unaudited).fallsShortOf(0.95);
      List<List<Hit>> answers = new ArrayList<>();
      for (float[] query : QUERIES) {
        answers.add(store.search(query, K));
      }
      assertThat(recalls(answers, any -> true)).reaches(0.95);
      assertThat(recalls(reader.searchAll(QUERIES, K), any -> true)).reaches(0.95);

      AuditReport report = store.audits().getFirst();
      assertThat(report.queries()).isEqualTo(QUERIES.length);
      assertThat(report.effortFactor()).isGreaterThan(1);
      assertThat(report.unauditedRecall()).isCloseTo(unaudited.mean(), within(0.04));
    }
  }

  @Test
  void oneAuditServesSnapshotsAndOutlivesSegments() throws IOException {
    try (VectorStore store = open(2);
        VectorStore reader = VectorStore.openReadOnly(folder);
        VectorStore snapshot = store.snapshot()) {
      snapshot.searchAll(QUERIES, K);
      reader.searchAll(QUERIES, K);
      store.delete("0");
      store.compact();
      reader.refresh();
      for (VectorStore each : List.of(store, reader)) {
        each.search(QUERIES[0], K);
        assertThat(each.audits()).hasSize(1);
        assertThat(each.audits().getFirst().queries()).isEqualTo(QUERIES.length + 1);
        assertThat(each.audits().getFirst().effortFactor()).isGreaterThan(1);
      }

      store.calibrateOn(UnlikeQueries.SAMPLE);
      assertThat(store.audits()).isEmpty();
    }
  }

  @Test
  void onlyARecallForTheNearestIsAuditedAndDeletesAreNoFilter() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.searchAll(QUERIES, K, UnlikeQueries.UNAUDITED)).containsOnly(List.of());
      store.load(Data.source(ROWS, 0, 100));
      store.deleteMatching(Filter.lessThan("n", 60));
      store.search(QUERIES[0], K, Accuracy.effort(1));
      store.searchWithin(QUERIES[0], 5, Accuracy.DEFAULT);
      store.graph(K, Accuracy.DEFAULT, (id, hits) -> {});
      assertThat(store.audits()).isEmpty();

      store.search(QUERIES[0], K, Accuracy.DEFAULT, Filter.exists("n"));
      store.search(QUERIES[0], K, Accuracy.DEFAULT, Filter.atLeast("n", 70));
      assertThat(store.audits()).extracting(AuditReport::filtered).containsExactly(false, true);
    }
  }
}
