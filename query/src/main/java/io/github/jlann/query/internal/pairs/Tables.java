package io.github.jlann.query.internal.pairs;

import static io.github.jlann.query.internal.pairs.Signatures.BITS;
import static io.github.jlann.query.internal.pairs.Signatures.WORDS;

import io.github.jlann.kernels.internal.code.HammingKernels;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;

/** The hash tables over some signatures. Only the current one is in memory. */
final class Tables {
  private static final int TASK_ROWS = 1 << 14;

  /** An odd number with well-mixed bits: 2^64 over the golden ratio. */
  private static final long MIXER = 0x9e3779b97f4a7c15L;

  private final long[] signatures;

  /** For each table, the bits of a signature that are its key. */
  private final long[][] masks;

  private final int limit;
  private final int[] slots;
  private int current;

  Tables(long[] signatures, Hashing hashing, SeededRandom random) {
    this.signatures = signatures;
    masks = new long[hashing.tables()][WORDS];
    for (long[] mask : masks) {
      for (int bit : random.sample(hashing.keyBits(), BITS)) {
        mask[bit / Long.SIZE] |= 1L << bit;
      }
    }
    limit = hashing.limit();
    slots = new int[signatures.length / WORDS];
  }

  /** Makes a table the current one. Rows with the same key in it share a bucket. */
  void fill(int table, Buckets buckets, Workers workers) {
    current = table;
    workers.forEach(slots.length, TASK_ROWS, () -> this::hashKeys);
    buckets.fill(slots);
  }

  private void hashKeys(int from, int to) {
    long[] mask = masks[current];
    for (int row = from; row < to; row++) {
      long hash = 0;
      for (int word = 0; word < WORDS; word++) {
        hash += Long.rotateLeft((signatures[row * WORDS + word] & mask[word]) * MIXER, 7 * word);
      }
      hash = (hash ^ (hash >>> Integer.SIZE)) * MIXER;
      slots[row] = (int) Math.unsignedMultiplyHigh(hash, slots.length);
    }
  }

  /** Copies the head of a row's signature to a place in a tile. */
  void copyHead(int row, long[] tile, int place) {
    for (int word = 0; word < HammingKernels.WORDS; word++) {
      tile[word * HammingKernels.COLUMN + place] = signatures[row * WORDS + word];
    }
  }

  /** Whether two rows' signatures differ in no more bits than the limit. */
  boolean areNear(int first, int second) {
    int differing = 0;
    for (int word = 0; word < WORDS; word++) {
      differing += Long.bitCount(difference(first, second, word));
    }
    return differing <= limit;
  }

  /**
   * Whether the current table is the first in which two rows have the same key. Since only that one
   * takes them, no set of the pairs so far is needed.
   */
  boolean isFirstToJoin(int first, int second) {
    for (int table = 0; table <= current; table++) {
      long inKey = 0;
      for (int word = 0; word < WORDS; word++) {
        inKey |= difference(first, second, word) & masks[table][word];
      }
      if (inKey == 0) {
        return table == current;
      }
    }
    return false;
  }

  private long difference(int first, int second, int word) {
    return signatures[first * WORDS + word] ^ signatures[second * WORDS + word];
  }
}
