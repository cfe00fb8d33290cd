package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.kernels.internal.util.SeededRandom;

/**
 * A formula at given dimensions: how to draw its matrix, and what is known before drawing. Stored
 * sketches depend on every draw and every size that a construction derives, so none may change.
 */
interface Construction {
  LinearMap draw(SeededRandom random);

  /**
   * The relative variance of a well-spread vector's squared length, less the 2 / m of a Gaussian
   * matrix. It is negative where the rows are orthogonal.
   */
  double extraVariance();

  /** The modelled time a row, when this many are embedded at once. */
  double nanos(int batchSize);

  /** The modelled time of a sparse row. By default it is written out in full. */
  default double sparseNanos(int nonzeros) {
    return nanos(1);
  }

  /** The entries of a dense matrix that is stored, however sparse the rows are. */
  default long storedEntries() {
    return 0;
  }

  /** The most outputs for this input. */
  default Limit limit() {
    return Limit.NONE;
  }

  /** The length that the input is padded to, and that a preconditioner must spread it over. */
  default int span() {
    return 1;
  }

  /**
   * The factor for matrix entries of variance 1 that makes the norm of the output estimate the
   * length of the input. It assumes outputs that are about normal.
   */
  static double scale(Norm norm, int outputs) {
    return norm == Norm.L2 ? 1 / Math.sqrt(outputs) : Math.sqrt(Math.PI / 2) / outputs;
  }

  /** A number of outputs, and why there can be no more. */
  record Limit(long outputs, String reason) {
    static final Limit NONE = new Limit(TransformSpec.MAX_DIMENSION, "no vector is longer");
  }
}
