package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.kernels.Kernels;
import io.github.jlann.embed.internal.util.SeededRandom;
import java.util.Arrays;

/**
 * R H D H D: pads with zeros to a power of two, mixes twice, and samples coordinates without
 * replacement. One round would leave a sparse input on a few large, regularly spaced coordinates.
 */
final class SampledHadamard {
  private final int inputs;
  private final float[] firstSigns;
  private final float[] secondSigns;
  private final int[] picks;

  /** The output's squared length estimates {@code scale^2} times the input's. */
  SampledHadamard(int inputs, int outputs, double scale, SeededRandom random) {
    this.inputs = inputs;
    int padded = paddedLength(inputs);
    firstSigns = random.signs(padded, 1 / Math.sqrt(padded));
    secondSigns = random.signs(padded, scale / Math.sqrt(outputs));
    picks = random.sample(outputs, padded);
    Arrays.sort(picks);
  }

  static int paddedLength(int inputs) {
    return Integer.highestOneBit(2 * inputs - 1);
  }

  float[] newScratch() {
    return new float[firstSigns.length];
  }

  void apply(float[] x, float[] scratch, float[] out, int outAt) {
    float[] padded = x;
    if (inputs < scratch.length) {
      System.arraycopy(x, 0, scratch, 0, inputs);
      Arrays.fill(scratch, inputs, scratch.length, 0);
      padded = scratch;
    }
    Kernels.BEST.hadamard(padded, firstSigns, scratch, 0);
    Kernels.BEST.hadamard(scratch, secondSigns, scratch, 0);
    for (int i = 0; i < picks.length; i++) {
      out[outAt + i] = scratch[picks[i]];
    }
  }
}
