package io.github.jlann.query.internal.pairs;

import java.util.Arrays;

/**
 * Rows in buckets, and which of them must meet. The buckets follow each other in one list, where a
 * row has a <em>position</em>. A row's <em>partners</em> are the later rows of its bucket, except
 * that those from the bucket's boundary on need not meet each other. Those are the second of two
 * sets that are joined, or rows that are linked already.
 */
final class Buckets {
  /** Tries to link two rows. If it returns true, they are in one component. */
  @FunctionalInterface
  interface Linker {
    boolean link(int a, int b);
  }

  /** A smaller bucket is compared about as quickly as it is searched for a crowd. */
  static final int MIN_CROWD = 32;

  /** So many rows are tried as the middle of a crowd, each against so many others. */
  private static final int PIVOTS = 3, WITNESSES = 4;

  private static final int ALONE = -1;

  private final int split;
  private final int[] order;
  private final int[] starts;
  private final int[] boundaries;
  private final int[] places;
  private int count;

  /** If {@code split} is above 0, the rows below it meet only those from it on. */
  Buckets(int rows, int split) {
    this.split = split;
    order = new int[rows];
    places = new int[rows];
    starts = new int[rows / 2 + 1];
    boundaries = new int[rows / 2];
  }

  /** Sorts the rows by their slots, which are below their number. Drops those that are alone. */
  void fill(int[] slots) {
    Arrays.fill(places, 0);
    for (int slot : slots) {
      places[slot]++;
    }
    count = 0;
    for (int slot = 0; slot < places.length; slot++) {
      int size = places[slot];
      places[slot] = size > 1 ? starts[count] : ALONE;
      if (size > 1) {
        starts[count + 1] = starts[count] + size;
        count++;
      }
    }
    for (int row = 0; row < slots.length; row++) {
      if (places[slots[row]] != ALONE) {
        order[places[slots[row]]++] = row;
      }
    }
    for (int bucket = 0; bucket < count; bucket++) {
      int boundary = starts[bucket + 1];
      while (split > 0 && boundary > starts[bucket] && order[boundary - 1] >= split) {
        boundary--;
      }
      boundaries[bucket] = boundary;
    }
  }

  /**
   * Where much of a bucket is near one row, links those rows and moves them past the boundary. So a
   * crowd of near copies takes linear time.
   */
  void setCrowdsAside(Linker linker) {
    for (int bucket = 0; bucket < count; bucket++) {
      int start = starts[bucket];
      int size = starts[bucket + 1] - start;
      int pivot = size < MIN_CROWD ? ALONE : pivotOf(start, size, linker);
      for (int at = start + size - 1; pivot != ALONE && at >= start; at--) {
        int row = order[at];
        if (linker.link(pivot, row)) {
          order[at] = order[--boundaries[bucket]];
          order[boundaries[bucket]] = row;
        }
      }
    }
  }

  private int pivotOf(int start, int size, Linker linker) {
    int stride = size / (PIVOTS * (WITNESSES + 1));
    for (int attempt = 0; attempt < PIVOTS; attempt++) {
      int pivot = order[start + attempt * (WITNESSES + 1) * stride];
      for (int witness = 0; witness < WITNESSES; witness++) {
        int other = order[start + (witness * PIVOTS + attempt + 2) * stride + 1];
        if (linker.link(pivot, other)) {
          return pivot;
        }
      }
    }
    return ALONE;
  }

  /** The number of positions. */
  int size() {
    return starts[count];
  }

  int rowAt(int position) {
    return order[position];
  }

  /** For some positions in a row, gives the range of their partners' positions, or 0 to 0. */
  void partners(int first, int positions, int[] from, int[] to) {
    int found = Arrays.binarySearch(starts, 0, count, first);
    int bucket = found >= 0 ? found : -found - 2;
    for (int i = 0; i < positions; i++) {
      if (first + i == starts[bucket + 1]) {
        bucket++;
      }
      boolean active = first + i < boundaries[bucket];
      from[i] = !active ? 0 : split > 0 ? boundaries[bucket] : first + i + 1;
      to[i] = active ? starts[bucket + 1] : 0;
    }
  }
}
