package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.BenchmarkSet;
import io.github.jlann.datasets.Distance;
import java.util.Optional;

/** A benchmark set in memory. */
@SuppressWarnings("ArrayRecordComponent") // only carries the arrays; never compared
public record LoadedSet(
    float[][] base, float[][] queries, Distance distance, Optional<int[][]> neighbors)
    implements BenchmarkSet {
  /** A set under the Euclidean distance that comes without its true neighbours. */
  public LoadedSet(float[][] base, float[][] queries) {
    this(base, queries, Distance.EUCLIDEAN, Optional.empty());
  }
}
