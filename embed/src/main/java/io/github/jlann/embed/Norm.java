package io.github.jlann.embed;

import java.util.Locale;

/** The norm of a transform's output that estimates the Euclidean length of its input. */
public enum Norm {
  /** The Euclidean norm. */
  L2,
  /** The sum of absolute values. What it estimates is still Euclidean, not Manhattan, length. */
  L1;

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
