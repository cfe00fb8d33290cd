package io.github.jlann.query;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings that the builders of an index, a store and a Lucene format have in common. None is
 * required. Only JLANN extends this class.
 *
 * @param <B> the builder's own type
 */
public abstract class IndexSettings<B extends IndexSettings<B>> {
  private TransformType transform = TransformType.AUTO;
  private int sketchDimension = SegmentOptions.FROM_DATA;
  private Codes codes = Codes.SIGN;
  private Norm ranking = Norm.L2;
  private @Nullable Layout layout;
  private @Nullable Precision precision;
  private long seed;
  private Workers workers = Workers.all();

  /** Starts with the defaults. */
  protected IndexSettings() {}

  /** How candidates are found; {@link Layout#CELLS} by default. */
  public final B layout(Layout layout) {
    this.layout = Objects.requireNonNull(layout, "layout");
    return self();
  }

  /** How exactly the rows are stored; {@link Precision#LOSSLESS} by default. */
  public final B precision(Precision precision) {
    this.precision = Objects.requireNonNull(precision, "precision");
    return self();
  }

  /** The transform that makes the sketches; {@link TransformType#AUTO} by default. */
  public final B transform(TransformType transform) {
    this.transform = Objects.requireNonNull(transform, "transform");
    return self();
  }

  /**
   * The length of a sketch, rounded up to a multiple of 32 for sign codes. By default it follows
   * from the contrast of a sample of the rows.
   */
  public final B sketchDimension(int sketchDimension) {
    if (sketchDimension < 1 || sketchDimension > RawRows.MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "the sketch dimension must be from 1 to "
              + RawRows.MAX_DIMENSION
              + ", but is "
              + sketchDimension);
    }
    this.sketchDimension = sketchDimension;
    return self();
  }

  /** What is stored of each sketch; {@link Codes#SIGN} by default. */
  public final B codes(Codes codes) {
    this.codes = Objects.requireNonNull(codes, "codes");
    return self();
  }

  /**
   * The norm in which int8 and float sketches are compared; {@link Norm#L2} by default. Either norm
   * estimates Euclidean distance. For Manhattan distance, choose {@link Metric#MANHATTAN}.
   */
  public final B ranking(Norm ranking) {
    this.ranking = Objects.requireNonNull(ranking, "ranking");
    return self();
  }

  /** The source of all randomness; 0 by default. */
  public final B seed(long seed) {
    this.seed = seed;
    return self();
  }

  /**
   * The threads of a build, a batch search and a graph; all processors by default. No result
   * depends on it.
   */
  public final B threads(int threads) {
    workers = new Workers(threads);
    return self();
  }

  final SegmentOptions toOptions(Geometry geometry) {
    return new SegmentOptions(
        geometry,
        codes.type,
        ranking,
        transform,
        sketchDimension,
        seed,
        layout == Layout.GRAPH,
        Objects.requireNonNullElse(precision, Precision.LOSSLESS).rounding);
  }

  final @Nullable Layout statedLayout() {
    return layout;
  }

  final @Nullable Precision statedPrecision() {
    return precision;
  }

  final Workers workers() {
    return workers;
  }

  @SuppressWarnings("unchecked") // Every subclass is its own B.
  private B self() {
    return (B) this;
  }
}
