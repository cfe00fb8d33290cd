package io.github.jlann.query.internal.candidates;

import java.util.Arrays;

/** Entries whose bounds were within a limit, in the order in which their cells were scanned. */
final class HitList {
  int[] entries = new int[256];
  int[] rows = new int[entries.length];
  float[] bounds = new float[entries.length];
  float[] estimates = new float[entries.length];
  int size;

  void reserve(int more) {
    if (size + more > entries.length) {
      int capacity = Math.max(size + more, 2 * entries.length);
      entries = Arrays.copyOf(entries, capacity);
      rows = Arrays.copyOf(rows, capacity);
      bounds = Arrays.copyOf(bounds, capacity);
      estimates = Arrays.copyOf(estimates, capacity);
    }
  }
}
