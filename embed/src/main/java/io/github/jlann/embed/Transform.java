package io.github.jlann.embed;

import static io.github.jlann.kernels.internal.util.VectorChecks.UNNUMBERED;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.ChainedMap;
import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.embed.internal.transform.Settings;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A random linear map that nearly keeps Euclidean distances.
 *
 * {@snippet :
 * Transform transform = Transform.builder(4096, 256).seed(7).build();
 * float[][] sketches = transform.applyAll(rows);
 * }
 *
 * <p>It needs no training: its matrix follows from its settings, and is the same on every JDK and
 * processor. So are the bits of its outputs, except that those of {@link TransformType#COMPOSED}
 * agree only to rounding. It is immutable and safe for concurrent use.
 *
 * <p>A wrong dimension, a NaN or an infinity gets an {@link IllegalArgumentException} that names
 * the row and the cause.
 */
public final class Transform {
  private static final int SPARSE_ROWS_PER_TASK = 64;

  private final List<Recipe> steps;
  private final LinearMap map;
  private final Workers workers;
  private final SingleEmbedding single;
  private final BulkEmbedding bulk;

  Transform(Recipe recipe, Workers workers) {
    this(List.of(recipe), recipe.create(), workers);
  }

  private Transform(List<Recipe> steps, LinearMap map, Workers workers) {
    this.steps = steps;
    this.map = map;
    this.workers = workers;
    single = new SingleEmbedding(inputDimension(), outputDimension(), map);
    bulk = new BulkEmbedding(inputDimension(), outputDimension(), map);
  }

  /** Starts a transform between two dimensions, each from 1 to 2^20. */
  public static Builder builder(int inputDimension, int outputDimension) {
    return new Builder(inputDimension, outputDimension);
  }

  /**
   * Draws a transform again from what {@link #save} returned, in this release or an earlier one.
   *
   * @throws IllegalArgumentException if the text is damaged or comes from a later release
   */
  public static Transform restore(String saved) {
    return SavedForm.read(saved);
  }

  /** Returns one short line of text that holds every setting, and a fingerprint of the matrix. */
  public String save() {
    return SavedForm.write(steps, this);
  }

  /** The construction, which in a composition is the last; never {@link TransformType#AUTO}. */
  public TransformType type() {
    return steps.getLast().type();
  }

  /** The length of the vectors that go in. */
  public int inputDimension() {
    return steps.getFirst().inputs();
  }

  /** The length of the vectors that come out. */
  public int outputDimension() {
    return steps.getLast().outputs();
  }

  /** The norm of the output that estimates the Euclidean length of the input. */
  public Norm norm() {
    return steps.getLast().norm();
  }

  /** The seed of the random matrix, which in a composition is the last. */
  public long seed() {
    return steps.getLast().seed();
  }

  /** The threads that embed many rows. */
  public int threads() {
    return workers.threads();
  }

  /** Returns the same map on this many threads, without drawing it again. */
  public Transform withThreads(int threads) {
    return new Transform(steps, map, new Workers(threads));
  }

  /**
   * Returns the composition that applies this transform and then another, on this one's threads.
   * The variances of their squared lengths add up.
   *
   * @throws IllegalArgumentException if the dimensions do not meet, or this one embeds into l1
   */
  public Transform andThen(Transform next) {
    if (norm() != Norm.L2) {
      throw new IllegalArgumentException(
          "only the last transform of a composition can embed into l1, but " + this + " is first");
    }
    if (next.inputDimension() != outputDimension()) {
      throw new IllegalArgumentException(
          "the first transform gives %s dimensions, but the second takes %s"
              .formatted(outputDimension(), next.inputDimension()));
    }
    return new Transform(
        Stream.concat(steps.stream(), next.steps.stream()).toList(),
        new ChainedMap(map, outputDimension(), next.map),
        workers);
  }

  /** Returns the image of one vector. */
  public float[] apply(float[] vector) {
    float[] image = new float[outputDimension()];
    apply(vector, image);
    return image;
  }

  /** Writes the image of one vector into {@code image}, and allocates nothing. */
  public void apply(float[] vector, float[] image) {
    single.embed(vector, image);
  }

  /** Returns the images of all rows. They equal those of {@link #apply} to rounding. */
  public float[][] applyAll(float[][] rows) {
    return bulk.embed(rows, rows.length, 0, workers);
  }

  /** Writes the image of each row into the array at its place in {@code images}. */
  public void applyAll(float[][] rows, float[][] images) {
    bulk.embed(rows, images, workers);
  }

  /**
   * Streams rows through the transform in bounded memory. The iterator and the sink are used on the
   * calling thread only. The iterator may reuse one array; the sink gets new ones, in order.
   */
  public void applyAll(Iterator<float[]> rows, Consumer<float[]> sink) {
    bulk.stream(rows, sink, workers);
  }

  /**
   * Returns the image of the vector that has these values at these indices, and zeros elsewhere.
   * The indices may come in any order, and the values of a repeated one add up. A dense or sparse
   * matrix with no preconditioner reads only those columns; the others take as long as ever. A
   * large {@code RADEMACHER} or {@code ACHLIOPTAS} matrix is not even stored for sparse vectors.
   */
  public float[] applySparse(int[] indices, float[] values) {
    float[] image = new float[outputDimension()];
    applySparse(indices, values, image);
    return image;
  }

  /** Writes the image of one sparse vector into {@code image}, and allocates nothing. */
  public void applySparse(int[] indices, float[] values, float[] image) {
    single.embedSparse(indices, values, image, "vector", UNNUMBERED);
  }

  /** Returns the images of sparse rows, each given as for {@link #applySparse(int[], float[])}. */
  public float[][] applyAllSparse(int[][] indices, float[][] values) {
    if (indices.length != values.length) {
      throw new IllegalArgumentException(
          "there are indices for " + indices.length + " rows, but values for " + values.length);
    }
    float[][] images = new float[indices.length][outputDimension()];
    Workers.Range body =
        (from, to) -> {
          for (int row = from; row < to; row++) {
            single.embedSparse(indices[row], values[row], images[row], "row", row);
          }
        };
    workers.forEach(images.length, SPARSE_ROWS_PER_TASK, () -> body);
    return images;
  }

  /** As {@link #apply}, bit for bit, but it stores no matrix that sparse vectors do without. */
  float[] probe(float[] vector) {
    return steps.getFirst().redrawsColumns()
        ? applySparse(IntStream.range(0, vector.length).toArray(), vector)
        : apply(vector);
  }

  /** Transforms are equal if their settings are, whatever their threads. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Transform that && steps.equals(that.steps);
  }

  @Override
  public int hashCode() {
    return steps.hashCode();
  }

  @Override
  public String toString() {
    return steps.stream().map(Recipe::toString).collect(Collectors.joining(", then "));
  }

  /** The settings of a transform. None is required. */
  public static final class Builder {
    private final int inputDimension;
    private final int outputDimension;
    private TransformType type = TransformType.AUTO;
    private Norm norm = Norm.L2;
    private long seed;
    private @Nullable Boolean precondition;
    private double density = Recipe.UNSET;
    private int seedSize = Recipe.UNSET;
    private Workers workers = Workers.all();

    private Builder(int inputDimension, int outputDimension) {
      this.inputDimension = inputDimension;
      this.outputDimension = outputDimension;
    }

    /** The construction; {@link TransformType#AUTO} by default. */
    public Builder type(TransformType type) {
      this.type = Objects.requireNonNull(type, "type");
      return this;
    }

    /** The norm in which outputs will be measured; {@link Norm#L2} by default. */
    public Builder norm(Norm norm) {
      this.norm = Objects.requireNonNull(norm, "norm");
      return this;
    }

    /** The seed of the random matrix; 0 by default. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /**
     * Whether two rounds of H D first spread the input over all coordinates. {@code LEAN_WALSH} and
     * {@code SPARSE} have them by default, and without them suit only vectors with no large
     * coordinate. {@code SRHT}, {@code FOURIER}, {@code FJLT}, {@code RADEMACHER} and {@code
     * ACHLIOPTAS} can have them, and then treat sparse vectors like any others. The rest need none.
     */
    public Builder precondition(boolean precondition) {
      this.precondition = precondition;
      return this;
    }

    /**
     * The share of entries that are not zero in {@code FJLT} and {@code SPARSE}, from 2^-20 to 1.
     * By default it follows from the dimensions and the norm.
     */
    public Builder density(double density) {
      this.density = Settings.checkDensity(density);
      return this;
    }

    /**
     * The columns of the seed matrix of {@code LEAN_WALSH}: 4 (the default), 8, 16, 32 or 64. A
     * larger one tolerates larger coordinates, and leaves more to the second map.
     */
    public Builder seedSize(int seedSize) {
      this.seedSize = Settings.checkSeedSize(seedSize);
      return this;
    }

    /** The threads of {@code applyAll}; all processors by default. Results do not depend on it. */
    public Builder threads(int threads) {
      workers = new Workers(threads);
      return this;
    }

    /**
     * Draws the matrix.
     *
     * @throws IllegalArgumentException if the type cannot serve these dimensions, this norm or one
     *     of the other settings
     */
    public Transform build() {
      boolean spread =
          precondition == null ? Settings.isPreconditionedByDefault(type) : precondition;
      return new Transform(
          new Recipe(type, inputDimension, outputDimension, norm, seed, spread, density, seedSize),
          workers);
    }
  }
}
