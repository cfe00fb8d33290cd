package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.memory.Layouts.ORDER;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.ROUNDER;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_4;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_8;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.github.jlann.kernels.internal.memory.Layouts;
import java.lang.foreign.MemorySegment;
import java.util.Set;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;

/** Making and scanning one-bit codes, on the Vector API. */
final class VectorSignCodeKernels implements SignCodeKernels {
  private static final long COLUMN_BYTES = (long) BLOCK * Integer.BYTES;

  /** Before AVX-512, x86 takes about a dozen instructions to count the bits of a register. */
  private static final boolean SLOW_BIT_COUNT =
      LANES < 16 && Set.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""));

  /** The shift that takes bit i to the top, in lane i. */
  private static final IntVector TO_TOP =
      IntVector.zero(INTS).addIndex(1).neg().add(Integer.SIZE - 1);

  @Override
  public void signs(float[] x, float[] centroid, int[] words, float[] sums) {
    FloatVector norm = FloatVector.zero(FLOATS), dot = norm;
    for (int w = 0; w < words.length; w++) {
      int word = 0;
      for (int bit = 0; bit < Integer.SIZE; bit += LANES) {
        FloatVector c = FloatVector.fromArray(FLOATS, centroid, w * Integer.SIZE + bit);
        FloatVector residual = FloatVector.fromArray(FLOATS, x, w * Integer.SIZE + bit).sub(c);
        VectorMask<Float> positive = residual.compare(GE, 0);
        word |= (int) positive.toLong() << bit;
        norm = norm.add(residual.abs());
        dot = dot.add(c.neg().blend(c, positive));
      }
      words[w] = word;
    }
    norm = LANES > 8 ? norm.add(norm.rearrange(SWAP_8)) : norm;
    norm = LANES > 4 ? norm.add(norm.rearrange(SWAP_4)) : norm;
    norm = norm.add(norm.rearrange(SWAP_2));
    sums[0] = norm.lane(0) + norm.lane(1);
    dot = LANES > 8 ? dot.add(dot.rearrange(SWAP_8)) : dot;
    dot = LANES > 4 ? dot.add(dot.rearrange(SWAP_4)) : dot;
    dot = dot.add(dot.rearrange(SWAP_2));
    sums[1] = dot.lane(0) + dot.lane(1);
  }

  @Override
  public void roundToPlanes(float[] x, float scale, int[] planes, float[] sums) {
    FloatVector dot = FloatVector.zero(FLOATS), squares = dot;
    for (int w = 0; w < planes.length / PLANES; w++) {
      int ones = 0, twos = 0, fours = 0, eights = 0;
      for (int bit = 0; bit < Integer.SIZE; bit += LANES) {
        FloatVector v = FloatVector.fromArray(FLOATS, x, w * Integer.SIZE + bit);
        int zero = Float.floatToRawIntBits(ROUNDER);
        // Clamped as integers, whose min and max need no care for NaN.
        FloatVector rounded = AS_FLOATS.cast(v.mul(scale).add(7.5f).add(ROUNDER));
        IntVector bits = AS_INTS.cast(rounded.reinterpretAsInts());
        IntVector number = AS_INTS.cast(AS_INTS.cast(bits.max(zero)).min(zero + 15));
        FloatVector level = number.reinterpretAsFloats().sub(ROUNDER).sub(7.5f);
        dot = level.fma(v, dot);
        squares = level.fma(level, squares);
        ones |= (int) number.and(1).compare(NE, 0).toLong() << bit;
        twos |= (int) number.and(2).compare(NE, 0).toLong() << bit;
        fours |= (int) number.and(4).compare(NE, 0).toLong() << bit;
        eights |= (int) number.and(8).compare(NE, 0).toLong() << bit;
      }
      planes[PLANES * w] = ones;
      planes[PLANES * w + 1] = twos;
      planes[PLANES * w + 2] = fours;
      planes[PLANES * w + 3] = eights;
    }
    dot = LANES > 8 ? dot.add(dot.rearrange(SWAP_8)) : dot;
    dot = LANES > 4 ? dot.add(dot.rearrange(SWAP_4)) : dot;
    dot = dot.add(dot.rearrange(SWAP_2));
    sums[0] = dot.lane(0) + dot.lane(1);
    squares = LANES > 8 ? squares.add(squares.rearrange(SWAP_8)) : squares;
    squares = LANES > 4 ? squares.add(squares.rearrange(SWAP_4)) : squares;
    squares = squares.add(squares.rearrange(SWAP_2));
    sums[1] = squares.lane(0) + squares.lane(1);
  }

  @Override
  public void scanSigns(
      MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt) {
    int[] planes = scan.planes;
    int words = planes.length / PLANES;
    long blockBytes = SignScan.blockBytes(words);
    FloatVector slope = FloatVector.broadcast(FLOATS, scan.slope);
    FloatVector intercept = FloatVector.broadcast(FLOATS, scan.intercept);
    FloatVector weight = FloatVector.broadcast(FLOATS, scan.weight);
    FloatVector shift = FloatVector.broadcast(FLOATS, scan.shift);
    for (int i = 0; i < blocks * BLOCK; i += LANES) {
      long first = at + i / BLOCK * blockBytes + (long) (i % BLOCK) * Integer.BYTES;
      IntVector ones = IntVector.zero(INTS), twos = ones, fours = ones, eights = ones;
      IntVector sixteens = ones;
      for (int w = 0; w < words; w++) {
        IntVector code =
            AS_INTS.cast(IntVector.fromMemorySegment(INTS, codes, first + w * COLUMN_BYTES, ORDER));
        IntVector one = code.lanewise(XOR, planes[PLANES * w]);
        IntVector two = code.lanewise(XOR, planes[PLANES * w + 1]);
        IntVector four = code.lanewise(XOR, planes[PLANES * w + 2]);
        IntVector eight = code.lanewise(XOR, planes[PLANES * w + 3]);
        if (SLOW_BIT_COUNT) {
          // Carry-save adders keep a four-bit count in each bit position, so that only
          // their overflow needs a popcount here.
          IntVector carry = ones.and(one);
          ones = ones.lanewise(XOR, one);
          IntVector odd = twos.lanewise(XOR, two);
          twos = odd.lanewise(XOR, carry);
          carry = two.bitwiseBlend(carry, odd);
          odd = fours.lanewise(XOR, four);
          fours = odd.lanewise(XOR, carry);
          carry = four.bitwiseBlend(carry, odd);
          odd = eights.lanewise(XOR, eight);
          eights = odd.lanewise(XOR, carry);
          sixteens = sixteens.add(eight.bitwiseBlend(carry, odd).lanewise(BIT_COUNT));
        } else {
          ones = ones.add(one.lanewise(BIT_COUNT));
          twos = twos.add(two.lanewise(BIT_COUNT));
          fours = fours.add(four.lanewise(BIT_COUNT));
          eights = eights.add(eight.lanewise(BIT_COUNT));
        }
      }
      if (SLOW_BIT_COUNT) {
        ones = ones.lanewise(BIT_COUNT);
        twos = twos.lanewise(BIT_COUNT);
        fours = fours.lanewise(BIT_COUNT);
        eights = eights.lanewise(BIT_COUNT).add(sixteens).add(sixteens);
      }
      IntVector differing = eights.add(eights).add(fours);
      differing = differing.add(differing).add(twos);
      differing = differing.add(differing).add(ones);
      long floats = first + words * COLUMN_BYTES;
      FloatVector factor = FloatVector.fromMemorySegment(FLOATS, codes, floats, ORDER);
      FloatVector column =
          FloatVector.fromMemorySegment(FLOATS, codes, floats + scan.column * COLUMN_BYTES, ORDER);
      FloatVector estimate =
          ((FloatVector) AS_INTS.cast(differing).convert(I2F, 0)).fma(slope, intercept);
      AS_FLOATS.cast(estimate.fma(factor, column.fma(weight, shift))).intoArray(out, outAt + i);
    }
  }

  @Override
  public void lookUpSigns(
      MemorySegment codes, long at, int blocks, SignLookup lookup, float[] out, int outAt) {
    VectorSignLookups.lookUp(codes, at, blocks, lookup, out, outAt);
  }

  @Override
  public boolean anyPrefixNear(MemorySegment codes, long at, int[] words, int differing) {
    long near = 0;
    for (int i = 0; i < BLOCK; i += LANES) {
      IntVector count = IntVector.zero(INTS);
      for (int w = 0; w < words.length; w++) {
        IntVector code =
            AS_INTS.cast(
                IntVector.fromMemorySegment(INTS, codes, at + w * COLUMN_BYTES + 4L * i, ORDER));
        count = count.add(code.lanewise(XOR, words[w]).lanewise(BIT_COUNT));
      }
      near |= AS_INTS.cast(count).compare(LE, differing).toLong();
    }
    return near != 0;
  }

  @Override
  public boolean anyPrefixNearInBytes(MemorySegment codes, long at, int[] words, int differing) {
    return VectorSignLookups.anyPrefixNear(codes, at, words, differing);
  }

  @Override
  public boolean prefersLookups() {
    return SLOW_BIT_COUNT;
  }

  @Override
  public float sumWhereSet(float[] x, MemorySegment words, long at) {
    FloatVector low = FloatVector.zero(FLOATS), high = low, third = low, fourth = low;
    // The widest registers come with mask registers, which take the bits as they are.
    int masked = LANES == 16 ? x.length & -Long.SIZE : 0;
    for (int i = 0; i < masked; i += Long.SIZE) {
      long bits = words.get(Layouts.LONG, at + (i >> 3));
      low = low.add(FloatVector.fromArray(FLOATS, x, i), VectorMask.fromLong(FLOATS, bits));
      high =
          high.add(
              FloatVector.fromArray(FLOATS, x, i + 16), VectorMask.fromLong(FLOATS, bits >>> 16));
      third =
          third.add(
              FloatVector.fromArray(FLOATS, x, i + 32), VectorMask.fromLong(FLOATS, bits >>> 32));
      fourth =
          fourth.add(
              FloatVector.fromArray(FLOATS, x, i + 48), VectorMask.fromLong(FLOATS, bits >>> 48));
    }
    for (int w = masked / Integer.SIZE; w < x.length / Integer.SIZE; w++) {
      int word = words.get(Layouts.INT, at + (long) w * Integer.BYTES);
      for (int bit = 0; bit < Integer.SIZE; bit += 2 * LANES) {
        int i = w * Integer.SIZE + bit;
        // Each lane shifts its bit to the top and smears it. Most ARM processors cannot compile
        // VectorMask.fromLong.
        IntVector lowMask =
            AS_INTS
                .cast(IntVector.broadcast(INTS, word >>> bit))
                .lanewise(LSHL, TO_TOP)
                .lanewise(ASHR, Integer.SIZE - 1);
        IntVector highMask =
            AS_INTS
                .cast(IntVector.broadcast(INTS, word >>> bit >>> LANES))
                .lanewise(LSHL, TO_TOP)
                .lanewise(ASHR, Integer.SIZE - 1);
        FloatVector u = AS_FLOATS.cast(FloatVector.fromArray(FLOATS, x, i));
        FloatVector v = AS_FLOATS.cast(FloatVector.fromArray(FLOATS, x, i + LANES));
        low = low.add(lowMask.and(u.reinterpretAsInts()).reinterpretAsFloats());
        high = high.add(highMask.and(v.reinterpretAsInts()).reinterpretAsFloats());
      }
    }
    FloatVector total = low.add(high).add(third.add(fourth));
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    return total.lane(0) + total.lane(1);
  }
}
