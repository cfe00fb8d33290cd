package io.github.jlann.index.internal;

/** The distance that a segment answers for. */
public enum Geometry {
  EUCLIDEAN,
  COSINE,
  DOT,
  MANHATTAN
}
