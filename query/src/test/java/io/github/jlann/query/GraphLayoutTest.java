package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.Storage;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.Plan;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GraphLayoutTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(20_000, 100, 1);
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(300, 100, 2);
  private static final VectorIndex INDEX = graph().build(ROWS);
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);

  private static VectorIndexBuilder graph() {
    return VectorIndex.builder().layout(Layout.GRAPH);
  }

  /** Walks whatever the calibration prefers. A walk that gives up leaves its mark in the cells. */
  private static Neighbors[] walk(VectorIndex index, float[][] queries, double effort) {
    Plan plan = new Plan.Walk(effort, 10, new Plan.Nearby(1000));
    try {
      return Arrays.stream(queries)
          .map(query -> new Neighbors(index.data.nearest(query, 10, plan, RowSet.ALL)))
          .toArray(Neighbors[]::new);
    } finally {
      Reference.reachabilityFence(index);
    }
  }

  private static double mean(Neighbors[] answers, ToLongFunction<Neighbors> cost) {
    return Arrays.stream(answers).mapToLong(cost).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "CLUSTERED,EUCLIDEAN,37,0",
    "CLUSTERED,COSINE,200,0",
    "CLUSTERED,DOT,70,0",
    "CLUSTERED,EUCLIDEAN,600,128",
    "CLUSTERED,EUCLIDEAN,2,0"
  })
  void aWalkAloneFindsTheNeighbours(TestData data, Metric metric, int dimension, int width) {
    float[][] rows = data.rows(8000, dimension, 1);
    float[][] queries = data.rows(100, dimension, 2);
    VectorIndexBuilder builder = graph().metric(metric);
    VectorIndex index = (width == 0 ? builder : builder.sketchDimension(width)).build(rows);
    assertThat(index.info().layout()).isEqualTo(Layout.GRAPH);
    BruteForce truth = new BruteForce(rows, metric);
    Neighbors[] answers = walk(index, queries, 80);
    assertThat(truth.recall(queries, truth.nearest(queries, 10), 10, answers))
        .isGreaterThan(metric == Metric.DOT ? 0.9 : 0.97);
    if (dimension > 2) {
      assertThat(mean(answers, Neighbors::cellsVisited)).isLessThan(8);
      assertThat(mean(answers, Neighbors::rowsReranked)).isLessThan(40);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INT8", "FLOAT"})
  void anyCodesGiveTheSeeds(Codes codes) {
    float[][] rows = Arrays.copyOf(ROWS, 6000);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    Neighbors[] answers = walk(graph().codes(codes).sketchDimension(75).build(rows), QUERIES, 40);
    assertThat(truth.recall(QUERIES, truth.nearest(QUERIES, 10), 10, answers)).isGreaterThan(0.95);
  }

  @Test
  void distancesTooSmallForTheNodesGoToTheCells() {
    float[][] rows = TestData.CLUSTERED.rows(6100, 40, 1);
    for (int i = 0; i < rows.length; i++) {
      rows[i][i % 3] += 3e4f * (1 + i % 3);
    }
    float[][] base = Arrays.copyOf(rows, 6000);
    float[][] queries = Arrays.copyOfRange(rows, 6000, 6100);
    for (Metric metric : List.of(Metric.EUCLIDEAN, Metric.DOT)) {
      BruteForce truth = new BruteForce(base, metric);
      Neighbors[] answers = walk(graph().metric(metric).build(base), queries, 1);
      assertThat(truth.recall(queries, truth.nearest(queries, 10), 10, answers))
          .as("%s", metric)
          .isGreaterThan(0.97);
    }
  }

  @Test
  void copiesDoNotTrapASearch() {
    float[][] rows = new float[12_000][];
    Arrays.setAll(rows, i -> ROWS[i < 9000 ? i % 60 : i]);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    Neighbors[] answers = graph().build(rows).searchAll(QUERIES, 10, Accuracy.DEFAULT.unaudited());
    assertThat(truth.recall(QUERIES, truth.nearest(QUERIES, 10), 10, answers)).isGreaterThan(0.93);
  }

  @ParameterizedTest
  @CsvSource({"1,0", "10,0", "100,0", "10,20", "10,2"})
  void aRecallHoldsUnderLooseFilters(int k, int rejectOneIn) {
    IntPredicate passes = row -> rejectOneIn == 0 || row % rejectOneIn != 0;
    int[][] nearest =
        Arrays.stream(QUERIES).map(query -> TRUTH.nearest(query, k, passes)).toArray(int[][]::new);
    Neighbors[] answers =
        INDEX.searchAll(
            QUERIES, k, Accuracy.recall(0.97).unaudited(), RowFilter.matching(ROWS.length, passes));
    assertThat(answers)
        .allMatch(near -> near.size() == k && Arrays.stream(near.rows()).allMatch(passes));
    assertThat(TRUTH.recall(QUERIES, nearest, k, answers)).isGreaterThan(0.95);
  }

  @Test
  void aWalkThatMeetsOnlyRejectedRowsGivesWayToTheCells() {
    int[] all = TRUTH.nearest(QUERIES[0], ROWS.length);
    BitSet far = new BitSet();
    Arrays.stream(all, 5000, all.length).forEach(far::set);
    Plan plan = new Plan.Walk(4, 13, new Plan.Nearby(1000));
    assertThat(Arrays.stream(INDEX.data.nearest(QUERIES[0], 10, plan, RowSet.of(far)).rows()))
        .hasSize(10)
        .allMatch(far::get);
  }

  @Test
  void eachSearchTakesTheCheaperWay() {
    Random random = new Random(1);
    float[][] rows = new float[30_000][128];
    float[][] axes = TestData.HEAVY_TAILED.rows(16, 128, 1);
    for (float[] row : rows) {
      for (float[] axis : axes) {
        double along = random.nextGaussian() / Frame.length(axis);
        for (int i = 0; i < row.length; i++) {
          row[i] += (float) (along * axis[i]);
        }
      }
    }
    CalibratedSegment segment = graph().build(rows).data;
    assertThat(segment.resolve(new Plan.Recall(0.95), 10, RowSet.ALL))
        .isInstanceOf(Plan.Walk.class);
    Plan.Walk walk = (Plan.Walk) segment.resolve(new Plan.Recall(0.95), 10, RowSet.ALL);
    assertThat(segment.resolve(walk.inCells(), 10, RowSet.ALL)).isInstanceOf(Plan.Walk.class);
    assertThat(segment.resolve(new Plan.Nearby(1500), 10, RowSet.ALL))
        .isInstanceOf(Plan.Nearby.class);
    assertThat(segment.resolve(new Plan.Recall(0.95), 1000, RowSet.ALL))
        .isInstanceOf(Plan.Nearby.class);
    assertThat(segment.resolve(new Plan.Bounded(0.01), 10, RowSet.ALL))
        .isInstanceOf(Plan.Bounded.class);
  }

  @Test
  void theGraphDependsNeitherOnThreadsNorOnWindows() {
    Storage smallWindows =
        new Storage() {
          @Override
          public MemorySegment allocate(long bytes) {
            return NativeMemory.allocate(bytes);
          }

          @Override
          public int windowBytes() {
            return 100_000;
          }

          @Override
          public Storage temporary(Allocator scratch) {
            return this;
          }
        };
    Workers workers = new Workers(3);
    CheckedRows rows = CheckedRows.inPlace(INDEX.data.segment().raw(), Geometry.EUCLIDEAN, workers);
    Segment other =
        new SegmentBuilder(INDEX.data.options(), workers, smallWindows, unused -> {}).build(rows);
    assertThat(
            other
                .sketched()
                .graph()
                .heads()
                .memory()
                .mismatch(INDEX.data.segment().sketched().graph().heads().memory()))
        .isEqualTo(-1);
  }

  @Test
  void nearlyEveryNodeHasAnEdgeToItsNearestRow() {
    Graph graph = INDEX.data.segment().sketched().graph();
    long linked =
        IntStream.range(0, 200)
            .map(i -> 100 * i)
            .filter(
                node -> {
                  int nearest = TRUTH.nearest(ROWS[graph.heads().row(node)], 2)[1];
                  return IntStream.range(0, graph.degree())
                      .anyMatch(edge -> graph.heads().row(graph.neighbour(node, edge)) == nearest);
                })
            .count();
    assertThat(linked).isGreaterThan(190);
  }

  @Test
  void aSmallSegmentKeepsTheSketchThatSuitsItsCells() {
    assertThat(INDEX.info().sketchDimension())
        .isGreaterThan(INDEX.dimension())
        .isEqualTo(VectorIndex.builder().build(ROWS).info().sketchDimension());
  }

  @Test
  void setsThatCannotGainGetNoGraph() {
    float[][] rows = Arrays.copyOf(ROWS, 6000);
    assertThat(graph().build(Arrays.copyOf(ROWS, 4000)).info().layout()).isEqualTo(Layout.CELLS);
    assertThat(graph().metric(Metric.MANHATTAN).build(rows).info().layout())
        .isEqualTo(Layout.CELLS);
    assertThat(VectorIndex.builder().build(rows).info().layout()).isEqualTo(Layout.CELLS);
  }

  @Test
  void aWalkAllocatesOnlyItsResult() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Plan plan = new Plan.Walk(10, 10, new Plan.Nearby(10));
    long least = Long.MAX_VALUE;
    // The Vector API allocates until its kernels are compiled.
    for (int pass = 0; pass < 3000 && least > 200L * QUERIES.length; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (float[] query : QUERIES) {
        INDEX.data.nearest(query, 10, plan, RowSet.ALL);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isLessThanOrEqualTo(200L * QUERIES.length);
  }
}
