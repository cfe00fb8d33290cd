package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.rows.Rounder;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.calibration.Thoroughness;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.lucene.index.FieldInfo;
import org.jspecify.annotations.Nullable;

/** Fits cells, codes and a calibration to each new segment's own vectors. */
public final class FittingFactory implements SegmentFactory {
  /** Beyond this, a full calibration is the smaller part of a build. */
  private static final int MAX_BRIEF_ROWS = 50_000;

  private record FieldKey(String name, SegmentOptions options) {}

  private final Function<FieldInfo, SegmentOptions> options;
  private final Supplier<float @Nullable [][]> sample;
  private final Workers workers;
  private final boolean borrowsThreads;
  private final Map<FieldKey, Rounder> rounders = new ConcurrentHashMap<>();

  /**
   * For a store, which runs its merges on its own threads. {@code sample} gives the queries to
   * calibrate on, or null for the segment's own rows.
   */
  public FittingFactory(
      Function<FieldInfo, SegmentOptions> options,
      Supplier<float @Nullable [][]> sample,
      Workers workers) {
    this(options, sample, workers, false);
  }

  /** For a Lucene index, whose merge scheduler decides how many threads a merge gets. */
  public FittingFactory(Function<FieldInfo, SegmentOptions> options, Workers workers) {
    this(options, () -> null, workers, true);
  }

  private FittingFactory(
      Function<FieldInfo, SegmentOptions> options,
      Supplier<float @Nullable [][]> sample,
      Workers workers,
      boolean borrowsThreads) {
    this.options = options;
    this.sample = sample;
    this.workers = workers;
    this.borrowsThreads = borrowsThreads;
  }

  @Override
  public Rounder rounder(FieldInfo field) {
    return rounders.computeIfAbsent(
        new FieldKey(field.name, options.apply(field)),
        key -> new Rounder(key.options().rounding(), key.options().geometry()));
  }

  @Override
  public void check(FieldInfo field) {
    SegmentBuilder.check(options.apply(field), field.getVectorDimension());
  }

  @Override
  public CalibratedSegment build(FieldInfo field, RawRows rows, BuildContext context) {
    Executor lent = borrowsThreads ? context.mergeExecutor() : null;
    Workers cancellable =
        (lent == null ? workers : workers.on(lent)).cancelledBy(context.cancellation());
    SegmentOptions chosen = options.apply(field);
    CheckedRows checked;
    try {
      checked = CheckedRows.inPlace(rows, chosen.geometry(), cancellable);
    } catch (IllegalArgumentException e) {
      // A vector that slipped past Lucene's own checks must not make every merge fail.
      System.getLogger(FittingFactory.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "A segment of field {0} will be searched exactly, because its {1}",
              field.name,
              e.getMessage());
      return CalibratedSegment.uncoded(rows, chosen);
    }
    Thoroughness thoroughness =
        context.lasting() || rows.count() > MAX_BRIEF_ROWS ? Thoroughness.FULL : Thoroughness.BRIEF;
    return CalibratedSegment.build(
        checked,
        chosen,
        cancellable,
        context.storage(),
        unused -> {},
        sample.get(),
        thoroughness,
        context.precursor());
  }
}
