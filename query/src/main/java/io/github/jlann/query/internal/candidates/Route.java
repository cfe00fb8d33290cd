package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.ivf.Router;
import java.util.Arrays;

/** The cells that a scan has visited and may yet visit, most promising first. */
final class Route {
  private int[] cells = new int[32];
  private float[] centroidKeys = new float[cells.length];
  private float[] priorities = new float[cells.length];
  private int size;

  /** The cells before this rank have been visited. */
  int visited;

  /** The cells from {@link #visited} up to this rank are those of the present stage. */
  int stageEnd;

  /** How many standard deviations the bounds of the entries lie below their estimates. */
  float deviations;

  void clear(float margin) {
    deviations = margin;
    size = 0;
    visited = 0;
    stageEnd = 0;
  }

  /** Adds a router's next cell, and returns false if it has none within the limit. */
  boolean extend(Router router, float limit) {
    int cell = router.next(limit);
    if (cell == Router.NONE) {
      return false;
    }
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, 2 * size);
      centroidKeys = Arrays.copyOf(centroidKeys, 2 * size);
      priorities = Arrays.copyOf(priorities, 2 * size);
    }
    cells[size] = cell;
    centroidKeys[size] = router.centroidKey(cell);
    priorities[size++] = router.priority();
    return true;
  }

  void dropLast() {
    size--;
  }

  int size() {
    return size;
  }

  int cell(int rank) {
    return cells[rank];
  }

  float centroidKey(int rank) {
    return centroidKeys[rank];
  }

  float priority(int rank) {
    return priorities[rank];
  }
}
