package io.github.jlann.embed.internal.util;

import io.github.jlann.embed.internal.kernels.Kernels;
import org.jspecify.annotations.Nullable;

/** Refuses bad vectors, with a message that names the vector ("row 7") and the cause. */
public final class VectorChecks {
  /** The number of a vector that stands alone. */
  public static final long UNNUMBERED = -1;

  private VectorChecks() {}

  public static void checkDimension(
      float @Nullable [] vector, int dimension, String noun, long number) {
    if (vector == null) {
      throw refusal(noun, number, "is null");
    }
    if (vector.length != dimension) {
      throw refusal(
          noun, number, "has dimension " + vector.length + ", but " + dimension + " is expected");
    }
  }

  /** Checks that every value is finite, and returns the squared length, which that yields. */
  public static double checkFinite(float[] vector, String noun, long number) {
    double squaredNorm = Kernels.BEST.squaredNorm(vector, 0, vector.length);
    if (!Double.isFinite(squaredNorm)) {
      int i = 0;
      while (Float.isFinite(vector[i])) {
        i++;
      }
      throw refusal(
          noun, number, "has " + vector[i] + " at coordinate " + i + "; values must be finite");
    }
    return squaredNorm;
  }

  public static IllegalArgumentException refusal(String noun, long number, String cause) {
    String subject = number == UNNUMBERED ? "the " + noun : noun + " " + number;
    return new IllegalArgumentException(subject + " " + cause);
  }
}
