package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.ORDER;
import static io.github.jlann.kernels.internal.simd.Lanes.AS_INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.INTS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.SELECT_WRAPS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import io.github.jlann.kernels.internal.vm.Processor;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The sums of {@link VectorSignLookups} with the 64-byte shuffle of AVX-512 VBMI, which looks up
 * four columns of a block at once. The sums are the same.
 */
final class WideSignLookups {
  static final boolean AVAILABLE = LANES == 16 && SELECT_WRAPS && Processor.has("avx512vbmi");

  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_512;
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_512;
  private static final Class<? extends ByteVector> AS_BYTES = ByteVector.zero(BYTES).getClass();
  private static final Class<? extends ShortVector> AS_SHORTS = ShortVector.zero(SHORTS).getClass();

  /** Where the table of each byte's column starts in a register of four tables. */
  private static final IntVector TABLE_STARTS =
      IntVector.zero(INTS).addIndex(1).lanewise(LSHR, 2).mul(0x10101010);

  private static final int LOW_BITS = 0x0f0f0f0f;

  private static final VectorShuffle<Integer>
      SWAP_HALVES = VectorShuffle.fromOp(INTS, lane -> (lane ^ 8) % LANES),
      SWAP_QUARTERS = VectorShuffle.fromOp(INTS, lane -> (lane ^ 4) % LANES);

  /** The lanes of the second and fourth quarter. */
  private static final VectorMask<Integer> ODD_QUARTERS = VectorMask.fromLong(INTS, 0xf0f0);

  private WideSignLookups() {}

  static void sum(MemorySegment memory, long at, byte[] tables, short[] sums) {
    MemorySegment codes = Warmup.withKnownClass(memory);
    if (tables.length == 0) {
      return;
    }
    ShortVector all = AS_SHORTS.cast(ShortVector.zero(SHORTS)), odd = all;
    int half = tables.length / 2;
    for (int i = 0; i < half; i += 4 * BLOCK) {
      IntVector signs = AS_INTS.cast(IntVector.fromMemorySegment(INTS, codes, at + i, ORDER));
      ByteVector low =
          AS_BYTES.cast(AS_INTS.cast(signs.and(LOW_BITS).or(TABLE_STARTS)).reinterpretAsBytes());
      ByteVector high =
          AS_BYTES.cast(
              AS_INTS
                  .cast(signs.lanewise(LSHR, 4).and(LOW_BITS).or(TABLE_STARTS))
                  .reinterpretAsBytes());
      ByteVector entries =
          AS_BYTES.cast(
              low.selectFrom(ByteVector.fromArray(BYTES, tables, i))
                  .add(high.selectFrom(ByteVector.fromArray(BYTES, tables, half + i))));
      ShortVector pairs = AS_SHORTS.cast(entries.reinterpretAsShorts());
      all = pairs.add(all);
      odd = pairs.lanewise(LSHR, Byte.SIZE).add(odd);
    }
    // A whole sum fits in a short, so two of them can be added as one int.
    IntVector evens =
        AS_INTS.cast(
            AS_SHORTS
                .cast(AS_SHORTS.cast(all).sub(AS_SHORTS.cast(odd).lanewise(LSHL, Byte.SIZE)))
                .reinterpretAsInts());
    IntVector odds = AS_INTS.cast(AS_SHORTS.cast(odd).reinterpretAsInts());
    IntVector both =
        evens
            .add(evens.rearrange(SWAP_QUARTERS))
            .blend(odds.add(odds.rearrange(SWAP_QUARTERS)), ODD_QUARTERS);
    AS_SHORTS
        .cast(AS_INTS.cast(both.add(both.rearrange(SWAP_HALVES))).reinterpretAsShorts())
        .intoArray(sums, 0);
  }
}
