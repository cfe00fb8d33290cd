package io.github.jlann.embed.internal.stage;

import java.util.Arrays;

/** Lengthening vectors with zeros. */
public final class Padding {
  private Padding() {}

  /** The least power of two that is at least {@code length}. */
  public static int powerOfTwo(int length) {
    return Integer.highestOneBit(2 * length - 1);
  }

  /** An array that starts with {@code x[from..to)} and zeros, as many as fill {@code scratch}. */
  static float[] window(float[] x, int from, int to, float[] scratch) {
    int length = Math.min(to - from, scratch.length);
    if (from == 0 && length == scratch.length) {
      return x;
    }
    System.arraycopy(x, from, scratch, 0, length);
    Arrays.fill(scratch, length, scratch.length, 0);
    return scratch;
  }

  /** Sets {@code out} to the first values of {@code x} times their signs, then zeros. */
  static void signed(float[] x, float[] signs, float[] out) {
    for (int i = 0; i < signs.length; i++) {
      out[i] = x[i] * signs[i];
    }
    Arrays.fill(out, signs.length, out.length, 0);
  }
}
