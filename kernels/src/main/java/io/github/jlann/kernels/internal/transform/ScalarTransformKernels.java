package io.github.jlann.kernels.internal.transform;

/** The transforms and sparse sums, without SIMD. */
final class ScalarTransformKernels implements TransformKernels {
  @Override
  public void hadamard(float[] in, float[] signs, int size, float[] out, int at) {
    for (int i = 0; i < signs.length; i++) {
      out[at + i] = in[at + i] * signs[i];
    }
    laterStages(out, at, signs.length, 1, size);
  }

  @Override
  public void hadamardAcross(float[] x, int at, int length, int section) {
    laterStages(x, at, length, section, length);
  }

  @Override
  public void butterfly(float[] x, int half, float scale) {
    butterfly(x, 0, half, half, scale);
  }

  static void butterfly(float[] x, int at, int gap, int pairs, float scale) {
    for (int i = at; i < at + pairs; i++) {
      float a = x[i];
      float b = x[i + gap];
      x[i] = (a + b) * scale;
      x[i + gap] = (a - b) * scale;
    }
  }

  /** Joins the transforms of size {@code done} in a range into transforms of {@code size}. */
  private static void laterStages(float[] x, int at, int length, int done, int size) {
    for (int gap = done; gap < size; gap *= 2) {
      for (int from = 0; from < length; from += 2 * gap) {
        butterfly(x, at + from, gap, gap, 1);
      }
    }
  }

  @Override
  public void hartleyButterflies(float[] x, int[] places, float[] factors) {
    for (int i = 0; i < places.length; i += 3) {
      int gap = places[i + 2];
      for (int lane = 0; lane < STRIP; lane++) {
        int p = places[i] + lane;
        int q = places[i + 1] + lane;
        float toP = x[p + gap] * factors[i] + x[q + gap] * factors[i + 1];
        float toQ = x[p + gap] * factors[i + 1] + x[q + gap] * factors[i + 2];
        x[p + gap] = x[p] - toP;
        x[q + gap] = x[q] - toQ;
        x[p] += toP;
        x[q] += toQ;
      }
    }
  }

  @Override
  public void addStripPairs(float[] x, int[] places, float[] weights, float[] sums) {
    for (int i = 0; i < places.length; i += 2) {
      for (int lane = 0; lane < STRIP; lane++) {
        sums[i / 2 * STRIP + lane] +=
            x[places[i] + lane] * weights[i * STRIP + lane]
                + x[places[i + 1] + lane] * weights[(i + 1) * STRIP + lane];
      }
    }
  }

  @Override
  public void gatherSums(float[] x, int[] columns, float[] weights, float[] out, int outAt) {
    for (int lane = 0; lane < STRIP; lane += 4) {
      float a = 0, b = 0, c = 0, d = 0;
      for (int i = lane; i < columns.length; i += STRIP) {
        a += x[columns[i]] * weights[i];
        b += x[columns[i + 1]] * weights[i + 1];
        c += x[columns[i + 2]] * weights[i + 2];
        d += x[columns[i + 3]] * weights[i + 3];
      }
      out[outAt + lane] = a;
      out[outAt + lane + 1] = b;
      out[outAt + lane + 2] = c;
      out[outAt + lane + 3] = d;
    }
  }
}
