package io.github.jlann.query.internal.pairs;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Rows in buckets, and which of them must meet. The buckets follow each other in one list, where a
 * row has a <em>position</em>. A row's <em>partners</em> are the later rows of its bucket, except
 * for those of its own <em>run</em>: rows that are linked already, or that come from the same one
 * of two sets.
 */
final class Buckets {
  /** Tries to link two rows. If it returns true, they are in one component. */
  @FunctionalInterface
  interface Linker {
    boolean link(int a, int b);
  }

  /** A smaller bucket is compared about as quickly as it is searched for a crowd. */
  static final int MIN_CROWD = 32;

  /** A bucket may be searched in vain once more for so many rows, a small part of its own cost. */
  private static final int ROWS_PER_FAILURE = 4096;

  /** An odd number that scatters the pivots, as rows often come sorted. */
  private static final long SCATTER = 0x9e3779b1L;

  private static final int ALONE = -1;

  private final int split;
  private final int[] order;
  private final int[] starts;
  private final int[] places;

  /** The positions that are in the same run as the one before. */
  private final BitSet continued = new BitSet();

  private int count;

  /** If {@code split} is above 0, the rows below it meet only those from it on. */
  Buckets(int rows, int split) {
    this.split = split;
    order = new int[rows];
    places = new int[rows];
    starts = new int[rows / 2 + 1];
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
    continued.clear();
    for (int bucket = 0; split > 0 && bucket < count; bucket++) {
      for (int at = starts[bucket] + 1; at < starts[bucket + 1]; at++) {
        continued.set(at, (order[at - 1] < split) == (order[at] < split));
      }
    }
  }

  /**
   * Links the rows that are near a pivot, and makes them a run, for as long as that pays. So crowds
   * of near copies take linear time.
   */
  void setCrowdsAside(Components components, Linker linker) {
    for (int bucket = 0; bucket < count; bucket++) {
      int start = starts[bucket];
      int end = starts[bucket + 1];
      int failures = 0;
      while (end - start >= MIN_CROWD && failures <= (end - start) / ROWS_PER_FAILURE) {
        int pivot = order[start + (int) (((SCATTER * end) >>> Short.SIZE) % (end - start))];
        int crowd = gather(pivot, start, end, components, linker);
        continued.set(crowd + 1, end);
        continued.set(end, end < starts[bucket + 1] && components.areLinked(pivot, order[end]));
        // A crowd saves about as many comparisons as the square of its size.
        failures += end - crowd < Math.sqrt(end - start) ? 1 : 0;
        end = crowd;
      }
    }
  }

  /** Moves a pivot's component to the end of some positions, and returns where it starts. */
  private int gather(int pivot, int start, int end, Components components, Linker linker) {
    int crowd = end;
    for (int at = end - 1; at >= start; at--) {
      int row = order[at];
      if (components.areLinked(pivot, row) || linker.link(pivot, row)) {
        order[at] = order[--crowd];
        order[crowd] = row;
      }
    }
    return crowd;
  }

  /** The number of positions. */
  int size() {
    return starts[count];
  }

  int rowAt(int position) {
    return order[position];
  }

  /** For some consecutive positions, gives the range of their partners' positions. */
  void partners(int first, int positions, int[] from, int[] to) {
    int found = Arrays.binarySearch(starts, 0, count, first);
    int bucket = found >= 0 ? found : -found - 2;
    int runEnd = first;
    for (int i = 0; i < positions; i++) {
      if (first + i == starts[bucket + 1]) {
        bucket++;
      }
      if (first + i == runEnd) {
        runEnd = continued.nextClearBit(runEnd + 1);
      }
      from[i] = runEnd;
      to[i] = starts[bucket + 1];
    }
  }
}
