package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;

/** All that a transform depends on. {@code AUTO} is resolved on construction. */
public record TransformSpec(TransformType type, int inputs, int outputs, Norm norm, long seed) {
  public static final int MAX_DIMENSION = 1 << 20;

  public TransformSpec {
    checkDimension("input", inputs, MAX_DIMENSION);
    if (type == TransformType.AUTO) {
      type = outputs >= inputs && norm == Norm.L2 ? TransformType.ROTATION : TransformType.COMPOSED;
    }
    checkDimension("output", outputs, maxOutputs(type));
    if (type == TransformType.ROTATION && outputs < inputs) {
      throw new IllegalArgumentException(
          "a rotation cannot reduce " + inputs + " dimensions to " + outputs + "; use composed");
    }
    if (type == TransformType.ROTATION && norm != Norm.L2) {
      throw new IllegalArgumentException("a rotation only keeps the l2 norm; use composed for l1");
    }
  }

  /** The most outputs of a type other than {@code AUTO}. */
  public static int maxOutputs(TransformType type) {
    return type == TransformType.COMPOSED ? ComposedMap.MAX_OUTPUTS : MAX_DIMENSION;
  }

  private static void checkDimension(String which, int dimension, int limit) {
    if (dimension < 1 || dimension > limit) {
      throw new IllegalArgumentException(
          "the " + which + " dimension must be from 1 to " + limit + ", but is " + dimension);
    }
  }

  /** Whether every length and angle is kept. */
  public boolean isRotation() {
    return type == TransformType.ROTATION;
  }

  /** The columns of the dense stage G, or 0 if there is none. */
  public int denseInputs() {
    return isRotation() ? 0 : ComposedMap.sampledCount(inputs, outputs);
  }

  /** What the stages before G add to the relative variance of a squared length. */
  public double samplingVariance() {
    return isRotation() ? 0 : 2.0 / denseInputs() - 2.0 / SampledHadamard.paddedLength(inputs);
  }

  /** Draws the matrix. */
  public LinearMap create() {
    return isRotation()
        ? new RotationMap(inputs, outputs, seed)
        : new ComposedMap(inputs, outputs, norm, seed);
  }
}
