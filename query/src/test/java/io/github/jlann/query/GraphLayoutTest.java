package io.github.jlann.query;

import static io.github.jlann.query.Walks.walk;
import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Statistical
@Tag("each-java")
class GraphLayoutTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(12_000, 100, seed(1));
  private static final float[][] QUERIES = TestData.CLUSTERED.rows(400, 100, seed(2));
  private static final VectorIndex INDEX = graph().build(ROWS);
  private static final BruteForce TRUTH = new BruteForce(ROWS, Metric.EUCLIDEAN);

  private static VectorIndexBuilder graph() {
    return VectorIndex.builder().layout(Layout.GRAPH);
  }

  @ParameterizedTest
  @CsvSource({
    "CLUSTERED,EUCLIDEAN,37,256",
    "CLUSTERED,COSINE,200,0",
    "CLUSTERED,DOT,70,0",
    "CLUSTERED,EUCLIDEAN,600,128",
    "CLUSTERED,EUCLIDEAN,2,32"
  })
  void aWalkAloneFindsTheNeighbours(TestData data, Metric metric, int dimension, int width) {
    float[][] rows = data.rows(5000, dimension, seed(1));
    float[][] queries = data.rows(300, dimension, seed(2));
    VectorIndexBuilder builder = graph().metric(metric);
    VectorIndex index = (width == 0 ? builder : builder.sketchDimension(width)).build(rows);
    BruteForce truth = new BruteForce(rows, metric);
    Neighbors[] answers = walk(index, queries, 80);
    assertThat(truth.recalls(queries, 10, answers)).reaches(metric == Metric.DOT ? 0.92 : 0.98);
    if (dimension > 2) {
      Walks.assertWalked(answers);
      assertThat(Costs.mean(answers, Neighbors::rowsReranked)).isLessThan(40);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"INT8", "FLOAT"})
  void anyCodesGiveTheSeeds(Codes codes) {
    float[][] rows = Arrays.copyOf(ROWS, 5000);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    Neighbors[] answers = walk(graph().codes(codes).sketchDimension(75).build(rows), QUERIES, 40);
    assertThat(truth.recalls(QUERIES, 10, answers)).reaches(0.96);
    Walks.assertWalked(answers);
  }

  @Test
  void distancesTooSmallForTheNodesGoToTheCells() {
    float[][] rows = TestData.CLUSTERED.rows(5500, 40, seed(1));
    for (int i = 0; i < rows.length; i++) {
      rows[i][i % 3] += 3e4f * (1 + i % 3);
    }
    float[][] base = Arrays.copyOf(rows, 5200);
    float[][] queries = Arrays.copyOfRange(rows, 5200, 5500);
    for (Metric metric : List.of(Metric.EUCLIDEAN, Metric.DOT)) {
      BruteForce truth = new BruteForce(base, metric);
      Neighbors[] answers = walk(graph().metric(metric).build(base), queries, 1);
      assertThat(truth.recalls(queries, 10, answers)).as("%s", metric).reaches(0.98);
    }
  }

  @Test
  void copiesDoNotTrapASearch() {
    float[][] rows = new float[8000][];
    Arrays.setAll(rows, i -> ROWS[i < 6000 ? i % 60 : i]);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    assertThat(truth.unauditedRecalls(graph().build(rows), QUERIES, 10)).reaches(0.95);
  }

  @ParameterizedTest
  @CsvSource({"1,0", "10,0", "100,0", "1,20", "10,20", "10,2"})
  void aRecallHoldsUnderLooseFilters(int k, int rejectOneIn) {
    IntPredicate passes = row -> rejectOneIn == 0 || row % rejectOneIn != 0;
    Corpus corpus = Corpus.of(TestData.SUBSPACE, Metric.EUCLIDEAN);
    float[][] queries = corpus.queries(k == 1 ? 1000 : 400);
    Neighbors[] answers =
        corpus
            .index(Layout.GRAPH)
            .searchAll(
                queries,
                k,
                Accuracy.recall(0.97).unaudited(),
                RowFilter.matching(corpus.rows.length, passes));
    assertThat(answers)
        .allMatch(near -> near.size() == k && Arrays.stream(near.rows()).allMatch(passes));
    assertThat(corpus.truth.recalls(queries, corpus.truth.nearest(queries, k, passes), k, answers))
        .reaches(0.97);
  }

  @Test
  void aWalkThatMeetsOnlyRejectedRowsGivesWayToTheCells() {
    int[] all = TRUTH.nearest(QUERIES[0], ROWS.length);
    BitSet far = new BitSet();
    Arrays.stream(all, 5000, all.length).forEach(far::set);
    Plan plan = new Plan.Walk(4, 13, new Plan.Cells(1000));
    assertThat(Arrays.stream(Plans.run(INDEX, QUERIES[0], 10, plan, RowFilter.of(far)).rows()))
        .hasSize(10)
        .allMatch(far::get);
  }

  @Test
  void eachSearchTakesTheCheaperWay() {
    VectorIndex index = graph().build(TestData.SUBSPACE.rows(20_000, 48, seed(1)));
    assertThat(Plans.of(index, 10, Accuracy.DEFAULT)).isInstanceOf(Plan.Walk.class);
    Plan.Walk walk = (Plan.Walk) Plans.of(index, 10, Accuracy.DEFAULT);
    int effort = (int) Math.ceil(((Plan.Cells) walk.fallback()).effort());
    assertThat(Plans.of(index, 10, Accuracy.effort(effort))).isInstanceOf(Plan.Walk.class);
    assertThat(Plans.of(index, 10, Accuracy.effort(1500))).isInstanceOf(Plan.Cells.class);
    assertThat(Plans.of(index, 1000, Accuracy.DEFAULT)).isInstanceOf(Plan.Cells.class);
    assertThat(Plans.of(index, 10, Accuracy.missProbability(0.01)))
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
    Sample linked = new Sample();
    for (int node = 0; node < ROWS.length; node += 15) {
      int from = node;
      int nearest = TRUTH.nearest(ROWS[graph.heads().row(node)], 2)[1];
      linked.add(
          IntStream.range(0, graph.degree())
                  .anyMatch(edge -> graph.heads().row(graph.neighbour(from, edge)) == nearest)
              ? 1
              : 0);
    }
    assertThat(linked).reaches(0.97);
  }

  @Test
  void copiesThatTieDoNotPushOutARowsNearestNeighbour() {
    Random random = new Random(seed(7));
    float[][] centres = TestData.CLUSTERED.rows(14, 32, seed(8));
    float[][] rows = new float[5600][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = centres[row % centres.length].clone();
      // Half are copies of a centre. The others lie around it in close pairs.
      for (int i = 0; row >= rows.length / 2 && i < 32; i++) {
        rows[row][i] =
            row >= 4200
                ? rows[row - 1400][i] + (float) (0.05 * random.nextGaussian())
                : rows[row][i] + (float) (0.3 * random.nextGaussian());
      }
    }
    try (VectorIndex index = VectorIndex.builder().layout(Layout.GRAPH).build(rows)) {
      Graph graph = index.data.segment().sketched().graph();
      Sample linked = new Sample();
      for (int node = 0; node < rows.length; node++) {
        int from = node;
        int twin = graph.heads().row(node) - 1400;
        if (twin >= rows.length / 2) {
          linked.add(
              IntStream.range(0, graph.degree())
                      .anyMatch(edge -> graph.heads().row(graph.neighbour(from, edge)) == twin)
                  ? 1
                  : 0);
        }
      }
      assertThat(linked).reaches(0.99);
    }
  }

  /** Between two measured efforts, the curve would promise the recall of all edges too early. */
  @Test
  void aWalkTakesAllEdgesFromJustAboveAMeasuredEffort() {
    double lastBrief =
        DoubleStream.iterate(0.5, Effort::isBriefWalk, effort -> 1.6 * effort).max().orElseThrow();
    assertThat(INDEX.data.calibration().walkCurves().getFirst().points())
        .extracting(point -> point.effort())
        .startsWith(0.5, 0.5 * 1.6);
    assertThat(Effort.isBriefWalk(1.01 * lastBrief)).isFalse();
  }

  @Test
  void edgesLeadToEveryNodeEvenAmongTheLeadingOnes() {
    Graph graph = INDEX.data.segment().sketched().graph();
    int[] inDegrees = new int[graph.heads().count()];
    for (int node = 0; node < inDegrees.length; node++) {
      for (int edge = 0; edge < graph.leadingEdges(); edge++) {
        inDegrees[graph.neighbour(node, edge)] += graph.neighbour(node, edge) == node ? 0 : 1;
      }
    }
    assertThat(Arrays.stream(inDegrees).min().orElseThrow()).isPositive();
    assertThat(Arrays.stream(inDegrees).filter(degree -> degree < 4).count())
        .isLessThan(inDegrees.length / 100);
  }

  @Test
  void aSmallSegmentKeepsTheSketchThatSuitsItsCells() {
    assertThat(INDEX.info().sketchDimension())
        .isGreaterThan(INDEX.dimension())
        .isEqualTo(VectorIndex.builder().build(ROWS).info().sketchDimension());
  }

  @Test
  void setsThatCannotGainGetNoGraph() {
    float[][] rows = Arrays.copyOf(ROWS, 5000);
    assertThat(graph().build(Arrays.copyOf(ROWS, 4999)).info().layout()).isEqualTo(Layout.CELLS);
    assertThat(graph().metric(Metric.MANHATTAN).build(rows).info().layout())
        .isEqualTo(Layout.CELLS);
    assertThat(Corpus.of(TestData.CLUSTERED, Metric.EUCLIDEAN).index(Layout.CELLS).info().layout())
        .isEqualTo(Layout.CELLS);
  }

  @Test
  void aWalkAllocatesOnlyItsStateAndResult() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Plan plan = new Plan.Walk(10, 10, new Plan.Cells(10));
    long least = Long.MAX_VALUE;
    // The Vector API allocates until its kernels are compiled.
    for (int pass = 0; pass < 3000 && least > 1200L * QUERIES.length; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (float[] query : QUERIES) {
        Plans.run(INDEX, query, 10, plan, RowFilter.all());
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isLessThanOrEqualTo(1200L * QUERIES.length);
  }
}
