package io.github.jlann.kernels.internal.product;

import io.github.jlann.kernels.internal.vm.VmOptions;

/**
 * Scalar products that give the same bits as the SIMD ones, which use fused multiply-add. On a
 * processor without that instruction it is emulated in doubles, because {@link Math#fma} would go
 * through BigDecimal.
 */
final class FusedScalarKernels extends ScalarProductKernels {
  private static final boolean IN_HARDWARE =
      VmOptions.get("UseFMA").map(Boolean::valueOf).orElse(false);
  private static final int PANEL = 2 * LANES;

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
    for (int to = outAt; to < outAt + PANEL; to += 4) {
      float a = out[to], b = out[to + 1], c = out[to + 2], d = out[to + 3];
      for (int j = 0, from = to - outAt; j < depth; j++, from += PANEL) {
        a = fma(x[xAt + j], panel[from], a);
        b = fma(x[xAt + j], panel[from + 1], b);
        c = fma(x[xAt + j], panel[from + 2], c);
        d = fma(x[xAt + j], panel[from + 3], d);
      }
      out[to] = a;
      out[to + 1] = b;
      out[to + 2] = c;
      out[to + 3] = d;
    }
  }

  private static float fma(float a, float b, float c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : fmaInDoubles(a, b, c);
  }

  static float fmaInDoubles(float a, float b, float c) {
    double product = (double) a * b; // Exact.
    double sum = product + c;
    if ((Double.doubleToRawLongBits(sum) & BELOW_HALFWAY) != 0) {
      return (float) sum;
    }
    // Rounding to a double may have put the sum exactly halfway between two floats. The error
    // of that rounding, from Knuth's two-sum, says on which side the true sum lies.
    double ofC = sum - product;
    double lost = (product - (sum - ofC)) + (c - ofC);
    return (float) (lost > 0 ? Math.nextUp(sum) : lost < 0 ? Math.nextDown(sum) : sum);
  }
}
