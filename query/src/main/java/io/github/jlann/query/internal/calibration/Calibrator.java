package io.github.jlann.query.internal.calibration;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.plan.RecallCurve;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.RowSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Measures recall against effort on sample queries. The result does not depend on the threads.
 *
 * <p>The sizes of the samples trade build time for margin. A smaller sample only widens the margin
 * that {@link Thoroughness} takes off each recall.
 */
public final class Calibrator {
  private static final int[] KS = {1, 10, 100};

  /** The budget is checked after so many queries. */
  private static final int WAVE = 128;

  /** The nearest 1,000 are sampled cheaply, as the nearest 10 of every hundredth row. */
  private static final int FAR_K = 10, FAR_STRIDE = 100, FAR_QUERIES = 192;

  /** In a smaller segment the error bound reaches that far about as fast. */
  private static final int FAR_MIN_SAMPLE = 160;

  /** Each further decade is sampled if it lies within a fiftieth of the rows. */
  private static final int FARTHER_MIN_SAMPLE = 500;

  /** Its misses are a quarter of those at which a sweep ends. */
  private static final Goal.MissProbability SURE = new Goal.MissProbability(1e-3);

  /** The search for true neighbours stops taking queries once it has cost this many exact scans. */
  private static final int BUDGET_SCANS = 192;

  /** A walk's slack then exceeds the k-th key itself. */
  private static final double HIGHEST_WALK_EFFORT = 2000;

  /** The recall of the scan that stands in for a walk that gives up: one that every curve has. */
  private static final double USUAL_RECALL = 0.9;

  /** The recall at the largest k that makes an effort fit to stand in for the truth. */
  private static final double AMPLE_RECALL = 0.99;

  private static final double MIN_AMPLE_EFFORT = 16;

  private final Segment.Sketched sketched;
  private final Bench bench;
  private final Thoroughness thoroughness;
  private long spentWork;

  /** For each query so far, its true neighbours. */
  private final List<Hits> truth = new ArrayList<>();

  private Calibrator(Bench bench, Segment.Sketched sketched, Thoroughness thoroughness) {
    this.bench = bench;
    this.sketched = sketched;
    this.thoroughness = thoroughness;
  }

  /** Calibrates a whole segment on its own held-out rows. */
  public static Calibration onRows(
      Leaf leaf, long seed, Workers workers, Thoroughness thoroughness) {
    Bench bench = new Bench(leaf, workers);
    int[] heldOut = SegmentBuilder.heldOutRows(leaf.rowCount(), seed);
    int[] rows = Arrays.copyOf(heldOut, Math.min(heldOut.length, thoroughness.queries(0)));
    return calibrate(bench, Relatives.hiddenFrom(rows, bench), thoroughness);
  }

  /** Calibrates a whole segment on the first of some queries, which should be in random order. */
  public static Calibration onSample(Leaf leaf, float[][] sample, Workers workers) {
    return calibrate(new Bench(leaf, workers), Queries.of(sample), Thoroughness.FULL);
  }

  private static Calibration calibrate(Bench bench, Queries queries, Thoroughness thoroughness) {
    Segment.Sketched sketched = bench.segment().sketched();
    // In a single cell every effort scans all codes, as the error bound does.
    return sketched == null || sketched.cells().count() == 1 || queries.count() == 0
        ? Calibration.NONE
        : new Calibrator(bench, sketched, thoroughness).run(queries);
  }

  /** Starts at the largest k, where the error bound supplies the truth. */
  private Calibration run(Queries queries) {
    RecallCurve[] curves = new RecallCurve[KS.length];
    List<RecallCurve> walkCurves = new ArrayList<>();
    Goal reference = SURE;
    for (int i = KS.length - 1; i >= 0; i--) {
      findTruth(queries, Math.min(queries.count(), thoroughness.queries(i)), KS[i], reference);
      Sweep sweep = sweep(bench, queries, truth, KS[i]);
      curves[i] = sweepCells(sweep);
      if (sketched.graph() != null) {
        walkCurves.addFirst(sweepWalks(sweep, curves[i]));
      }
      // Twice the effort that finds nearly all of the nearest 100 hardly ever misses the cell of a
      // nearer one. The margin has to be wide as well, as errors count for more at a small k.
      double ample = Math.max(MIN_AMPLE_EFFORT, 2 * curves[KS.length - 1].effortFor(AMPLE_RECALL));
      reference =
          Double.isNaN(ample) || Planner.isExhaustive(ample, sketched.cells())
              ? SURE
              : new Goal.Given(new Plan.Cells(ample).losingAtMost(SURE.probability()));
    }
    List<RecallCurve> all = new ArrayList<>(List.of(curves));
    int rows = bench.leaf().rowCount();
    for (int stride = FAR_STRIDE;
        rows / stride >= (stride == FAR_STRIDE ? FAR_MIN_SAMPLE : FARTHER_MIN_SAMPLE);
        stride *= 10) {
      all.add(farCurve(queries.range(0, Math.min(queries.count(), FAR_QUERIES)), stride));
    }
    return new Calibration(List.copyOf(all), List.copyOf(walkCurves));
  }

  private RecallCurve farCurve(Queries queries, int stride) {
    int rows = bench.leaf().rowCount();
    BitSet bits = new BitSet(rows);
    Arrays.stream(new SeededRandom(sketched.transform().seed(), "far").sample(rows / stride, rows))
        .forEach(bits::set);
    Bench sparse = bench.among(RowSet.of(bits));
    return sweepCells(
        sweep(sparse, queries, List.of(sparse.search(queries, FAR_K, Goal.EXACT)), FAR_K));
  }

  /** Extends the truth towards {@code count} queries, as far as the budget allows. */
  private void findTruth(Queries queries, int count, int k, Goal goal) {
    long budget = BUDGET_SCANS * Work.ofRow(bench.segment().raw()) * bench.leaf().rowCount();
    while (truth.size() < count && spentWork < budget) {
      Queries wave = queries.range(truth.size(), Math.min(count, truth.size() + WAVE));
      for (Hits hits : bench.search(wave, k, goal)) {
        truth.add(hits);
        spentWork += hits.stats().work();
      }
    }
  }

  /**
   * Where an effort counts cells, those grow much faster with it than the shortlist's margin does.
   * Among rows that nearly tie, a higher effort then often loses one that a lower had found.
   */
  private Sweep sweep(Bench on, Queries queries, List<Hits> known, int k) {
    return new Sweep(on, queries, known, k, thoroughness, !effortCountsCells());
  }

  private boolean effortCountsCells() {
    return !sketched.frame().geometry().hasDistanceKeys();
  }

  private RecallCurve sweepCells(Sweep sweep) {
    // Whole numbers of cells keep an effort between two points from doing only the lower one's
    // work.
    return sweep.run(
        effort ->
            Planner.isExhaustive(effort, sketched.cells())
                ? null
                : new Plan.Cells(effortCountsCells() ? Math.ceil(effort) : effort),
        Double.POSITIVE_INFINITY);
  }

  /** A walk that gives up counts as the search of the cells that it would fall back on. */
  private static RecallCurve sweepWalks(Sweep sweep, RecallCurve ofCells) {
    double usual = ofCells.effortFor(USUAL_RECALL);
    if (Double.isNaN(usual)) {
      return new RecallCurve(List.of());
    }
    return sweep.run(
        effort ->
            effort > HIGHEST_WALK_EFFORT
                ? null
                : new Plan.Walk(effort, sweep.k(), new Plan.Cells(usual)),
        ofCells.points().getLast().work());
  }
}
