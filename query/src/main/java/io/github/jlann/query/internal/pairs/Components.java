package io.github.jlann.query.internal.pairs;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Connected components by union-find, for any number of threads. The root of a component is its
 * least row, whatever the order of the links.
 */
final class Components {
  private final AtomicIntegerArray parents;

  Components(int rows) {
    parents = new AtomicIntegerArray(rows);
    for (int row = 0; row < rows; row++) {
      parents.setPlain(row, row);
    }
  }

  int rootOf(int row) {
    int at = row;
    for (int parent = parents.get(at); parent != at; parent = parents.get(at)) {
      int grandparent = parents.get(parent);
      if (grandparent != parent) {
        parents.compareAndSet(at, parent, grandparent);
      }
      at = grandparent;
    }
    return at;
  }

  /** It may overlook a link that another thread is making. */
  boolean areLinked(int a, int b) {
    return rootOf(a) == rootOf(b);
  }

  void link(int a, int b) {
    int first, second;
    do {
      first = rootOf(a);
      second = rootOf(b);
    } while (first != second
        && !parents.compareAndSet(
            Math.max(first, second), Math.max(first, second), Math.min(first, second)));
  }
}
