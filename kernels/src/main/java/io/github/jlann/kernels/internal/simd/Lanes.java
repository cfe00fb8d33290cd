package io.github.jlann.kernels.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The register width in use, and the constants that follow from it.
 *
 * <p>Three rules explain the repetition in the Vector API kernels. First, no vector is passed to or
 * from a helper method: in a large caller C2 stops inlining those, and the kernel then boxes its
 * vectors and runs tens of times slower. Second, lanes are summed by swapping and adding them,
 * because reduceLanes adds in another order, and so rounds differently, once it is compiled. Third,
 * a vector is cast to its exact class before it is stored or reinterpreted, and one of ints before
 * it meets a scalar. Java 21 otherwise goes by a type profile that all widths share, and boxes it.
 */
public final class Lanes {
  /**
   * Wider registers run at 512 bits, because codes lie in blocks of 16. Tests can ask for 4, 8 or
   * 16 lanes on any processor; more than it has give the same results, but are never compiled.
   */
  public static final int LANES =
      Math.clamp(
          Integer.highestOneBit(
              Integer.getInteger("jlann.test.lanes", FloatVector.SPECIES_PREFERRED.length())),
          4,
          16);

  private static final VectorShape SHAPE = VectorShape.forBitSize(LANES * Float.SIZE);
  public static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.withShape(SHAPE);
  public static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED.withShape(SHAPE);
  public static final VectorSpecies<Double> DOUBLES =
      DoubleVector.SPECIES_PREFERRED.withShape(SHAPE);

  /** The exact classes of those species' vectors. */
  public static final Class<? extends FloatVector> AS_FLOATS = FloatVector.zero(FLOATS).getClass();

  public static final Class<? extends IntVector> AS_INTS = IntVector.zero(INTS).getClass();

  /**
   * Whether {@code selectFrom} ignores the high bits of an index. On Java 21 it throws instead, so
   * the kernels mask them first. C2 drops the branch that is not taken.
   */
  public static final boolean SELECT_WRAPS = Runtime.version().feature() >= 25;

  /** Adding 1.5 * 2^23 leaves the nearest integer in a float's low bits. */
  public static final float ROUNDER = 0x1.8p23f;

  /** SWAP_b exchanges the lanes whose numbers differ in bit b. */
  public static final VectorShuffle<Float> SWAP_1 = swap(FLOATS, 1),
      SWAP_2 = swap(FLOATS, 2),
      SWAP_4 = swap(FLOATS, 4),
      SWAP_8 = swap(FLOATS, 8);

  public static final VectorShuffle<Double> SWAP_DOUBLES_2 = swap(DOUBLES, 2),
      SWAP_DOUBLES_4 = swap(DOUBLES, 4);

  /** SIGN_b is -1 in the lanes whose number has bit b, and 1 in the others. */
  public static final FloatVector SIGN_1 = sign(1),
      SIGN_2 = sign(2),
      SIGN_4 = sign(4),
      SIGN_8 = sign(8);

  private Lanes() {}

  private static <E> VectorShuffle<E> swap(VectorSpecies<E> species, int bit) {
    return VectorShuffle.fromOp(species, lane -> (lane ^ bit) % species.length());
  }

  private static FloatVector sign(int bit) {
    float[] signs = new float[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      signs[lane] = (lane & bit) == 0 ? 1 : -1;
    }
    return FloatVector.fromArray(FLOATS, signs, 0);
  }
}
