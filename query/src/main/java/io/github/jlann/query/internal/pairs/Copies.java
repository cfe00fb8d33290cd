package io.github.jlann.query.internal.pairs;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Groups of rows with the very same bits. Only the first row of a group is searched, and stands for
 * the others. Copies that a clash of hashes keeps apart are simply found as pairs.
 */
final class Copies {
  /** What {@link #next} returns for the last row of a group. */
  static final int NONE = 0;

  private static final int TASK_VALUES = 1 << 20;

  private final int[] next;
  private final int[] firsts;

  /** No group has rows on both sides of {@code split}. */
  Copies(JoinedRows rows, int split, Workers workers) {
    long[] byHash = hashes(rows, workers);
    Arrays.sort(byHash);
    next = new int[byHash.length];
    BitSet first = new BitSet();
    first.set(0, next.length);
    float[] a = new float[rows.dimension()];
    float[] b = new float[a.length];
    for (int i = 1; i < byHash.length; i++) {
      int earlier = (int) byHash[i - 1];
      int later = (int) byHash[i];
      if (byHash[i - 1] - earlier == byHash[i] - later && (earlier < split) == (later < split)) {
        rows.get(earlier, a);
        rows.get(later, b);
        if (Arrays.equals(a, b)) {
          next[earlier] = later;
          first.clear(later);
        }
      }
    }
    firsts = first.stream().toArray();
  }

  /** Each row's hash in the high half, and its number in the low one. */
  private static long[] hashes(JoinedRows rows, Workers workers) {
    SeededRandom random = new SeededRandom(0, "copies");
    int[] factors = new int[rows.dimension()];
    Arrays.setAll(factors, i -> (int) random.nextLong() | 1);
    long[] hashes = new long[rows.count()];
    workers.forEach(
        hashes.length,
        TASK_VALUES / Math.max(1, factors.length),
        () -> {
          float[] values = new float[factors.length];
          return (from, to) -> {
            for (int row = from; row < to; row++) {
              rows.getInOrder(row, values);
              hashes[row] = (long) hash(values, factors) << Integer.SIZE | row;
            }
          };
        });
    return hashes;
  }

  private static int hash(float[] values, int[] factors) {
    int hash = 0;
    for (int i = 0; i < values.length; i++) {
      int bits = Float.floatToRawIntBits(values[i]);
      // Round numbers differ only in their high bits, which a product would lose.
      hash += (bits ^ (bits >>> 19)) * factors[i];
    }
    return hash;
  }

  /** The first row of each group, ascending. The position in it is the group's number. */
  int[] firsts() {
    return firsts;
  }

  /** The following row of the same group, or {@link #NONE}. */
  int next(int row) {
    return next[row];
  }
}
