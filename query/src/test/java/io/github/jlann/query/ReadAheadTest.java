package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.Pager;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.MemoryRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.CalibratedSegment;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAheadTest {
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(64, 64, 2);
  private static final VectorIndex INDEX =
      VectorIndex.builder()
          .layout(Layout.GRAPH)
          .sketchDimension(64)
          .build(TestData.CLUSTERED.rows(8000, 64, 1));

  private record Request(MemorySegment region, long at, long bytes) {}

  private final List<Request> requests = new ArrayList<>();

  /** The same index on a disk that lacks some regions, however often they are asked for. */
  private VectorIndex paged(Predicate<MemorySegment> isMissing) {
    Segment segment = INDEX.data.segment();
    Pager pager =
        (region, at, bytes) -> {
          requests.add(new Request(region, at, region.asSlice(at, bytes).byteSize()));
          return isMissing.test(region);
        };
    return new VectorIndex(
        new CalibratedSegment(
            new Segment(segment.geometry(), segment.raw(), segment.sketched(), pager),
            INDEX.data.options(),
            INDEX.data.calibration()),
        new Workers(1));
  }

  private static MemoryRows rows() {
    return (MemoryRows) INDEX.data.segment().raw();
  }

  @ParameterizedTest
  @ValueSource(strings = {"effort 2", "effort 60", "miss probability 0.01", "exact"})
  void asksForEveryRowThatItReturnsAndChangesNoAnswer(String text) {
    Accuracy accuracy = Accuracy.parse(text);
    VectorIndex cold = paged(any -> true);
    for (float[] query : Arrays.copyOf(QUERIES, 20)) {
      requests.clear();
      Neighbors near = cold.search(query, 10, accuracy);
      assertThat(near).usingRecursiveComparison().isEqualTo(INDEX.search(query, 10, accuracy));
      for (int row : near.rows()) {
        assertThat(requests)
            .anyMatch(
                request ->
                    request.region().equals(rows().memory())
                        && request.at() <= rows().at(row)
                        && rows().at(row + 1) <= request.at() + request.bytes());
      }
    }
  }

  @Test
  void stopsAskingOnceNothingIsMissing() {
    VectorIndex warm = paged(any -> false);
    warm.search(QUERIES[0], 10, Accuracy.effort(2));
    assertThat(requests).isNotEmpty();
    requests.clear();
    warm.search(QUERIES[1], 10, Accuracy.effort(2));
    assertThat(requests).isEmpty();
  }

  @Test
  void auditsFewQueriesWhileCodesComeFromDiskButNotWhileOnlyRowsDo() {
    VectorIndex coldCodes = paged(any -> true);
    VectorIndex coldRows = paged(rows().memory()::equals);
    for (float[] query : QUERIES) {
      coldCodes.search(query, 10);
      coldRows.search(query, 10);
    }
    assertThat(coldCodes.audits().getFirst().auditedQueries()).isBetween(1L, 10L);
    assertThat(coldRows.audits().getFirst().auditedQueries()).isEqualTo(64);
  }
}
