package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.transform.LinearMap;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.SharedSearch;
import io.github.jlann.query.internal.rerank.Ranking;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SharedSearchTest {
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(50, 128, 9);
  private static final Plan PLAN = new Plan.Recall(0.95);

  /** The counting segments borrow their memory, which is freed once its index is unreachable. */
  private final List<VectorIndex> owners = new ArrayList<>();

  private int transformed;

  @AfterEach
  void closeTheOwners() {
    owners.forEach(VectorIndex::close);
  }

  private CalibratedSegment counting(int seed) {
    VectorIndex index =
        VectorIndex.builder().sketchDimension(64).build(TestData.CLUSTERED.rows(2500, 128, seed));
    owners.add(index);
    CalibratedSegment built = index.data;
    Segment.Sketched parts = built.segment().sketched();
    LinearMap map =
        new LinearMap() {
          @Override
          public int blockRows() {
            return 1;
          }

          @Override
          public Block newBlock(int maxRows) {
            Block block = parts.map().newBlock(maxRows);
            return new Block() {
              @Override
              public void load(int row, float[] x) {
                transformed++;
                block.load(row, x);
              }

              @Override
              public Matrix finish(int rows) {
                return block.finish(rows);
              }
            };
          }
        };
    Segment.Sketched counted =
        new Segment.Sketched(
            parts.frame(), parts.transform(), map, parts.cells(), parts.groups(), null);
    return new CalibratedSegment(
        new Segment(Geometry.EUCLIDEAN, built.segment().raw(), counted),
        built.options(),
        built.calibration());
  }

  @Test
  void aFurtherSegmentDoesNotChangeTheWorkThatTheAuditWatches() {
    CalibratedSegment first = counting(1);
    SharedSearch search = SharedSearch.nearest(QUERIES[0], 10, PLAN, 1);
    search.search(first, RowSet.ALL, Ranking.NO_ROW, 0, (unusedId, unusedDistance) -> {});
    search.search(counting(2), RowSet.ALL, Ranking.NO_ROW, 2500, (unusedId, unusedDistance) -> {});
    assertThat(search.finish(Geometry.EUCLIDEAN).codesScanned())
        .isPositive()
        .isEqualTo(first.nearest(QUERIES[0], 10, PLAN, RowSet.ALL).codesScanned());
  }

  @Test
  void segmentsShareTheTransformAndTheThreshold() {
    List<CalibratedSegment> segments = IntStream.range(0, 4).mapToObj(this::counting).toList();
    System.gc();
    long comparedTogether = 0;
    for (float[] query : QUERIES) {
      SharedSearch search = SharedSearch.nearest(query, 10, PLAN, segments.size());
      for (CalibratedSegment segment : segments) {
        comparedTogether +=
            search.search(segment, RowSet.ALL, Ranking.NO_ROW, 0, (unusedId, unusedDistance) -> {});
      }
    }
    // Each segment transforms its own origin once.
    assertThat(transformed).isEqualTo(QUERIES.length + segments.size());

    long comparedApart = 0;
    for (float[] query : QUERIES) {
      for (CalibratedSegment segment : segments) {
        comparedApart +=
            SharedSearch.nearest(query, 10, PLAN, 1)
                .search(segment, RowSet.ALL, Ranking.NO_ROW, 0, (unusedId, unusedDistance) -> {});
      }
    }
    assertThat(comparedTogether).isLessThan(comparedApart * 9 / 10);
  }
}
