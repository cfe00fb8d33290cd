package io.github.jlann.embed.internal.kernels;

/**
 * Scalar products with the bits of the SIMD ones. The fused multiply-add is done in doubles,
 * because {@link Math#fma} goes through BigDecimal on a processor without the instruction.
 */
final class FusedScalarKernels extends ScalarKernels {
  private static final int PANEL = 2 * ScalarTransforms.LANES;

  /** A double with any of these bits set does not lie halfway between two floats. */
  private static final long BELOW_HALFWAY = (1L << 28) - 1;

  @Override
  public void addScaled(
      float[] a, int aAt, float factor, float[] b, int bAt, float[] out, int outAt, int length) {
    for (int i = 0; i < length; i++) {
      out[outAt + i] = fma(factor, b[bAt + i], a[aAt + i]);
    }
  }

  @Override
  public void multiplyRow(float[] x, int xAt, float[] panel, int depth, float[] out, int outAt) {
    for (int j = 0; j < depth; j++) {
      addScaled(out, outAt, x[xAt + j], panel, j * PANEL, out, outAt, PANEL);
    }
  }

  static float fma(float a, float b, float c) {
    double product = (double) a * b; // Exact.
    double sum = product + c;
    if ((Double.doubleToRawLongBits(sum) & BELOW_HALFWAY) != 0) {
      return (float) sum;
    }
    // What the sum lost, by Knuth's two-sum, breaks a tie that the first rounding may have made.
    double ofC = sum - product;
    double lost = (product - (sum - ofC)) + (c - ofC);
    return (float) (lost > 0 ? Math.nextUp(sum) : lost < 0 ? Math.nextDown(sum) : sum);
  }
}
