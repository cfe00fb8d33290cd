package io.github.jlann.kernels.internal.transform;

import static io.github.jlann.kernels.internal.simd.Lanes.AS_FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.FLOATS;
import static io.github.jlann.kernels.internal.simd.Lanes.LANES;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_1;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_4;
import static io.github.jlann.kernels.internal.simd.Lanes.SIGN_8;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_1;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_2;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_4;
import static io.github.jlann.kernels.internal.simd.Lanes.SWAP_8;

import jdk.incubator.vector.FloatVector;

/**
 * The transforms and sparse sums, on the Vector API.
 *
 * <p>The Walsh-Hadamard transform is limited by writes to memory, so each pass over the data does
 * as many stages as it can. The kernels on strips use no fused multiply-add, so that they match the
 * scalar ones bit for bit.
 */
final class VectorTransformKernels implements TransformKernels {
  /** The shortest length that the first pass can take. */
  private static final int MIN_LENGTH = 4 * LANES;

  /** Floats that stay in the first-level cache beside their signs. */
  private static final int CACHED = 4096;

  /**
   * Processors with 128-bit registers mostly have no gather instruction, and Java 21 boxes the
   * indexes of a gather once vectors of another width have been used.
   */
  private static final boolean GATHERS = LANES > 4 && Runtime.version().feature() >= 25;

  @Override
  public void hadamard(float[] in, float[] signs, int size, float[] out, int at) {
    if (size < MIN_LENGTH) {
      SCALAR.hadamard(in, signs, size, out, at);
      return;
    }
    for (int from = 0; from < signs.length; from += CACHED) {
      int length = Math.min(CACHED, signs.length - from);
      firstStages(in, signs, from, out, at + from, length);
      laterStages(out, at + from, length, MIN_LENGTH, Math.min(size, CACHED));
    }
    laterStages(out, at, signs.length, CACHED, size);
  }

  private static void firstStages(
      float[] in, float[] signs, int signsAt, float[] out, int at, int length) {
    for (int i = 0; i < length; i += MIN_LENGTH) {
      int x = at + i;
      int s = signsAt + i;
      FloatVector a =
          FloatVector.fromArray(FLOATS, in, x).mul(FloatVector.fromArray(FLOATS, signs, s));
      FloatVector b =
          FloatVector.fromArray(FLOATS, in, x + LANES)
              .mul(FloatVector.fromArray(FLOATS, signs, s + LANES));
      FloatVector c =
          FloatVector.fromArray(FLOATS, in, x + 2 * LANES)
              .mul(FloatVector.fromArray(FLOATS, signs, s + 2 * LANES));
      FloatVector d =
          FloatVector.fromArray(FLOATS, in, x + 3 * LANES)
              .mul(FloatVector.fromArray(FLOATS, signs, s + 3 * LANES));
      a = a.fma(SIGN_1, a.rearrange(SWAP_1));
      b = b.fma(SIGN_1, b.rearrange(SWAP_1));
      c = c.fma(SIGN_1, c.rearrange(SWAP_1));
      d = d.fma(SIGN_1, d.rearrange(SWAP_1));
      a = a.fma(SIGN_2, a.rearrange(SWAP_2));
      b = b.fma(SIGN_2, b.rearrange(SWAP_2));
      c = c.fma(SIGN_2, c.rearrange(SWAP_2));
      d = d.fma(SIGN_2, d.rearrange(SWAP_2));
      if (LANES > 4) {
        a = a.fma(SIGN_4, a.rearrange(SWAP_4));
        b = b.fma(SIGN_4, b.rearrange(SWAP_4));
        c = c.fma(SIGN_4, c.rearrange(SWAP_4));
        d = d.fma(SIGN_4, d.rearrange(SWAP_4));
      }
      if (LANES > 8) {
        a = a.fma(SIGN_8, a.rearrange(SWAP_8));
        b = b.fma(SIGN_8, b.rearrange(SWAP_8));
        c = c.fma(SIGN_8, c.rearrange(SWAP_8));
        d = d.fma(SIGN_8, d.rearrange(SWAP_8));
      }
      FloatVector p = a.add(b), q = a.sub(b), r = c.add(d), t = c.sub(d);
      AS_FLOATS.cast(p.add(r)).intoArray(out, x);
      AS_FLOATS.cast(q.add(t)).intoArray(out, x + LANES);
      AS_FLOATS.cast(p.sub(r)).intoArray(out, x + 2 * LANES);
      AS_FLOATS.cast(q.sub(t)).intoArray(out, x + 3 * LANES);
    }
  }

  /** Joins the transforms of size {@code done} in a range into transforms of {@code size}. */
  private static void laterStages(float[] x, int at, int length, int done, int size) {
    while (done < size) {
      if (size == 2 * done) {
        for (int from = 0; from < length; from += size) {
          butterfly(x, at + from, done, 1);
        }
        done = size;
      } else if (size == 4 * done || size == 16 * done) {
        twoStages(x, at, length, done);
        done *= 4;
      } else {
        threeStages(x, at, length, done);
        done *= 8;
      }
    }
  }

  private static void threeStages(float[] x, int at, int length, int gap) {
    for (int t = 0; t < length / 8; t += LANES) {
      int i = at + ((t & -gap) << 3 | (t & (gap - 1)));
      FloatVector x0 = FloatVector.fromArray(FLOATS, x, i);
      FloatVector x1 = FloatVector.fromArray(FLOATS, x, i + gap);
      FloatVector x2 = FloatVector.fromArray(FLOATS, x, i + 2 * gap);
      FloatVector x3 = FloatVector.fromArray(FLOATS, x, i + 3 * gap);
      FloatVector x4 = FloatVector.fromArray(FLOATS, x, i + 4 * gap);
      FloatVector x5 = FloatVector.fromArray(FLOATS, x, i + 5 * gap);
      FloatVector x6 = FloatVector.fromArray(FLOATS, x, i + 6 * gap);
      FloatVector x7 = FloatVector.fromArray(FLOATS, x, i + 7 * gap);
      FloatVector y0 = x0.add(x1), y1 = x0.sub(x1), y2 = x2.add(x3), y3 = x2.sub(x3);
      FloatVector y4 = x4.add(x5), y5 = x4.sub(x5), y6 = x6.add(x7), y7 = x6.sub(x7);
      FloatVector z0 = y0.add(y2), z1 = y1.add(y3), z2 = y0.sub(y2), z3 = y1.sub(y3);
      FloatVector z4 = y4.add(y6), z5 = y5.add(y7), z6 = y4.sub(y6), z7 = y5.sub(y7);
      AS_FLOATS.cast(z0.add(z4)).intoArray(x, i);
      AS_FLOATS.cast(z1.add(z5)).intoArray(x, i + gap);
      AS_FLOATS.cast(z2.add(z6)).intoArray(x, i + 2 * gap);
      AS_FLOATS.cast(z3.add(z7)).intoArray(x, i + 3 * gap);
      AS_FLOATS.cast(z0.sub(z4)).intoArray(x, i + 4 * gap);
      AS_FLOATS.cast(z1.sub(z5)).intoArray(x, i + 5 * gap);
      AS_FLOATS.cast(z2.sub(z6)).intoArray(x, i + 6 * gap);
      AS_FLOATS.cast(z3.sub(z7)).intoArray(x, i + 7 * gap);
    }
  }

  private static void twoStages(float[] x, int at, int length, int gap) {
    for (int t = 0; t < length / 4; t += LANES) {
      // One flat loop, because nested ones would spend their set-up on only a few iterations.
      int i = at + ((t & -gap) << 2 | (t & (gap - 1)));
      FloatVector a = FloatVector.fromArray(FLOATS, x, i);
      FloatVector b = FloatVector.fromArray(FLOATS, x, i + gap);
      FloatVector c = FloatVector.fromArray(FLOATS, x, i + 2 * gap);
      FloatVector d = FloatVector.fromArray(FLOATS, x, i + 3 * gap);
      FloatVector p = a.add(b), q = a.sub(b), r = c.add(d), s = c.sub(d);
      AS_FLOATS.cast(p.add(r)).intoArray(x, i);
      AS_FLOATS.cast(q.add(s)).intoArray(x, i + gap);
      AS_FLOATS.cast(p.sub(r)).intoArray(x, i + 2 * gap);
      AS_FLOATS.cast(q.sub(s)).intoArray(x, i + 3 * gap);
    }
  }

  @Override
  public void hadamardAcross(float[] x, int at, int length, int section) {
    laterStages(x, at, length, section, length);
  }

  @Override
  public void butterfly(float[] x, int half, float scale) {
    butterfly(x, 0, half, scale);
  }

  private static void butterfly(float[] x, int at, int half, float scale) {
    int bound = FLOATS.loopBound(half);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector a = FloatVector.fromArray(FLOATS, x, at + i);
      FloatVector b = FloatVector.fromArray(FLOATS, x, at + half + i);
      AS_FLOATS.cast(a.add(b).mul(scale)).intoArray(x, at + i);
      AS_FLOATS.cast(a.sub(b).mul(scale)).intoArray(x, at + half + i);
    }
    ScalarTransformKernels.butterfly(x, at + bound, half, half - bound, scale);
  }

  @Override
  public void hartleyButterflies(float[] x, int[] places, float[] factors) {
    for (int i = 0; i < places.length; i += 3) {
      int gap = places[i + 2];
      for (int lane = 0; lane < STRIP; lane += LANES) {
        int p = places[i] + lane;
        int q = places[i + 1] + lane;
        FloatVector u = FloatVector.fromArray(FLOATS, x, p + gap);
        FloatVector v = FloatVector.fromArray(FLOATS, x, q + gap);
        FloatVector atP = FloatVector.fromArray(FLOATS, x, p);
        FloatVector atQ = FloatVector.fromArray(FLOATS, x, q);
        FloatVector toP = u.mul(factors[i]).add(v.mul(factors[i + 1]));
        FloatVector toQ = u.mul(factors[i + 1]).add(v.mul(factors[i + 2]));
        AS_FLOATS.cast(atP.add(toP)).intoArray(x, p);
        AS_FLOATS.cast(atQ.add(toQ)).intoArray(x, q);
        AS_FLOATS.cast(atP.sub(toP)).intoArray(x, p + gap);
        AS_FLOATS.cast(atQ.sub(toQ)).intoArray(x, q + gap);
      }
    }
  }

  @Override
  public void addStripPairs(float[] x, int[] places, float[] weights, float[] sums) {
    for (int i = 0; i < places.length; i += 2) {
      for (int lane = 0; lane < STRIP; lane += LANES) {
        int at = i / 2 * STRIP + lane;
        FloatVector first =
            FloatVector.fromArray(FLOATS, x, places[i] + lane)
                .mul(FloatVector.fromArray(FLOATS, weights, i * STRIP + lane));
        FloatVector second =
            FloatVector.fromArray(FLOATS, x, places[i + 1] + lane)
                .mul(FloatVector.fromArray(FLOATS, weights, (i + 1) * STRIP + lane));
        FloatVector sum = FloatVector.fromArray(FLOATS, sums, at).add(first.add(second));
        AS_FLOATS.cast(sum).intoArray(sums, at);
      }
    }
  }

  @Override
  public void gatherSums(float[] x, int[] columns, float[] weights, float[] out, int outAt) {
    if (!GATHERS) {
      SCALAR.gatherSums(x, columns, weights, out, outAt);
      return;
    }
    for (int lane = 0; lane < STRIP; lane += LANES) {
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int i = lane; i < columns.length; i += STRIP) {
        sum =
            sum.add(
                FloatVector.fromArray(FLOATS, x, 0, columns, i)
                    .mul(FloatVector.fromArray(FLOATS, weights, i)));
      }
      AS_FLOATS.cast(sum).intoArray(out, outAt + lane);
    }
  }
}
