package io.github.jlann.kernels.internal.distance;

import static io.github.jlann.kernels.internal.distance.ScalarDistanceKernels.square;
import static io.github.jlann.kernels.internal.distance.ScalarDistanceKernels.value;
import static io.github.jlann.kernels.internal.memory.Layouts.ORDER;
import static io.github.jlann.kernels.internal.memory.Layouts.SHORT;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.DOUBLES;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.ROUNDER;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_4;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_8;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_DOUBLES_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_DOUBLES_4;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static jdk.incubator.vector.VectorOperators.B2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.S2I;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Distances and widening, on the Vector API. Widening gives the same bits as the scalar form.
 *
 * <p>The exact distances sum in doubles, where no float can overflow or underflow. They are limited
 * by memory and not by arithmetic, so the precision is nearly free.
 */
final class VectorDistanceKernels implements DistanceKernels {
  /**
   * Each iteration feeds two independent sums, so that one addition need not wait for the other.
   */
  private static final int STEP = 2 * LANES;

  private static final VectorSpecies<Byte> BYTES =
      LANES > 8 ? ByteVector.SPECIES_128 : ByteVector.SPECIES_64;

  /**
   * At 128 bits, one load of bytes fills two registers of floats. Only the lower half converts in
   * one instruction, so this shuffle moves the upper half down.
   */
  private static final VectorShuffle<Byte> UPPER_FIRST =
      VectorShuffle.fromOp(BYTES, lane -> lane ^ 4);

  private static final int HALF = LANES / 2;
  private static final VectorSpecies<Float> HALF_FLOATS =
      FLOATS.withShape(VectorShape.forBitSize(HALF * Float.SIZE));

  private static final VectorSpecies<Short> SHORTS =
      ShortVector.SPECIES_128.withShape(VectorShape.forBitSize(LANES * Short.SIZE));

  /** A float has this many more bits of fraction than a float16. */
  private static final int EXTRA_FRACTION_BITS = 13;

  /** The difference of the two exponent biases, in a float's exponent field. */
  private static final int EXTRA_BIAS = (127 - 15) << 23;

  private static final float MIN_NORMAL_FLOAT16 = 0x1p-14f;

  @Override
  public boolean areWhole(float[] x) {
    int bound = FLOATS.loopBound(x.length);
    long fractions = 0;
    for (int i = 0; i < bound; i += LANES) {
      FloatVector v = FloatVector.fromArray(FLOATS, x, i);
      fractions |= v.add(ROUNDER).sub(ROUNDER).compare(NE, v).toLong();
    }
    for (int i = bound; i < x.length; i++) {
      fractions |= x[i] == Math.rint(x[i]) ? 0 : 1;
    }
    return fractions == 0;
  }

  @Override
  public float squaredDistance(float[] x, MemorySegment rows, long at) {
    FloatVector even = FloatVector.zero(FLOATS), odd = even;
    int bound = x.length & -STEP;
    for (int i = 0; i < bound; i += STEP) {
      FloatVector u =
          FloatVector.fromArray(FLOATS, x, i)
              .sub(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * i, ORDER));
      FloatVector v =
          FloatVector.fromArray(FLOATS, x, i + LANES)
              .sub(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * (i + LANES), ORDER));
      even = u.fma(u, even);
      odd = v.fma(v, odd);
    }
    FloatVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += square(x[i] - value(rows, at, i));
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public float dot(float[] x, MemorySegment rows, long at) {
    FloatVector even = FloatVector.zero(FLOATS), odd = even;
    int bound = x.length & -STEP;
    for (int i = 0; i < bound; i += STEP) {
      even =
          FloatVector.fromArray(FLOATS, x, i)
              .fma(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * i, ORDER), even);
      odd =
          FloatVector.fromArray(FLOATS, x, i + LANES)
              .fma(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * (i + LANES), ORDER), odd);
    }
    FloatVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += x[i] * value(rows, at, i);
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public float l1Distance(float[] x, MemorySegment rows, long at) {
    FloatVector total = FloatVector.zero(FLOATS);
    int bound = FLOATS.loopBound(x.length);
    for (int i = 0; i < bound; i += LANES) {
      total =
          total.add(
              FloatVector.fromArray(FLOATS, x, i)
                  .sub(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * i, ORDER))
                  .abs());
    }
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += Math.abs(x[i] - value(rows, at, i));
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    FloatVector even = FloatVector.zero(FLOATS), odd = even;
    FloatVector steps = FloatVector.broadcast(FLOATS, -scale);
    int bound = x.length & -STEP;
    for (int i = 0; i < bound; i += STEP) {
      ByteVector low = ByteVector.fromMemorySegment(BYTES, rows, at + i, ORDER);
      ByteVector high =
          BYTES.length() > LANES
              ? low.rearrange(UPPER_FIRST)
              : ByteVector.fromMemorySegment(BYTES, rows, at + i + LANES, ORDER);
      FloatVector u =
          steps.fma(low.convertShape(B2F, FLOATS, 0), FloatVector.fromArray(FLOATS, x, i));
      FloatVector v =
          steps.fma(high.convertShape(B2F, FLOATS, 0), FloatVector.fromArray(FLOATS, x, i + LANES));
      even = u.fma(u, even);
      odd = v.fma(v, odd);
    }
    FloatVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += square(x[i] - scale * rows.get(JAVA_BYTE, at + i));
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    FloatVector even = FloatVector.zero(FLOATS), odd = even;
    FloatVector steps = FloatVector.broadcast(FLOATS, -scale);
    int bound = x.length & -STEP;
    for (int i = 0; i < bound; i += STEP) {
      ByteVector low = ByteVector.fromMemorySegment(BYTES, rows, at + i, ORDER);
      ByteVector high =
          BYTES.length() > LANES
              ? low.rearrange(UPPER_FIRST)
              : ByteVector.fromMemorySegment(BYTES, rows, at + i + LANES, ORDER);
      FloatVector u =
          steps.fma(low.convertShape(B2F, FLOATS, 0), FloatVector.fromArray(FLOATS, x, i));
      FloatVector v =
          steps.fma(high.convertShape(B2F, FLOATS, 0), FloatVector.fromArray(FLOATS, x, i + LANES));
      even = even.add(u.abs());
      odd = odd.add(v.abs());
    }
    FloatVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += Math.abs(x[i] - scale * rows.get(JAVA_BYTE, at + i));
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public void dotAndSquares(float[] x, MemorySegment rows, long at, float[] sums) {
    FloatVector dot = FloatVector.zero(FLOATS), squares = dot;
    int bound = x.length & -STEP;
    for (int i = 0; i < bound; i += STEP) {
      FloatVector u = FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * i, ORDER);
      FloatVector v = FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * (i + LANES), ORDER);
      dot =
          dot.add(
              FloatVector.fromArray(FLOATS, x, i)
                  .fma(u, FloatVector.fromArray(FLOATS, x, i + LANES).mul(v)));
      squares = squares.add(u.fma(u, v.mul(v)));
    }
    dot = LANES > 8 ? dot.add(dot.rearrange(SWAP_8)) : dot;
    dot = LANES > 4 ? dot.add(dot.rearrange(SWAP_4)) : dot;
    dot = dot.add(dot.rearrange(SWAP_2));
    squares = LANES > 8 ? squares.add(squares.rearrange(SWAP_8)) : squares;
    squares = LANES > 4 ? squares.add(squares.rearrange(SWAP_4)) : squares;
    squares = squares.add(squares.rearrange(SWAP_2));
    sums[0] = dot.lane(0) + dot.lane(1);
    sums[1] = squares.lane(0) + squares.lane(1);
    for (int i = bound; i < x.length; i++) {
      float value = value(rows, at, i);
      sums[0] += x[i] * value;
      sums[1] += value * value;
    }
  }

  @Override
  public float subtract(float[] x, MemorySegment rows, long at, float[] out) {
    FloatVector total = FloatVector.zero(FLOATS);
    int bound = FLOATS.loopBound(x.length);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector difference =
          FloatVector.fromArray(FLOATS, x, i)
              .sub(FloatVector.fromMemorySegment(FLOATS, rows, at + 4L * i, ORDER));
      AS_FLOATS.cast(difference).intoArray(out, i);
      total = difference.fma(difference, total);
    }
    total = LANES > 8 ? total.add(total.rearrange(SWAP_8)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_4)) : total;
    total = total.add(total.rearrange(SWAP_2));
    float tail = 0;
    for (int i = bound; i < x.length; i++) {
      out[i] = x[i] - value(rows, at, i);
      tail += square(out[i]);
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public double squaredNorm(float[] x, int at, int length) {
    DoubleVector even = DoubleVector.zero(DOUBLES), odd = even;
    int bound = FLOATS.loopBound(length);
    for (int i = 0; i < bound; i += LANES) {
      DoubleVector u =
          (DoubleVector)
              FloatVector.fromArray(HALF_FLOATS, x, at + i).convertShape(F2D, DOUBLES, 0);
      DoubleVector v =
          (DoubleVector)
              FloatVector.fromArray(HALF_FLOATS, x, at + i + HALF).convertShape(F2D, DOUBLES, 0);
      even = u.fma(u, even);
      odd = v.fma(v, odd);
    }
    DoubleVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_DOUBLES_4)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_DOUBLES_2)) : total;
    double tail = 0;
    for (int i = bound; i < length; i++) {
      tail += (double) x[at + i] * x[at + i];
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public double exactSquaredDistance(double[] x, MemorySegment rows, long at) {
    DoubleVector even = DoubleVector.zero(DOUBLES), odd = even;
    int bound = FLOATS.loopBound(x.length);
    for (int i = 0; i < bound; i += LANES) {
      DoubleVector u =
          DoubleVector.fromArray(DOUBLES, x, i)
              .sub(
                  FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * i, ORDER)
                      .convertShape(F2D, DOUBLES, 0));
      DoubleVector v =
          DoubleVector.fromArray(DOUBLES, x, i + HALF)
              .sub(
                  FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * (i + HALF), ORDER)
                      .convertShape(F2D, DOUBLES, 0));
      even = u.fma(u, even);
      odd = v.fma(v, odd);
    }
    DoubleVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_DOUBLES_4)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_DOUBLES_2)) : total;
    double tail = 0;
    for (int i = bound; i < x.length; i++) {
      double difference = x[i] - value(rows, at, i);
      tail += difference * difference;
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public double exactDot(double[] x, MemorySegment rows, long at) {
    DoubleVector even = DoubleVector.zero(DOUBLES), odd = even;
    int bound = FLOATS.loopBound(x.length);
    for (int i = 0; i < bound; i += LANES) {
      even =
          DoubleVector.fromArray(DOUBLES, x, i)
              .fma(
                  FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * i, ORDER)
                      .convertShape(F2D, DOUBLES, 0),
                  even);
      odd =
          DoubleVector.fromArray(DOUBLES, x, i + HALF)
              .fma(
                  FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * (i + HALF), ORDER)
                      .convertShape(F2D, DOUBLES, 0),
                  odd);
    }
    DoubleVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_DOUBLES_4)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_DOUBLES_2)) : total;
    double tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += x[i] * value(rows, at, i);
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public double exactDotWithUnit(double[] x, MemorySegment rows, long at) {
    DoubleVector dot = DoubleVector.zero(DOUBLES), squares = dot;
    int bound = DOUBLES.loopBound(x.length);
    for (int i = 0; i < bound; i += HALF) {
      DoubleVector v =
          (DoubleVector)
              FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * i, ORDER)
                  .convertShape(F2D, DOUBLES, 0);
      dot = DoubleVector.fromArray(DOUBLES, x, i).fma(v, dot);
      squares = v.fma(v, squares);
    }
    dot = LANES > 8 ? dot.add(dot.rearrange(SWAP_DOUBLES_4)) : dot;
    dot = LANES > 4 ? dot.add(dot.rearrange(SWAP_DOUBLES_2)) : dot;
    squares = LANES > 8 ? squares.add(squares.rearrange(SWAP_DOUBLES_4)) : squares;
    squares = LANES > 4 ? squares.add(squares.rearrange(SWAP_DOUBLES_2)) : squares;
    double product = dot.lane(0) + dot.lane(1);
    double squaredLength = squares.lane(0) + squares.lane(1);
    for (int i = bound; i < x.length; i++) {
      double value = value(rows, at, i);
      product += x[i] * value;
      squaredLength += value * value;
    }
    return product / Math.sqrt(squaredLength);
  }

  @Override
  public double exactL1Distance(double[] x, MemorySegment rows, long at) {
    DoubleVector even = DoubleVector.zero(DOUBLES), odd = even;
    int bound = FLOATS.loopBound(x.length);
    for (int i = 0; i < bound; i += LANES) {
      even =
          even.add(
              DoubleVector.fromArray(DOUBLES, x, i)
                  .sub(
                      FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * i, ORDER)
                          .convertShape(F2D, DOUBLES, 0))
                  .abs());
      odd =
          odd.add(
              DoubleVector.fromArray(DOUBLES, x, i + HALF)
                  .sub(
                      FloatVector.fromMemorySegment(HALF_FLOATS, rows, at + 4L * (i + HALF), ORDER)
                          .convertShape(F2D, DOUBLES, 0))
                  .abs());
    }
    DoubleVector total = even.add(odd);
    total = LANES > 8 ? total.add(total.rearrange(SWAP_DOUBLES_4)) : total;
    total = LANES > 4 ? total.add(total.rearrange(SWAP_DOUBLES_2)) : total;
    double tail = 0;
    for (int i = bound; i < x.length; i++) {
      tail += Math.abs(x[i] - value(rows, at, i));
    }
    return total.lane(0) + total.lane(1) + tail;
  }

  @Override
  public void widenBytes(MemorySegment rows, long at, float scale, float bias, float[] out) {
    // At 128 bits a load takes twice the bytes that it converts, and must stay within the row.
    int bound = FLOATS.loopBound(Math.max(0, out.length - (BYTES.length() - LANES)));
    for (int i = 0; i < bound; i += LANES) {
      ByteVector bytes = ByteVector.fromMemorySegment(BYTES, rows, at + i, ORDER);
      FloatVector values = AS_FLOATS.cast(bytes.convertShape(B2F, FLOATS, 0));
      values.mul(scale).add(bias).intoArray(out, i);
    }
    for (int i = bound; i < out.length; i++) {
      out[i] = scale * rows.get(JAVA_BYTE, at + i) + bias;
    }
  }

  @Override
  public void widenFloat16(MemorySegment rows, long at, float scale, float[] out) {
    int bound = FLOATS.loopBound(out.length);
    for (int i = 0; i < bound; i += LANES) {
      ShortVector halves = ShortVector.fromMemorySegment(SHORTS, rows, at + 2L * i, ORDER);
      IntVector bits = AS_INTS.cast(halves.convertShape(S2I, INTS, 0));
      IntVector normal =
          bits.and(Short.MAX_VALUE).lanewise(LSHL, EXTRA_FRACTION_BITS).add(EXTRA_BIAS);
      // This takes away the leading 1 that a subnormal lacks, and is the lesser only for those.
      FloatVector subnormal =
          AS_FLOATS.cast(normal.reinterpretAsFloats()).mul(2).sub(MIN_NORMAL_FLOAT16);
      IntVector value = normal.min(subnormal.reinterpretAsInts()).or(bits.and(Integer.MIN_VALUE));
      AS_FLOATS.cast(value.reinterpretAsFloats()).mul(scale).intoArray(out, i);
    }
    for (int i = bound; i < out.length; i++) {
      out[i] = scale * Float.float16ToFloat(rows.get(SHORT, at + 2L * i));
    }
  }

  @Override
  public void widenBfloat16(MemorySegment rows, long at, float[] out) {
    int bound = FLOATS.loopBound(out.length);
    for (int i = 0; i < bound; i += LANES) {
      ShortVector halves = ShortVector.fromMemorySegment(SHORTS, rows, at + 2L * i, ORDER);
      IntVector bits = AS_INTS.cast(halves.convertShape(S2I, INTS, 0)).lanewise(LSHL, Short.SIZE);
      AS_FLOATS.cast(bits.reinterpretAsFloats()).intoArray(out, i);
    }
    for (int i = bound; i < out.length; i++) {
      out[i] = Float.intBitsToFloat(rows.get(SHORT, at + 2L * i) << Short.SIZE);
    }
  }
}
