package io.github.jlann.kernels.internal.selection;

/** Packs a float and an id into a long that sorts by the float, then by the id. */
public final class SortKeys {
  private SortKeys() {}

  /** The id must not be negative. */
  public static long of(float value, int id) {
    return (long) ordered(value) << Integer.SIZE | id;
  }

  public static float value(long key) {
    return fromOrdered((int) (key >> Integer.SIZE));
  }

  public static int id(long key) {
    return (int) key;
  }

  /** An int that sorts as the float does. */
  static int ordered(float value) {
    return flipNegative(Float.floatToRawIntBits(value));
  }

  static float fromOrdered(int bits) {
    return Float.intBitsToFloat(flipNegative(bits));
  }

  private static int flipNegative(int bits) {
    return bits ^ (bits >> 31 & Integer.MAX_VALUE);
  }
}
