package io.github.jlann.embed.internal.transform;

import io.github.jlann.kernels.internal.util.SeededRandom;

/** The distributions of a matrix's entries. Each has mean 0 and variance 1 before scaling. */
enum Entries {
  NORMAL,
  SIGNS,
  /** sqrt(3) and -sqrt(3), each one time in six, and otherwise 0 (Achlioptas). */
  THIRDS;

  /** The die that THIRDS throws. */
  private static final float[] FACES = {1, -1, 0, 0, 0, 0};

  float[] draw(int count, double scale, SeededRandom random) {
    return switch (this) {
      case NORMAL -> scaled(random.gaussians(count), scale);
      case SIGNS -> random.signs(count, scale);
      case THIRDS -> thirds(count, (float) (scale * Math.sqrt(3)), random);
    };
  }

  /**
   * Fills {@code values} with what {@link #draw} makes of these draws. A normal value takes an
   * unknown number of them, and cannot be had so.
   */
  void convert(long[] draws, double scale, float[] values) {
    switch (this) {
      case NORMAL -> throw new UnsupportedOperationException();
      case SIGNS -> toSigns(draws, (float) scale, values);
      case THIRDS -> toThirds(draws, (float) (scale * Math.sqrt(3)), values);
    }
  }

  /** Without a branch, and apart from the loop that draws, the compiler turns both into SIMD. */
  private static void toSigns(long[] draws, float size, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = size * (float) ((int) (draws[i] >> 63) | 1);
    }
  }

  private static void toThirds(long[] draws, float size, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = size * FACES[(int) Math.unsignedMultiplyHigh(draws[i], FACES.length)];
    }
  }

  int fourthMoment() {
    return this == SIGNS ? 1 : 3;
  }

  /** Scales in place. */
  static float[] scaled(float[] values, double scale) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (values[i] * scale);
    }
    return values;
  }

  private static float[] thirds(int count, float size, SeededRandom random) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = size * FACES[random.nextInt(FACES.length)];
    }
    return values;
  }
}
