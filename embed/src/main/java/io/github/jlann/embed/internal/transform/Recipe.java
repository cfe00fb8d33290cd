package io.github.jlann.embed.internal.transform;

import static io.github.jlann.embed.internal.transform.TransformSpec.MAX_DIMENSION;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Optional;

/**
 * All that a transform's matrix depends on. {@code AUTO} and the defaults are resolved on
 * construction, and a setting that the type does not have stays {@link #UNSET}.
 *
 * @param preconditioned whether H D H D comes before the type's own formula
 * @param density the share of a sparse matrix's entries that are not zero
 * @param seedSize the columns of a lean Walsh seed
 */
public record Recipe(
    TransformType type,
    int inputs,
    int outputs,
    Norm norm,
    long seed,
    boolean preconditioned,
    double density,
    int seedSize) {
  /** Stands for the type's default. */
  public static final int UNSET = 0;

  private static final int PRECONDITIONER_ROUNDS = 2;

  /** A matrix of up to this many entries, or 16 MiB, is always worth storing. */
  private static final int SMALL_MATRIX = 1 << 22;

  public Recipe {
    checkDimension("input", inputs);
    checkDimension("output", outputs);
    if (type == TransformType.AUTO) {
      type = outputs >= inputs && norm == Norm.L2 ? TransformType.ROTATION : TransformType.COMPOSED;
    }
    Settings.checkNorm(type, norm, preconditioned);
    Settings.checkPreconditioner(type, preconditioned);
    density = Settings.density(type, inputs, outputs, norm, preconditioned, density);
    seedSize = Settings.seedSize(type, seedSize);
  }

  /** A type at its defaults, but for the preconditioner. */
  public static Recipe of(
      TransformType type, int inputs, int outputs, Norm norm, long seed, boolean preconditioned) {
    return new Recipe(type, inputs, outputs, norm, seed, preconditioned, UNSET, UNSET);
  }

  /** Refuses a dimension that no transform takes. */
  public static void checkDimension(String which, int dimension) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "the %s dimension must be from 1 to %s, but is %s"
              .formatted(which, MAX_DIMENSION, dimension));
    }
  }

  private Construction construction() {
    return preconditioned
        ? Preconditioned.of(inputs, PRECONDITIONER_ROUNDS, this::formula)
        : formula(inputs);
  }

  private Construction formula(int length) {
    return switch (type) {
      case AUTO, COMPOSED -> new ComposedConstruction(length, outputs, norm);
      case ROTATION -> new RotationConstruction(length, outputs);
      case SRHT -> new SampledConstruction(/* fourier= */ false, length, outputs);
      case FOURIER -> new SampledConstruction(/* fourier= */ true, length, outputs);
      case FJLT -> SparseConstruction.fjlt(length, outputs, norm, density);
      case BCH -> new BchConstruction(length, outputs, norm);
      case LEAN_WALSH -> new LeanWalshConstruction(length, outputs, norm, seedSize);
      case SPARSE -> new SparseConstruction(Entries.SIGNS, length, outputs, norm, density);
      case GAUSSIAN -> new DenseConstruction(Entries.NORMAL, length, outputs, norm);
      case RADEMACHER -> signs(Entries.SIGNS, length);
      case ACHLIOPTAS -> signs(Entries.THIRDS, length);
      case ORTHOGONAL -> new OrthogonalConstruction(length, outputs, norm);
    };
  }

  private Construction signs(Entries entries, int length) {
    return redrawsColumns()
        ? new RedrawnConstruction(entries, length, outputs)
        : new DenseConstruction(entries, length, outputs, norm);
  }

  /** Whether a sparse vector draws the columns that it needs, from a matrix that is not stored. */
  public boolean redrawsColumns() {
    return (type == TransformType.RADEMACHER || type == TransformType.ACHLIOPTAS)
        && !preconditioned
        && (long) inputs * outputs > SMALL_MATRIX;
  }

  /** Says so, and names a way out, if even sparse rows need a large matrix in memory. */
  public Optional<String> memoryWarning() {
    long entries = construction().storedEntries();
    return entries <= SMALL_MATRIX
        ? Optional.empty()
        : Optional.of(
            "%s from %s to %s dimensions holds a matrix of %s MiB, however sparse the rows are; %s"
                .formatted(
                    type,
                    inputs,
                    outputs,
                    (entries * Float.BYTES) >> 20,
                    Settings.leanerTypes(norm)));
  }

  /** The modelled time of a sparse row. */
  public double sparseNanos(int nonzeros) {
    return construction().sparseNanos(nonzeros);
  }

  /** Whether the type can give this many outputs. */
  public boolean fits() {
    return outputs <= construction().limit().outputs();
  }

  /** Refuses more outputs than the type can give, and names its limit. */
  public void checkFits() {
    if (!fits()) {
      throw new IllegalArgumentException(refusal());
    }
  }

  /** Why the outputs do not fit. */
  public String refusal() {
    Construction.Limit limit = construction().limit();
    return "the output dimension of %s on %s inputs can be at most %s, but is %s: %s"
        .formatted(type, inputs, limit.outputs(), outputs, limit.reason());
  }

  /** The relative variance of a well-spread vector's squared length, less a Gaussian's 2 / m. */
  public double extraVariance() {
    return construction().extraVariance();
  }

  /** The modelled time a row, when this many are embedded at once. */
  public double nanos(int batchSize) {
    return construction().nanos(batchSize);
  }

  /** Draws the matrix. */
  public LinearMap create() {
    checkFits();
    // The random stream's name includes the dimensions, so the steps of a composition get
    // independent matrices even if they share a seed.
    boolean shapeless = type == TransformType.COMPOSED || type == TransformType.ROTATION;
    String stream = type + "/1" + (shapeless ? "" : " " + inputs + " " + outputs);
    return construction().draw(new SeededRandom(seed, stream));
  }

  @Override
  public String toString() {
    boolean usual = preconditioned == Settings.isPreconditionedByDefault(type);
    return "%s %s -> %s (%s, seed %s%s%s%s)"
        .formatted(
            type,
            inputs,
            outputs,
            norm,
            seed,
            usual ? "" : preconditioned ? ", preconditioned" : ", not preconditioned",
            density == UNSET ? "" : ", density " + (float) density,
            seedSize == UNSET ? "" : ", seed size " + seedSize);
  }
}
