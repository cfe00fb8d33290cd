package io.github.jlann.query;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.util.Workers;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.build.CheckedRows;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.query.internal.Queries;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/** The settings of a {@link VectorIndex}. None is required. */
public final class VectorIndexBuilder {
  /** About the part of a build that comes before calibration. */
  private static final double SEGMENT_SHARE = 0.7;

  private Metric metric = Metric.EUCLIDEAN;
  private TransformType transform = TransformType.AUTO;
  private int sketchDimension = SegmentOptions.FROM_DATA;
  private Codes codes = Codes.SIGN;
  private Norm ranking = Norm.L2;
  private long seed;
  private Workers workers = Workers.all();
  private DoubleConsumer progress = _ -> {};

  VectorIndexBuilder() {}

  /** What near means; {@link Metric#EUCLIDEAN} by default. */
  public VectorIndexBuilder metric(Metric metric) {
    this.metric = Objects.requireNonNull(metric, "metric");
    return this;
  }

  /** The transform that makes the sketches; {@link TransformType#AUTO} by default. */
  public VectorIndexBuilder transform(TransformType transform) {
    this.transform = Objects.requireNonNull(transform, "transform");
    return this;
  }

  /**
   * The length of a sketch, rounded up to a multiple of 32 for sign codes. By default it follows
   * from the contrast of a sample of the rows.
   */
  public VectorIndexBuilder sketchDimension(int sketchDimension) {
    if (sketchDimension < 1 || sketchDimension > Segment.MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "the sketch dimension must be from 1 to "
              + Segment.MAX_DIMENSION
              + ", but is "
              + sketchDimension);
    }
    this.sketchDimension = sketchDimension;
    return this;
  }

  /** What is stored of each sketch; {@link Codes#SIGN} by default. */
  public VectorIndexBuilder codes(Codes codes) {
    this.codes = Objects.requireNonNull(codes, "codes");
    return this;
  }

  /**
   * The norm in which int8 and float sketches are compared; {@link Norm#L2} by default. Either norm
   * estimates Euclidean distance. For Manhattan distance, set the {@link #metric}.
   */
  public VectorIndexBuilder ranking(Norm ranking) {
    this.ranking = Objects.requireNonNull(ranking, "ranking");
    return this;
  }

  /** The source of all randomness; 0 by default. */
  public VectorIndexBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * The threads of the build, and later of batch searches and graphs; all processors by default.
   * The index does not depend on it.
   */
  public VectorIndexBuilder threads(int threads) {
    workers = new Workers(threads);
    return this;
  }

  /** Hears roughly what share of the build is done, from 0 to 1, on the building thread. */
  public VectorIndexBuilder progress(DoubleConsumer progress) {
    this.progress = Objects.requireNonNull(progress, "progress");
    return this;
  }

  /**
   * Indexes a copy of the rows, which have one dimension from 1 to 65,536.
   *
   * @throws IllegalArgumentException naming the first row with a wrong dimension, a NaN, an
   *     infinity, or only zeros under cosine; or if the settings contradict each other
   */
  public VectorIndex build(float[][] rows) {
    SegmentOptions options =
        new SegmentOptions(metric.geometry, codes.type, ranking, transform, sketchDimension, seed);
    CheckedRows checked = CheckedRows.copyOf(rows, metric.geometry, workers);
    Segment segment =
        new SegmentBuilder(options, workers, share -> progress.accept(SEGMENT_SHARE * share))
            .build(checked);
    Queries heldOut = Queries.ofRows(segment.raw(), SegmentBuilder.heldOutRows(rows.length, seed));
    VectorIndex index =
        new VectorIndex(metric, segment, new IndexInfo(segment, options), workers, heldOut);
    progress.accept(1);
    return index;
  }
}
