package io.github.jlann.datasets;

import java.util.Optional;

/**
 * Base vectors, queries and the distance that they are meant for. The arrays are not copied. Only
 * this library implements it, and later releases may add methods.
 */
public interface BenchmarkSet {
  /** Returns the vectors to index. */
  float[][] base();

  /** Returns the queries. */
  float[][] queries();

  /** Returns the set's distance. */
  Distance distance();

  /** Returns each query's nearest base rows, nearest first, if the set comes with them. */
  Optional<int[][]> neighbors();
}
