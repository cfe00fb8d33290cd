package io.github.jlann.linalg;

import java.util.Arrays;

/**
 * A matrix of rank k as U diag(s) V^T, its singular value decomposition. Immutable: the methods
 * return copies.
 */
public final class LowRank {
  private final float[][] u;
  private final float[] singularValues;
  private final float[][] vTransposed;

  LowRank(float[][] u, float[] singularValues, float[][] vTransposed) {
    this.u = u;
    this.singularValues = singularValues;
    this.vTransposed = vTransposed;
  }

  /** U: a row of k values for each row of the matrix. Its columns are orthonormal. */
  public float[][] u() {
    return copy(u);
  }

  /** The k singular values, largest first. */
  public float[] singularValues() {
    return singularValues.clone();
  }

  /** V^T: k orthonormal rows, each as long as a row of the matrix. */
  public float[][] vTransposed() {
    return copy(vTransposed);
  }

  private static float[][] copy(float[][] rows) {
    return Arrays.stream(rows).map(float[]::clone).toArray(float[][]::new);
  }
}
