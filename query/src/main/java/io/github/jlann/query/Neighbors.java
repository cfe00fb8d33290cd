package io.github.jlann.query;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;

/** The answer to one query: nearest first, ties by row number. Its arrays are the caller's. */
public final class Neighbors {
  private final int[] rows;
  private final float[] distances;
  private final int cellsVisited;
  private final long codesScanned;
  private final long rowsReranked;

  Neighbors(Hits hits, Geometry geometry) {
    rows = hits.docs();
    distances = new float[rows.length];
    for (int rank = 0; rank < rows.length; rank++) {
      distances[rank] = geometry.distanceOf(hits.scores()[rank]);
    }
    cellsVisited = hits.stats().cellsVisited();
    codesScanned = hits.stats().codesScanned();
    rowsReranked = hits.stats().rowsReranked();
  }

  /** The number of rows found. */
  public int size() {
    return rows.length;
  }

  /** The rows' numbers, counted from 0 in the order in which they were given. */
  public int[] rows() {
    return rows;
  }

  /** The rows' exact distances under the index's {@link Metric}. */
  public float[] distances() {
    return distances;
  }

  /** The cells whose codes the search scanned. */
  public int cellsVisited() {
    return cellsVisited;
  }

  /**
   * The codes that it scanned. A row may have a code in two cells, and one for each edge of a
   * graph.
   */
  public long codesScanned() {
    return codesScanned;
  }

  /** The raw rows that it compared with the query. */
  public long rowsReranked() {
    return rowsReranked;
  }

  @Override
  public String toString() {
    return "rows " + Arrays.toString(rows) + " at " + Arrays.toString(distances);
  }
}
