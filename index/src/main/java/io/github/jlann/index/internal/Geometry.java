package io.github.jlann.index.internal;

/** The distance that a segment answers for. */
public enum Geometry {
  EUCLIDEAN,
  COSINE,
  DOT,
  MANHATTAN;

  /** Whether the codes estimate this very distance, so that their error can be bounded. */
  public boolean hasErrorBound() {
    return this != MANHATTAN;
  }
}
