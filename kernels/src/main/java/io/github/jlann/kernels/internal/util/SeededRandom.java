package io.github.jlann.kernels.internal.util;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The project's random numbers: SplitMix64 (Steele, Lea and Flood, 2014), and fixed recipes on top
 * of it. Stored sketches depend on every draw, so no method here may ever change its output.
 */
public final class SeededRandom {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  /** Starts a stream. Streams with different purposes are independent, even under one seed. */
  public SeededRandom(long seed, String purpose) {
    state = seed;
    for (int i = 0; i < purpose.length(); i++) {
      state = nextLong() ^ purpose.charAt(i);
    }
  }

  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /**
   * Sets {@code draws[i]} to what {@link #nextLong} would return after {@code start + places[i]}
   * other draws. The stream stays as it is.
   */
  public void peek(long start, long[] places, long[] draws) {
    long first = state + (start + 1) * GOLDEN_GAMMA;
    for (int i = 0; i < draws.length; i++) {
      draws[i] = mix(first + places[i] * GOLDEN_GAMMA);
    }
  }

  private static long mix(long counter) {
    long z = (counter ^ (counter >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Uniform below {@code bound}: the high half of a 128-bit product, biased by under 2^-32. */
  public int nextInt(int bound) {
    return (int) Math.unsignedMultiplyHigh(nextLong(), bound);
  }

  /** Random values of plus or minus {@code size}. The top bit of a draw gives the sign. */
  public float[] signs(int count, double size) {
    float[] signs = new float[count];
    for (int i = 0; i < count; i++) {
      signs[i] = (float) (nextLong() < 0 ? -size : size);
    }
    return signs;
  }

  /** Standard normal values, made in pairs by Marsaglia's polar method. */
  public float[] gaussians(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; ) {
      double u = (nextLong() >> 11) * 0x1p-52;
      double v = (nextLong() >> 11) * 0x1p-52;
      double square = u * u + v * v;
      if (square > 0 && square < 1) {
        double scale = Math.sqrt(-2 * StrictMath.log(square) / square);
        values[i++] = (float) (u * scale);
        if (i < count) {
          values[i++] = (float) (v * scale);
        }
      }
    }
    return values;
  }

  /**
   * A random subset of the numbers below {@code bound}, in order, which holds each with this
   * probability. It draws the gaps between them, so the time is proportional to the size of the
   * subset.
   */
  public int[] subset(double probability, int bound) {
    IntStream.Builder numbers = IntStream.builder();
    double logOfMiss = StrictMath.log1p(-probability);
    for (double next = gap(logOfMiss); next < bound; next += 1 + gap(logOfMiss)) {
      numbers.add((int) next);
    }
    return numbers.build().toArray();
  }

  private double gap(double logOfMiss) {
    double uniform = ((nextLong() >>> 11) + 1) * 0x1p-53;
    return Math.floor(StrictMath.log(uniform) / logOfMiss);
  }

  /** Distinct numbers below {@code bound} in random order: the start of a Fisher-Yates shuffle. */
  public int[] sample(int count, int bound) {
    int[] numbers = new int[bound];
    Arrays.setAll(numbers, i -> i);
    for (int i = 0; i < count; i++) {
      int other = i + nextInt(bound - i);
      int drawn = numbers[other];
      numbers[other] = numbers[i];
      numbers[i] = drawn;
    }
    return Arrays.copyOf(numbers, count);
  }
}
