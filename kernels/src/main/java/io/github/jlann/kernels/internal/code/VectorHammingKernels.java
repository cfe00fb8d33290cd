package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** Comparing strings of bits, on the Vector API, with one string in each lane. */
final class VectorHammingKernels implements HammingKernels {
  private static final VectorSpecies<Long> LONGS = INTS.withLanes(long.class);
  private static final int LANES = LONGS.length();

  @Override
  public int findNear(long[] tile, int i, long[] others, int from, int to, int limit, int[] found) {
    LongVector a = LongVector.broadcast(LONGS, tile[i]);
    LongVector b = LongVector.broadcast(LONGS, tile[COLUMN + i]);
    LongVector c = LongVector.broadcast(LONGS, tile[2 * COLUMN + i]);
    LongVector d = LongVector.broadcast(LONGS, tile[3 * COLUMN + i]);
    LongVector most = LongVector.broadcast(LONGS, limit);
    int count = 0;
    for (int first = from; first < to; first += Long.SIZE) {
      int length = Math.min(Long.SIZE, to - first);
      long hits = 0;
      for (int lane = 0; lane < length; lane += LANES) {
        int j = first + lane;
        LongVector ofA = LongVector.fromArray(LONGS, others, j).lanewise(XOR, a);
        LongVector ofB = LongVector.fromArray(LONGS, others, COLUMN + j).lanewise(XOR, b);
        LongVector ofC = LongVector.fromArray(LONGS, others, 2 * COLUMN + j).lanewise(XOR, c);
        LongVector ofD = LongVector.fromArray(LONGS, others, 3 * COLUMN + j).lanewise(XOR, d);
        LongVector low = ofA.lanewise(BIT_COUNT).add(ofB.lanewise(BIT_COUNT));
        LongVector high = ofC.lanewise(BIT_COUNT).add(ofD.lanewise(BIT_COUNT));
        hits |= low.add(high).compare(LE, most).toLong() << lane;
      }
      for (hits &= -1L >>> (Long.SIZE - length); hits != 0; hits &= hits - 1) {
        found[count++] = first + Long.numberOfTrailingZeros(hits);
      }
    }
    return count;
  }
}
