package io.github.jlann.kernels.internal.selection;

import static io.github.jlann.kernels.internal.simd.Lanes.AS_INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** Finding the small values in an array, on the Vector API. */
final class VectorSelectionKernels implements SelectionKernels {
  private static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);

  /**
   * For each mask of up to eight lanes, a register that starts with the numbers of its set bits. It
   * stands in for {@code compress}, which only AVX-512 has as an instruction.
   */
  private static final int[] SET_BITS = new int[LANES > 8 ? 0 : (1 << LANES) * LANES];

  static {
    for (int mask = 0; mask < SET_BITS.length / LANES; mask++) {
      int at = mask * LANES;
      for (int bits = mask; bits != 0; bits &= bits - 1) {
        SET_BITS[at++] = Integer.numberOfTrailingZeros(bits);
      }
    }
  }

  @Override
  public float min(float[] values, int at, int length) {
    FloatVector least = FloatVector.broadcast(FLOATS, Float.POSITIVE_INFINITY);
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector v = FloatVector.fromArray(FLOATS, values, at + i);
      least = least.blend(v, v.lt(least)); // Cheaper than min, which has to order NaN and -0.
    }
    return Math.min(
        least.reduceLanes(VectorOperators.MIN), SCALAR.min(values, at + bound, length - bound));
  }

  @Override
  public int countAtMost(float[] values, int length, float limit) {
    int count = 0;
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      count += FloatVector.fromArray(FLOATS, values, i).compare(LE, limit).trueCount();
    }
    for (int i = bound; i < length; i++) {
      count += values[i] <= limit ? 1 : 0;
    }
    return count;
  }

  @Override
  public int findAtMost(float[] values, int at, int length, float limit, int[] offsets) {
    int count = 0;
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      VectorMask<Float> hits = FloatVector.fromArray(FLOATS, values, at + i).compare(LE, limit);
      int bits = (int) hits.toLong();
      // Storing a whole register of offsets takes no branch, which would be mispredicted.
      if (LANES > 8) {
        AS_INTS
            .cast(AS_INTS.cast(LANE_NUMBERS.compress(hits.cast(INTS))).add(i))
            .intoArray(offsets, count);
      } else {
        AS_INTS
            .cast(AS_INTS.cast(IntVector.fromArray(INTS, SET_BITS, bits * LANES)).add(i))
            .intoArray(offsets, count);
      }
      count += Integer.bitCount(bits);
    }
    for (int i = bound; i < length; i++) {
      offsets[count] = i;
      count += values[at + i] <= limit ? 1 : 0;
    }
    return count;
  }

  @Override
  public float maxAtMost(float[] values, int length, float limit) {
    FloatVector none = FloatVector.broadcast(FLOATS, Float.NEGATIVE_INFINITY), most = none;
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector v = FloatVector.fromArray(FLOATS, values, i);
      v = none.blend(v, v.compare(LE, limit));
      most = most.blend(v, most.lt(v));
    }
    float tail = most.reduceLanes(VectorOperators.MAX);
    for (int i = bound; i < length; i++) {
      tail = values[i] > tail && values[i] <= limit ? values[i] : tail;
    }
    return tail;
  }

  @Override
  public int longestCounted() {
    return 64 * LANES;
  }

  @Override
  public void countLess(int[] values, int length, int[] counts) {
    IntVector one = IntVector.broadcast(INTS, 1);
    for (int i = 0; i < length; i += LANES) {
      IntVector v = AS_INTS.cast(IntVector.fromArray(INTS, values, i));
      IntVector a = IntVector.zero(INTS), b = a, c = a, d = a;
      for (int j = 0; j < length; j += 4) {
        a = a.add(one, v.compare(GT, values[j]));
        b = b.add(one, v.compare(GT, values[j + 1]));
        c = c.add(one, v.compare(GT, values[j + 2]));
        d = d.add(one, v.compare(GT, values[j + 3]));
      }
      AS_INTS.cast(a.add(b).add(c.add(d))).intoArray(counts, i);
    }
  }
}
