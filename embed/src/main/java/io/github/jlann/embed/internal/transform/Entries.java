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
   * Fills {@code values} with what {@link #draw} would give at these places, counted from {@code
   * start}. Normal values cannot be had so, as they take an unknown number of draws.
   */
  float[] peek(long[] places, long start, double scale, SeededRandom random, float[] values) {
    switch (this) {
      case NORMAL -> throw new UnsupportedOperationException();
      case SIGNS -> peekSigns(places, start, (float) scale, random, values);
      case THIRDS -> peekThirds(places, start, (float) (scale * Math.sqrt(3)), random, values);
    }
    return values;
  }

  /** It has no branch, so that the compiler can turn it into SIMD. */
  private static void peekSigns(
      long[] places, long start, float size, SeededRandom random, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = size * (float) ((int) (random.peek(start + places[i]) >> 63) | 1);
    }
  }

  private static void peekThirds(
      long[] places, long start, float size, SeededRandom random, float[] values) {
    for (int i = 0; i < values.length; i++) {
      long face = Math.unsignedMultiplyHigh(random.peek(start + places[i]), FACES.length);
      values[i] = size * FACES[(int) face];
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
