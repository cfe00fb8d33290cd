package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SeveralLeavesTest {
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(50, 128, 9);
  private static final Request REQUEST = Request.nearest(10, Accuracy.DEFAULT.goal);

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

  private static SearchStats statsOf(float[] query, List<CalibratedSegment> segments) {
    List<Leaf> leaves =
        IntStream.range(0, segments.size())
            .mapToObj(i -> segments.get(i).leaf(RowSet.all(2500), 2500 * i))
            .toList();
    return Driver.search(REQUEST, new QueryVector(query), leaves).stats();
  }

  @Test
  void aFurtherSegmentAddsToTheCostButNotToTheWorkThatTheAuditWatches() {
    CalibratedSegment first = counting(1);
    long alone = statsOf(QUERIES[0], List.of(first)).codesScanned();
    SearchStats both = statsOf(QUERIES[0], List.of(first, counting(2)));
    assertThat(both.leadingCodes()).isPositive().isEqualTo(alone).isLessThan(both.codesScanned());
  }

  @Test
  void segmentsShareTheTransformAndTheThreshold() {
    List<CalibratedSegment> segments = IntStream.range(0, 4).mapToObj(this::counting).toList();
    System.gc();
    long comparedTogether = 0;
    for (float[] query : QUERIES) {
      comparedTogether += statsOf(query, segments).rowsReranked();
    }
    // Each segment transforms its own origin once.
    assertThat(transformed).isEqualTo(QUERIES.length + segments.size());

    long comparedApart = 0;
    for (float[] query : QUERIES) {
      for (CalibratedSegment segment : segments) {
        comparedApart += statsOf(query, List.of(segment)).rowsReranked();
      }
    }
    assertThat(comparedTogether).isLessThan(comparedApart * 9 / 10);
  }
}
