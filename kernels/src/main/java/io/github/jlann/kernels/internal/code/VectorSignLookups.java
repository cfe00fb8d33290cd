package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.ORDER;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.SELECT_WRAPS;
import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.S2F;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Scanning one-bit codes by table look-ups. It works at 128 bits, because only there is a byte
 * shuffle a single instruction on all processors. Some have {@linkplain WideSignLookups a wider
 * one}.
 */
final class VectorSignLookups {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_128;

  /** As many shorts as a register has floats. */
  private static final VectorSpecies<Short> SUMS =
      ShortVector.SPECIES_128.withShape(VectorShape.forBitSize(LANES * Short.SIZE));

  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_128;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_128;

  /**
   * Read from an array, these stay in registers. C2 would load a constant count before each shift.
   */
  private static final int[] SHIFTS = {4, 4, 4, 4, 8, 8, 8, 8};

  /** The exact classes of the vectors in {@link #sum}; see {@link Warmup}. */
  private static final Class<? extends ByteVector> AS_BYTES = ByteVector.zero(BYTES).getClass();

  private static final Class<? extends ShortVector> AS_SHORTS = ShortVector.zero(SHORTS).getClass();
  private static final Class<? extends IntVector> AS_INTS = IntVector.zero(INTS).getClass();

  private static final SignLookup EMPTY = new SignLookup(0, 0);
  private static final Warmup WARMUP = new Warmup(() -> sumBlock(MemorySegment.NULL, 0, EMPTY));

  private VectorSignLookups() {}

  static void lookUp(
      MemorySegment codes, long at, int blocks, SignLookup lookup, float[] out, int outAt) {
    int signBytes = lookup.tables.length / 2;
    for (int block = 0; block < blocks; block++) {
      long first = at + (long) block * lookup.blockBytes;
      // Compiled early, a selectFrom that can throw would box its indexes for good.
      if (SELECT_WRAPS) {
        WARMUP.step();
      }
      sumBlock(codes, first, lookup);
      score(codes, first + signBytes, lookup, out, outAt + block * BLOCK);
    }
  }

  private static void sumBlock(MemorySegment codes, long at, SignLookup lookup) {
    if (WideSignLookups.AVAILABLE) {
      WideSignLookups.sum(codes, at, lookup.tables, lookup.sums);
    } else {
      sum(codes, at, lookup.tables, lookup.sums);
    }
  }

  /**
   * Sums of bytes are kept in shorts without ever widening them. With b0 to b3 the bytes of an int,
   * {@code all} sums b0 + 256 b1 and b2 + 256 b3, and {@code shifted} sums b1 + 256 b2 and b3. The
   * four sums follow from these, even though they wrap around.
   */
  private static void sum(MemorySegment memory, long at, byte[] tables, short[] sums) {
    MemorySegment codes = Warmup.withKnownClass(memory);
    if (tables.length == 0) {
      return;
    }
    IntVector four = AS_INTS.cast(IntVector.fromArray(INTS, SHIFTS, 0));
    IntVector eight = AS_INTS.cast(IntVector.fromArray(INTS, SHIFTS, INTS.length()));
    ShortVector all = AS_SHORTS.cast(ShortVector.zero(SHORTS)), shifted = all;
    int half = tables.length / 2;
    for (int i = 0; i < half; i += BLOCK) {
      // The low four bits of each byte pick an entry.
      ByteVector low = AS_BYTES.cast(ByteVector.fromMemorySegment(BYTES, codes, at + i, ORDER));
      ByteVector high =
          AS_BYTES.cast(
              AS_INTS.cast(low.reinterpretAsInts()).lanewise(LSHR, four).reinterpretAsBytes());
      if (!SELECT_WRAPS) {
        low = AS_BYTES.cast(low.and((byte) 15));
        high = AS_BYTES.cast(high.and((byte) 15));
      }
      ByteVector entries =
          low.selectFrom(ByteVector.fromArray(BYTES, tables, i))
              .add(high.selectFrom(ByteVector.fromArray(BYTES, tables, half + i)));
      IntVector upper = AS_INTS.cast(entries.reinterpretAsInts()).lanewise(LSHR, eight);
      all = AS_SHORTS.cast(entries.reinterpretAsShorts()).add(all);
      shifted = AS_SHORTS.cast(upper.reinterpretAsShorts()).add(shifted);
    }
    shifted = AS_SHORTS.cast(shifted);
    ShortVector even = AS_SHORTS.cast(all).sub(shifted.lanewise(LSHL, Byte.SIZE));
    even.intoArray(sums, 0);
    IntVector third = AS_INTS.cast(even.reinterpretAsInts()).lanewise(LSHR, Short.SIZE);
    shifted
        .sub(AS_SHORTS.cast(third.reinterpretAsShorts()).lanewise(LSHL, Byte.SIZE))
        .intoArray(sums, BLOCK / 2);
  }

  static boolean anyPrefixNear(MemorySegment codes, long at, int[] words, int differing) {
    // Counted from the least byte, up to 255 signs can be compared as signed bytes.
    ByteVector count = AS_BYTES.cast(ByteVector.broadcast(BYTES, Byte.MIN_VALUE));
    for (int column = 0; column < words.length * Integer.BYTES; column++) {
      ByteVector bits =
          AS_BYTES.cast(
              ByteVector.fromMemorySegment(BYTES, codes, at + (long) column * BLOCK, ORDER));
      byte own = (byte) (words[column >> 2] >>> (column * Byte.SIZE));
      count = AS_BYTES.cast(bits.lanewise(XOR, own)).lanewise(BIT_COUNT).add(count);
    }
    return AS_BYTES.cast(count).compare(LE, (byte) (differing + Byte.MIN_VALUE)).anyTrue();
  }

  private static void score(
      MemorySegment codes, long factorsAt, SignLookup lookup, float[] out, int outAt) {
    for (int i = 0; i < BLOCK; i += LANES) {
      FloatVector factor = FloatVector.fromMemorySegment(FLOATS, codes, factorsAt + 4L * i, ORDER);
      FloatVector constant =
          FloatVector.fromMemorySegment(
              FLOATS, codes, factorsAt + 4L * (lookup.column * BLOCK + i), ORDER);
      FloatVector sums =
          (FloatVector) ShortVector.fromArray(SUMS, lookup.sums, i).convertShape(S2F, FLOATS, 0);
      FloatVector scores =
          sums.fma(lookup.slope, lookup.intercept)
              .fma(factor, constant.fma(lookup.weight, lookup.shift));
      AS_FLOATS.cast(scores).intoArray(out, outAt + i);
    }
  }
}
