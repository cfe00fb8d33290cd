package io.github.jlann.index.internal.build;

import java.util.Arrays;

/** Positions grouped by a label, in rising order within each group. */
final class Buckets {
  /** The label of a position that belongs to no group. */
  static final int NONE = -1;

  private final int[] starts;
  private final int[] positions;

  Buckets(int[] labels, int count) {
    starts = new int[count + 1];
    for (int label : labels) {
      if (label != NONE) {
        starts[label + 1]++;
      }
    }
    for (int label = 0; label < count; label++) {
      starts[label + 1] += starts[label];
    }
    positions = new int[starts[count]];
    int[] next = starts.clone();
    for (int position = 0; position < labels.length; position++) {
      if (labels[position] != NONE) {
        positions[next[labels[position]]++] = position;
      }
    }
  }

  int count() {
    return starts.length - 1;
  }

  int size(int label) {
    return starts[label + 1] - starts[label];
  }

  int[] get(int label) {
    return Arrays.copyOfRange(positions, starts[label], starts[label + 1]);
  }
}
