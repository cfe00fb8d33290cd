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
  ROTATION;

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
