package io.github.jlann.query.internal.pairs;

import static io.github.jlann.kernels.internal.code.HammingKernels.TILE;

import io.github.jlann.kernels.internal.code.HammingKernels;

/**
 * Compares the signatures within the buckets of the current table. A step copies a tile of their
 * heads together, so that their cache misses overlap, and compares it with itself or with a later
 * tile.
 */
final class SignaturePairs implements Scan {
  /** Enough positions to be worth a thread's while. */
  static final int RANGE = 1 << 13;

  private final Tables tables;
  private final Buckets buckets;
  private final int headLimit;

  private final long[] tile = new long[HammingKernels.WORDS * HammingKernels.COLUMN];
  private final long[] laterTile = new long[HammingKernels.WORDS * HammingKernels.COLUMN];
  private final int[] near = new int[TILE];
  private final int[] from = new int[TILE];
  private final int[] to = new int[TILE];

  /** The positions of the tile, and the end of the range. */
  private int first, tileEnd, end;

  /** The positions of the partners that the tile has yet to meet. */
  private int next, reach;

  SignaturePairs(Tables tables, Buckets buckets, Hashing hashing) {
    this.tables = tables;
    this.buckets = buckets;
    headLimit = hashing.headLimit();
  }

  @Override
  public void start(int firstPosition, int endPosition) {
    tileEnd = firstPosition;
    end = endPosition;
    next = 0;
    reach = 0;
  }

  @Override
  public boolean step(Verifier verifier) {
    if (next < reach) {
      int stop = Math.min(reach, next + TILE);
      load(next, stop, laterTile);
      compare(laterTile, next, stop, verifier);
      next = stop;
    } else if (tileEnd < end) {
      moveToNextTile();
      compare(tile, first, tileEnd, verifier);
    } else {
      return false;
    }
    return true;
  }

  private void moveToNextTile() {
    first = tileEnd;
    tileEnd = Math.min(end, first + TILE);
    load(first, tileEnd, tile);
    int last = tileEnd - first - 1;
    buckets.partners(first, last + 1, from, to);
    // Only the last bucket goes on beyond the tile, and its first row has the most partners.
    reach = to[last];
    int earliest = last;
    while (earliest > 0 && to[earliest - 1] == reach) {
      earliest--;
    }
    next = Math.max(tileEnd, from[earliest]);
  }

  private void load(int start, int stop, long[] out) {
    for (int position = start; position < stop; position++) {
      tables.copyHead(buckets.rowAt(position), out, position - start);
    }
  }

  /** Takes each row of the tile to its partners among the positions that {@code others} holds. */
  private void compare(long[] others, int start, int stop, Verifier verifier) {
    for (int i = 0; i < tileEnd - first; i++) {
      int partners = Math.max(from[i] - start, 0);
      int partnersEnd = Math.min(to[i], stop) - start;
      int count =
          HammingKernels.BEST.findNear(tile, i, others, partners, partnersEnd, headLimit, near);
      for (int hit = 0; hit < count; hit++) {
        int row = buckets.rowAt(first + i);
        int other = buckets.rowAt(start + near[hit]);
        if (tables.areNear(row, other) && tables.isFirstToJoin(row, other)) {
          verifier.verify(row, other);
        }
      }
    }
  }
}
