package io.github.jlann.kernels.internal.selection;

import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** Finding the small values in an array, on the Vector API. */
final class VectorSelectionKernels implements SelectionKernels {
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
    // The loop over the hits ends in a mispredicted branch, so one takes those of many registers.
    for (int first = 0; first < bound; first += Long.SIZE) {
      long hits = 0;
      for (int i = first; i < Math.min(bound, first + Long.SIZE); i += LANES) {
        hits |=
            FloatVector.fromArray(FLOATS, values, at + i).compare(LE, limit).toLong()
                << (i - first);
      }
      for (; hits != 0; hits &= hits - 1) {
        offsets[count++] = first + Long.numberOfTrailingZeros(hits);
      }
    }
    for (int i = bound; i < length; i++) {
      if (values[at + i] <= limit) {
        offsets[count++] = i;
      }
    }
    return count;
  }
}
