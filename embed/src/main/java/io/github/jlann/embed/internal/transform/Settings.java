package io.github.jlann.embed.internal.transform;

import static io.github.jlann.embed.internal.transform.Recipe.UNSET;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import org.jspecify.annotations.Nullable;

/** Which types take which settings, and their defaults. */
public final class Settings {
  private static final int MIN_SEED_SIZE = 4;
  private static final int MAX_SEED_SIZE = 64;

  private Settings() {}

  /** Whether the type's own formula treats sparse vectors worse than spread ones. */
  public static boolean takesPreconditioner(TransformType type) {
    return switch (type) {
      case SRHT, FOURIER, FJLT, LEAN_WALSH, SPARSE, RADEMACHER, ACHLIOPTAS -> true;
      case AUTO, COMPOSED, ROTATION, BCH, GAUSSIAN, ORTHOGONAL -> false;
    };
  }

  /** Whether the type's own formula is no embedding at all for sparse vectors. */
  public static boolean isPreconditionedByDefault(TransformType type) {
    return type == TransformType.LEAN_WALSH || type == TransformType.SPARSE;
  }

  /** Names the types that hold no matrix of m N entries. */
  static String leanerTypes(Norm norm) {
    return "use composed"
        + (norm == Norm.L2 ? ", or for sparse rows rademacher without a preconditioner" : "");
  }

  /** Whether the type serves a norm, at its defaults. */
  public static boolean serves(TransformType type, Norm norm) {
    return norm == Norm.L2 || l1Failure(type, true) == null;
  }

  /**
   * Refuses l1 for a type whose output has an l1 norm that depends on the input's direction as well
   * as its length.
   */
  public static void checkNorm(TransformType type, Norm norm, boolean preconditioned) {
    String failure = norm == Norm.L1 ? l1Failure(type, preconditioned) : null;
    if (failure != null) {
      throw new IllegalArgumentException(
          type + " cannot embed into l1: " + failure + "; use composed, fjlt, bch or gaussian");
    }
  }

  private static @Nullable String l1Failure(TransformType type, boolean preconditioned) {
    return switch (type) {
      case ROTATION -> "a rotation only keeps the l2 norm";
      case SRHT, FOURIER ->
          "at any output dimension, some sparse vectors come out far shorter than others"
              + " (Bamberger and Krahmer, section 6.2)";
      case RADEMACHER, ACHLIOPTAS ->
          "its outputs are not normal for sparse vectors, so no one scale fits all"
              + " (Bamberger and Krahmer, section 5)";
      case SPARSE ->
          preconditioned ? null : "without its preconditioner, sparse vectors come out too short";
      case AUTO, COMPOSED, FJLT, BCH, LEAN_WALSH, GAUSSIAN, ORTHOGONAL -> null;
    };
  }

  static void checkPreconditioner(TransformType type, boolean preconditioned) {
    if (preconditioned && !takesPreconditioner(type)) {
      throw new IllegalArgumentException(type + " needs no preconditioner, and takes none");
    }
  }

  static double density(
      TransformType type,
      int inputs,
      int outputs,
      Norm norm,
      boolean preconditioned,
      double given) {
    boolean hasDensity = type == TransformType.FJLT || type == TransformType.SPARSE;
    if (given != UNSET) {
      if (!hasDensity) {
        throw new IllegalArgumentException("only fjlt and sparse take a density, not " + type);
      }
      return checkDensity(given);
    }
    if (!hasDensity) {
      return UNSET;
    }
    return preconditioned || type == TransformType.FJLT
        ? SparseConstruction.densityAfterSpreading(inputs, outputs, norm)
        : 1 / Math.sqrt(inputs);
  }

  /**
   * Checks that a row of the longest input can expect at least one entry at this density, and
   * returns it.
   */
  public static double checkDensity(double density) {
    if (!(density >= 1.0 / TransformSpec.MAX_DIMENSION && density <= 1)) {
      throw new IllegalArgumentException("the density must be from 2^-20 to 1, but is " + density);
    }
    return density;
  }

  static int seedSize(TransformType type, int given) {
    if (type == TransformType.LEAN_WALSH) {
      return given == UNSET ? MIN_SEED_SIZE : checkSeedSize(given);
    }
    if (given != UNSET) {
      throw new IllegalArgumentException("only lean-walsh takes a seed size, not " + type);
    }
    return UNSET;
  }

  /** Checks that a Hadamard matrix of this size can be a seed, and returns the size. */
  public static int checkSeedSize(int size) {
    if (size < MIN_SEED_SIZE || size > MAX_SEED_SIZE || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException(
          "the seed size must be 4, 8, 16, 32 or 64, but is " + size);
    }
    return size;
  }
}
