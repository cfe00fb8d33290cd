package io.github.jlann.embed;

import static io.github.jlann.embed.internal.util.VectorChecks.UNNUMBERED;

import io.github.jlann.embed.internal.transform.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.embed.internal.util.Pool;
import io.github.jlann.embed.internal.util.VectorChecks;
import io.github.jlann.embed.internal.util.Workers;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A random linear map that nearly keeps Euclidean distances.
 *
 * {@snippet :
 * Transform transform = Transform.builder(4096, 256).seed(7).build();
 * float[][] sketches = transform.applyAll(rows);
 * }
 *
 * <p>It needs no training: its matrix follows from its type, dimensions, norm and seed, and is the
 * same on every JDK and processor. It is immutable and safe for concurrent use.
 *
 * <p>A wrong dimension, a NaN or an infinity gets an {@link IllegalArgumentException} that names
 * the row and the cause.
 */
public final class Transform {
  private final TransformSpec spec;
  private final Workers workers;
  private final Pool<LinearMap.Block> singles;
  private final BulkEmbedding bulk;

  private Transform(TransformSpec spec, Workers workers) {
    this.spec = spec;
    this.workers = workers;
    LinearMap map = spec.create();
    singles = new Pool<>(() -> map.newBlock(1));
    bulk = new BulkEmbedding(spec, map);
  }

  /** Starts a transform between two dimensions, each from 1 to 2^20. */
  public static Builder builder(int inputDimension, int outputDimension) {
    return new Builder(inputDimension, outputDimension);
  }

  /** The construction; never {@link TransformType#AUTO}. */
  public TransformType type() {
    return spec.type();
  }

  /** The length of the vectors that go in. */
  public int inputDimension() {
    return spec.inputs();
  }

  /** The length of the vectors that come out. */
  public int outputDimension() {
    return spec.outputs();
  }

  /** The norm of the output that estimates the Euclidean length of the input. */
  public Norm norm() {
    return spec.norm();
  }

  /** The seed of the random matrix. */
  public long seed() {
    return spec.seed();
  }

  /** Returns the image of one vector. */
  public float[] apply(float[] vector) {
    float[] image = new float[spec.outputs()];
    apply(vector, image);
    return image;
  }

  /** Writes the image of one vector into {@code image}, and allocates nothing. */
  public void apply(float[] vector, float[] image) {
    VectorChecks.checkDimension(vector, spec.inputs(), "vector", UNNUMBERED);
    VectorChecks.checkDimension(image, spec.outputs(), "output array", UNNUMBERED);
    LinearMap.Block block = singles.take();
    block.load(0, vector);
    block.finish(1).getRow(0, image);
    singles.give(block);
    if (!BulkEmbedding.isFinite(image)) {
      VectorChecks.checkFinite(vector, "vector", UNNUMBERED);
      throw BulkEmbedding.overflow("vector", UNNUMBERED);
    }
  }

  /** Returns the images of all rows. They equal those of {@link #apply} to rounding. */
  public float[][] applyAll(float[][] rows) {
    return bulk.embed(rows, rows.length, 0, workers);
  }

  /**
   * Streams rows through the transform in bounded memory. The iterator and the sink are used on the
   * calling thread only. The iterator may reuse one array; the sink gets new ones, in order.
   */
  public void applyAll(Iterator<float[]> rows, Consumer<float[]> sink) {
    bulk.stream(rows, sink, workers);
  }

  @Override
  public String toString() {
    return type()
        + " "
        + inputDimension()
        + " -> "
        + outputDimension()
        + " ("
        + norm()
        + ", seed "
        + seed()
        + ")";
  }

  /** The settings of a transform. None is required. */
  public static final class Builder {
    private final int inputDimension;
    private final int outputDimension;
    private TransformType type = TransformType.AUTO;
    private Norm norm = Norm.L2;
    private long seed;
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

    /** The threads of {@code applyAll}; all processors by default. Results do not depend on it. */
    public Builder threads(int threads) {
      workers = new Workers(threads);
      return this;
    }

    /**
     * Draws the matrix.
     *
     * @throws IllegalArgumentException if the type cannot serve these dimensions or this norm
     */
    public Transform build() {
      return new Transform(
          new TransformSpec(type, inputDimension, outputDimension, norm, seed), workers);
    }
  }
}
