package io.github.jlann.datasets;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Base vectors, queries and the distance that they are meant for. The arrays are not copied. */
public final class BenchmarkSet {
  private final float[][] base;
  private final float[][] queries;
  private final Distance distance;
  private final int @Nullable [][] neighbors;

  BenchmarkSet(float[][] base, float[][] queries, Distance distance, int @Nullable [][] neighbors) {
    this.base = base;
    this.queries = queries;
    this.distance = distance;
    this.neighbors = neighbors;
  }

  /** Returns the vectors to index. */
  public float[][] base() {
    return base;
  }

  /** Returns the queries. */
  public float[][] queries() {
    return queries;
  }

  /** Returns the set's distance. */
  public Distance distance() {
    return distance;
  }

  /** Returns each query's nearest base rows, nearest first, if the set comes with them. */
  public Optional<int[][]> neighbors() {
    return Optional.ofNullable(neighbors);
  }
}
