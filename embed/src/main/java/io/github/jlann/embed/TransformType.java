package io.github.jlann.embed;

import java.util.Locale;

/** The constructions of a {@link Transform}. Later releases may add more. */
public enum TransformType {
  /**
   * {@link #ROTATION} if nothing is reduced and the norm is l2, and otherwise {@link #COMPOSED}.
   */
  AUTO,
  /** G R H D: random signs, Walsh-Hadamard, sampling, then a dense matrix. Up to 8,192 outputs. */
  COMPOSED,
  /** Rounds of H D alone. Keeps lengths exactly, and needs at least as many outputs as inputs. */
  ROTATION,
  /**
   * R H D: a sample of the Walsh-Hadamard coefficients. The fastest, but some sparse vectors are
   * distorted far more often than by a dense matrix. For l2 only.
   */
  SRHT,
  /** As {@link #SRHT}, with the real Fourier transform of Hartley. For l2 only. */
  FOURIER,
  /** P H D, with a sparse Gaussian P: the transform of Ailon and Chazelle. */
  FJLT,
  /**
   * Rounds of H D, then a dual BCH code: the transform of Ailon and Liberty. It pads the input to
   * the square of the output dimension, which can therefore be at most 1,024.
   */
  BCH,
  /** A Kronecker power of a small seed, then {@link #SRHT} for l2 or {@link #FJLT} for l1. */
  LEAN_WALSH,
  /** The sparse signs of Matousek. */
  SPARSE,
  /** A dense matrix of normal values, with up to 2^28 entries. */
  GAUSSIAN,
  /**
   * A dense matrix of signs, with up to 2^34 entries, or 2^28 after a preconditioner. The one for
   * long sparse rows. For l2 only.
   */
  RADEMACHER,
  /** As {@link #RADEMACHER}, with two thirds of the entries zero. For l2 only. */
  ACHLIOPTAS,
  /** The projection on a uniformly random subspace. Drawing it takes m^2 N steps, up to 2^35. */
  ORTHOGONAL;

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
