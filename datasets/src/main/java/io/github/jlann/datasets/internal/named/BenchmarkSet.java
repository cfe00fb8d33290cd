package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.internal.truth.Distance;
import java.util.Optional;

/**
 * Base vectors, queries, their distance, and the nearest rows of each query if the set has them.
 */
@SuppressWarnings("ArrayRecordComponent") // only carries the arrays; never compared
public record BenchmarkSet(
    float[][] base, float[][] queries, Distance distance, Optional<int[][]> neighbors) {
  /** A set under the Euclidean distance that comes without its true neighbours. */
  public BenchmarkSet(float[][] base, float[][] queries) {
    this(base, queries, Distance.EUCLIDEAN, Optional.empty());
  }
}
