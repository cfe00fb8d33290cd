package io.github.jlann.index.internal.quantization;

import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.rows.Geometry;

/** What a segment stores of each sketch. */
public enum CodeType {

  /** One bit a coordinate: the RaBitQ codes of {@link SignCodes}. */
  SIGN,

  /** One byte a coordinate; see {@link ReducedCodes}. */
  INT8,

  /** One float a coordinate; see {@link ReducedCodes}. */
  FLOAT;

  public CodeFormat format(TransformSpec transform, Geometry geometry) {
    return this == SIGN
        ? new SignCodes(transform, geometry)
        : new ReducedCodes(transform, this == INT8);
  }

  /**
   * The standard deviation of an estimated squared distance, relative to the squared length of a
   * residual.
   */
  public double relativeError(TransformSpec transform) {
    return this == SIGN
        ? 2 * Math.sqrt(SignCodes.variance(transform) * Math.PI / 2 / transform.outputs())
        : 3 * ReducedScanner.lengthDeviation(transform);
  }
}
