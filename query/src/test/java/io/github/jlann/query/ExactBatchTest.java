package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.candidates.ExactScan;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Reranker;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.BestRows;
import io.github.jlann.query.internal.state.Excluded;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.Meter;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.query.internal.state.StopCondition;
import io.github.jlann.testing.Sweeps;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** An exact batch gives each query the bits and the counts that it gets alone. */
class ExactBatchTest {
  private static final int ROWS = 300;

  @Property(tries = 40, seed = "5", edgeCases = EdgeCasesMode.NONE)
  void inSeveralLeavesWithFiltersAndARadius(
      @ForAll long seed,
      @ForAll AwkwardRows kind,
      @ForAll Metric metric,
      @ForAll Rounding rounding,
      @ForAll @IntRange(min = 1, max = 140) int dimension,
      @ForAll @IntRange(min = 1, max = 20) int k) {
    Random random = new Random(seed);
    float[][] rows = kind.rows(random, ROWS, dimension);
    CalibratedSegment segment = segment(rows, metric, rounding);
    List<Leaf> leaves = List.of(segment.leaf(), segment.leaf(share(random, 0.7), ROWS));
    Queries queries =
        new Queries(
            Sweeps.usualOrLong(22, 35),
            i ->
                new QueryVector(rows[i], Excluded.around(i, 1).and(new int[] {9 * i}), null, null));
    Request nearest = Request.nearest(k, Goal.EXACT);
    double edge = Driver.search(nearest, queries.get(0), leaves).lastScore();
    Request within = Request.nearest(Integer.MAX_VALUE, Goal.EXACT).withMaxScore(edge);

    for (Request request : List.of(nearest, within)) {
      Hits[] found = Driver.searchAll(request, queries, leaves, new Workers(1 + k % 2));
      for (int i = 0; i < found.length; i++) {
        assertSame(found[i], Driver.search(request, queries.get(i), leaves));
      }
    }
  }

  @Property(tries = 20, seed = "6")
  void withAFilterForEachQuery(@ForAll long seed, @ForAll Metric metric) {
    Random random = new Random(seed);
    float[][] rows = AwkwardRows.PLAIN.rows(random, ROWS, 20);
    CalibratedSegment segment = segment(rows, metric, Rounding.LOSSLESS);
    RowSet common = share(random, 0.6);
    List<LeafQuery> queries = new ArrayList<>();
    for (int i = 0; i < 45; i++) {
      RowSet admitted = i % 3 == 0 ? common : share(random, random.nextDouble());
      queries.add(query(rows[i], admitted, StopCondition.NEVER));
    }

    scan(segment.segment(), queries);

    for (LeafQuery query : queries) {
      List<Leaf> leaf = List.of(segment.leaf(query.rows(), 0));
      assertSame(
          query.best().toHits(0, query.meter().toStats(false, false)),
          Driver.search(Request.nearest(5, Goal.EXACT), query.vector(), leaf));
    }
  }

  @Example
  void aStoppedQueryLeavesTheOthersToGoOn() {
    float[][] rows = AwkwardRows.PLAIN.rows(new Random(1), ROWS, 20);
    RowSet all = RowSet.all(ROWS);
    List<LeafQuery> queries =
        IntStream.range(0, 20)
            .mapToObj(i -> query(rows[i], all, compared -> i % 2 == 0 && compared >= 50))
            .toList();

    scan(segment(rows, Metric.EUCLIDEAN, Rounding.LOSSLESS).segment(), queries);

    for (int i = 0; i < queries.size(); i += 2) {
      assertThat(queries.get(i).meter().rows()).isBetween(50L, 100L);
      assertThat(queries.get(i).best().rows()).contains(i);
      assertThat(queries.get(i + 1).meter().rows()).isEqualTo(ROWS);
    }
  }

  private static void assertSame(Hits found, Hits alone) {
    assertThat(found.docs()).isEqualTo(alone.docs());
    assertThat(found.scores()).isEqualTo(alone.scores());
    assertThat(found.stats()).isEqualTo(alone.stats());
  }

  private static LeafQuery query(float[] values, RowSet rows, StopCondition stop) {
    BestRows best = new BestRows(5, Double.POSITIVE_INFINITY);
    return new LeafQuery(
        new QueryVector(values), rows, 0, rows.size() < ROWS, best, new Meter(stop));
  }

  private static void scan(Segment segment, List<LeafQuery> queries) {
    ReadAhead readAhead = new ReadAhead(segment.pager());
    new ExactScan(segment, new Reranker(segment, readAhead), readAhead).searchAll(queries);
  }

  private static RowSet share(Random random, double share) {
    return RowSet.of(IntStream.range(0, ROWS).filter(row -> random.nextDouble() < share).toArray());
  }

  static CalibratedSegment segment(float[][] rows, Metric metric, Rounding rounding) {
    return CalibratedSegment.uncoded(
        CheckedRows.copyOf(rows, metric.geometry, rounding, new Workers(1), NativeMemory::allocate)
            .rows(),
        VectorIndex.builder().toOptions(metric.geometry));
  }
}
