package io.github.jlann.query.internal;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.internal.calibration.Calibrator;
import io.github.jlann.query.internal.calibration.Thoroughness;
import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Searcher;
import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.RowSet;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A segment that is ready for searches from any number of threads. */
public final class CalibratedSegment {
  private static final System.Logger LOG = System.getLogger("io.github.jlann");

  /** About the part of a build that comes before calibration. */
  private static final double SEGMENT_SHARE = 0.7;

  private final Segment segment;
  private final SegmentOptions options;
  private final Calibration calibration;
  private final float @Nullable [][] sample;
  private final Pool<Searcher> searchers;
  private final Planner planner;

  public CalibratedSegment(Segment segment, SegmentOptions options, Calibration calibration) {
    this(segment, options, calibration, null, new Pool<>(() -> new Searcher(segment)));
  }

  private CalibratedSegment(
      Segment segment,
      SegmentOptions options,
      Calibration calibration,
      float @Nullable [][] sample,
      Pool<Searcher> searchers) {
    this.sample = sample;
    this.segment = segment;
    this.options = options;
    this.calibration = calibration;
    this.searchers = searchers;
    planner = new Planner(segment, calibration);
  }

  /** A segment without codes, which every search scans. */
  public static CalibratedSegment uncoded(RawRows rows, SegmentOptions options) {
    return new CalibratedSegment(
        new Segment(options.geometry(), rows, null), options, Calibration.NONE);
  }

  /** Builds and calibrates a segment. {@code progress} gets the fraction done, on this thread. */
  public static CalibratedSegment build(
      CheckedRows rows,
      SegmentOptions options,
      Workers workers,
      Storage storage,
      DoubleConsumer progress) {
    return build(rows, options, workers, storage, progress, null, Thoroughness.FULL, null);
  }

  /**
   * As above, but calibrated on a {@link #sample} of queries if there is one, and else on its rows
   * as thoroughly as is asked. The cells may start from those of a {@code precursor}, which holds
   * most of the rows.
   */
  public static CalibratedSegment build(
      CheckedRows rows,
      SegmentOptions options,
      Workers workers,
      Storage storage,
      DoubleConsumer progress,
      float @Nullable [][] sample,
      Thoroughness thoroughness,
      Segment.@Nullable Sketched precursor) {
    long start = System.nanoTime();
    Segment segment =
        new SegmentBuilder(
                options, workers, storage, share -> progress.accept(SEGMENT_SHARE * share))
            .build(rows, precursor, thoroughness == Thoroughness.FULL);
    CalibratedSegment bare = new CalibratedSegment(segment, options, Calibration.NONE);
    CalibratedSegment built =
        sample == null
            ? bare.calibratedOnRows(workers, thoroughness)
            : bare.calibratedOn(sample, workers);
    LOG.log(
        System.Logger.Level.DEBUG,
        () -> "Built " + built + " in " + (System.nanoTime() - start) / 1_000_000 + " ms");
    progress.accept(1);
    return built;
  }

  /**
   * The same data for a goal whose queries are its own rows. Curves from a sample of other queries
   * say nothing about those, so a recall gets new ones.
   */
  public CalibratedSegment forItsRows(Goal goal, Workers workers) {
    return goal instanceof Goal.Recall ? calibratedOnRows(workers, Thoroughness.FULL) : this;
  }

  private CalibratedSegment calibratedOnRows(Workers workers, Thoroughness thoroughness) {
    return with(Calibrator.onRows(leaf(), options.seed(), workers, thoroughness));
  }

  /** Copies as many checked queries as a calibration can use, in random order. */
  public static float[][] sampleOf(float[][] queries, long seed) {
    if (queries.length == 0) {
      throw new IllegalArgumentException("calibration needs at least one query");
    }
    int count = Math.min(queries.length, SegmentBuilder.MAX_HELD_OUT);
    return Arrays.stream(new SeededRandom(seed, "calibration").sample(count, queries.length))
        .mapToObj(i -> queries[i].clone())
        .toArray(float[][]::new);
  }

  /** The same data, calibrated on what {@link #sampleOf} has drawn. */
  public CalibratedSegment calibratedOn(float[][] sample, Workers workers) {
    return with(Calibrator.onSample(leaf(), sample, workers)).withSample(sample);
  }

  /** The same data with another calibration. */
  public CalibratedSegment with(Calibration other) {
    return new CalibratedSegment(segment, options, other, null, searchers);
  }

  /** The same data and calibration, which is known to come from these queries. */
  public CalibratedSegment withSample(float @Nullable [][] queries) {
    return new CalibratedSegment(segment, options, calibration, queries, searchers);
  }

  /** The queries that it was calibrated on, or null if those were its own rows or are not known. */
  public float @Nullable [][] sample() {
    return sample;
  }

  public Segment segment() {
    return segment;
  }

  public SegmentOptions options() {
    return options;
  }

  public Calibration calibration() {
    return calibration;
  }

  /** All of its rows, to be searched alone. */
  public Leaf leaf() {
    return leaf(RowSet.all(segment.raw().count()), 0);
  }

  /** Some of its rows, as the documents from {@code base} on. */
  public Leaf leaf(AdmittedRows rows, int base) {
    return new Leaf(segment, planner, searchers, rows, base);
  }

  @Override
  public String toString() {
    Segment.Sketched coded = segment.sketched();
    return "a segment of "
        + segment.raw().count()
        + " rows "
        + (coded == null
            ? "without codes"
            : "in "
                + coded.cells().count()
                + " cells, with sketches of "
                + coded.transform().outputs()
                + (coded.graph() == null ? " and no graph" : " and a graph"));
  }
}
