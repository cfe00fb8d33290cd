package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.product.LinearMap;

/**
 * The transform of an index. {@code AUTO} is resolved on construction.
 *
 * <p>It has its type's defaults, except that every type that takes a preconditioner gets one. The
 * index's estimates and bounds need outputs that are jointly about normal for any two vectors, and
 * R H D or a matrix of signs does not give that for sparse ones.
 */
public record TransformSpec(TransformType type, int inputs, int outputs, Norm norm, long seed) {
  public static final int MAX_DIMENSION = 1 << 20;

  public TransformSpec {
    Recipe recipe = recipe(type, inputs, outputs, norm, seed);
    recipe.checkFits();
    type = recipe.type();
  }

  /** Whether a type can give this many outputs. */
  public static boolean fits(TransformType type, int inputs, int outputs, Norm norm) {
    return recipe(type, inputs, outputs, norm, 0).fits();
  }

  private static Recipe recipe(TransformType type, int inputs, int outputs, Norm norm, long seed) {
    return Recipe.of(type, inputs, outputs, norm, seed, Settings.takesPreconditioner(type));
  }

  private Recipe recipe() {
    return recipe(type, inputs, outputs, norm, seed);
  }

  /** Whether this is the rotation, which keeps every length and angle and is cheap to repeat. */
  public boolean isRotation() {
    return type == TransformType.ROTATION;
  }

  /**
   * The relative variance of a squared length, less the 2 / m of a Gaussian matrix. It is negative
   * where the rows are orthogonal, and -2 / m where lengths are kept.
   */
  public double extraVariance() {
    return recipe().extraVariance();
  }

  /** The modelled time of embedding one query. */
  public double nanos() {
    return recipe().nanos(1);
  }

  /** Draws the matrix. */
  public LinearMap create() {
    return recipe().create();
  }
}
