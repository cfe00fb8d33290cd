package io.github.jlann.query.internal;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.build.Storage;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.internal.accuracy.Calibration;
import io.github.jlann.query.internal.accuracy.Calibrator;
import io.github.jlann.query.internal.accuracy.Relatives;
import io.github.jlann.query.internal.accuracy.Thoroughness;
import io.github.jlann.query.internal.rerank.Excluded;
import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.BatchSearch;
import io.github.jlann.query.internal.search.Plan;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.search.Searcher;
import io.github.jlann.query.internal.search.Searchers;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A segment that is ready for searches from any number of threads. */
public final class CalibratedSegment {
  /** About the part of a build that comes before calibration. */
  private static final double SEGMENT_SHARE = 0.7;

  private record Resolved(Plan asked, int k, int admitted, double contribution, Plan plan) {}

  private final Segment segment;
  private final SegmentOptions options;
  private final Calibration calibration;
  private final float @Nullable [][] sample;
  private final Searchers searchers;

  /** Callers mostly repeat one request. A race is harmless, as the record is immutable. */
  private @Nullable Resolved last;

  public CalibratedSegment(Segment segment, SegmentOptions options, Calibration calibration) {
    this(segment, options, calibration, null, new Searchers(segment));
  }

  private CalibratedSegment(
      Segment segment,
      SegmentOptions options,
      Calibration calibration,
      float @Nullable [][] sample,
      Searchers searchers) {
    this.sample = sample;
    this.segment = segment;
    this.options = options;
    this.calibration = calibration;
    this.searchers = searchers;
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
    Segment segment =
        new SegmentBuilder(
                options, workers, storage, share -> progress.accept(SEGMENT_SHARE * share))
            .build(rows, precursor);
    CalibratedSegment bare = new CalibratedSegment(segment, options, Calibration.NONE);
    CalibratedSegment built =
        sample == null
            ? bare.calibratedOnRows(workers, thoroughness)
            : bare.calibratedOn(sample, workers);
    progress.accept(1);
    return built;
  }

  private CalibratedSegment calibratedOnRows(Workers workers, Thoroughness thoroughness) {
    int[] heldOut = SegmentBuilder.heldOutRows(segment.raw().count(), options.seed());
    Queries queries =
        Relatives.hiddenFrom(
            Arrays.copyOf(heldOut, Math.min(heldOut.length, thoroughness.queries(0))),
            segment,
            batches(workers));
    return with(Calibrator.calibrate(segment, batches(workers), queries, thoroughness));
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
    Calibration measured =
        Calibrator.calibrate(segment, batches(workers), Queries.of(sample), Thoroughness.FULL);
    return new CalibratedSegment(segment, options, measured, sample, searchers);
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

  Searchers searchers() {
    return searchers;
  }

  public BatchSearch batches(Workers workers) {
    return new BatchSearch(segment, searchers, workers);
  }

  /** The k nearest rows to a checked query. */
  public Hits nearest(float[] query, int k, Plan plan, RowSet filter) {
    Searcher searcher = searchers.take();
    Hits hits =
        searcher.nearest(query, k, resolve(plan, k, filter), filter, Excluded.NONE).toHits();
    searchers.give(searcher);
    return hits;
  }

  /** The rows within a distance of a checked query. */
  public Hits within(float[] query, float radius, Plan plan, RowSet filter) {
    Searcher searcher = searchers.take();
    Hits hits = searcher.within(query, radius, plan, filter).toHits();
    searchers.give(searcher);
    return hits;
  }

  /** What {@link #nearest} gives for each query. */
  public Hits[] nearestToAll(Queries queries, int k, Plan plan, RowSet filter, Workers workers) {
    Hits[] found = new Hits[queries.count()];
    batches(workers)
        .run(
            queries,
            k,
            resolve(plan, k, filter),
            filter,
            (i, ranking) -> found[i] = ranking.toHits());
    return found;
  }

  /** Turns a request for k rows into a plan that can be run. */
  public Plan resolve(Plan plan, int k, RowSet filter) {
    return resolve(plan, k, filter, k);
  }

  /** As above, for a search that expects fewer than k of its results from this segment. */
  Plan resolve(Plan plan, int k, RowSet filter, double contribution) {
    int admitted = admitted(filter);
    Resolved resolved = last;
    if (resolved == null
        || resolved.k() != k
        || resolved.admitted() != admitted
        || resolved.contribution() != contribution
        || !resolved.asked().equals(plan)) {
      int rows = segment.raw().count();
      Calibration.Request request =
          new Calibration.Request(
              plan,
              k,
              rows == 0 ? 1 : (double) admitted / rows,
              contribution,
              Searcher.maxCodes(segment, admitted),
              Searcher.boundCodes(segment),
              segment.sketched() == null ? 0 : segment.sketched().cells().count());
      resolved = new Resolved(plan, k, admitted, contribution, calibration.resolve(request));
      last = resolved;
    }
    return resolved.plan();
  }

  /** About how many rows pass a filter. */
  int admitted(RowSet filter) {
    return Math.min(filter.size(), segment.raw().count());
  }
}
