package io.github.jlann.embed.internal.kernels;

import static io.github.jlann.embed.internal.kernels.Lanes.FLOATS;
import static io.github.jlann.embed.internal.kernels.Lanes.LANES;
import static io.github.jlann.embed.internal.kernels.Lanes.SIGN_1;
import static io.github.jlann.embed.internal.kernels.Lanes.SIGN_2;
import static io.github.jlann.embed.internal.kernels.Lanes.SIGN_4;
import static io.github.jlann.embed.internal.kernels.Lanes.SIGN_8;
import static io.github.jlann.embed.internal.kernels.Lanes.SWAP_1;
import static io.github.jlann.embed.internal.kernels.Lanes.SWAP_2;
import static io.github.jlann.embed.internal.kernels.Lanes.SWAP_4;
import static io.github.jlann.embed.internal.kernels.Lanes.SWAP_8;

import jdk.incubator.vector.FloatVector;

/** The Walsh-Hadamard transform. Stores bound it, so each pass does as many stages as it can. */
final class VectorHadamard {
  /** The shortest length that the first pass can take. */
  static final int MIN_LENGTH = 4 * LANES;

  /** Floats that stay in the first-level cache beside their signs. */
  private static final int CACHED = 4096;

  private VectorHadamard() {}

  static void transform(float[] in, float[] signs, float[] out, int at) {
    int piece = Math.min(signs.length, CACHED);
    for (int from = 0; from < signs.length; from += piece) {
      firstStages(in, signs, from, out, at + from, piece);
      laterStages(out, at + from, piece, MIN_LENGTH);
    }
    laterStages(out, at, signs.length, piece);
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
      p.add(r).intoArray(out, x);
      q.add(t).intoArray(out, x + LANES);
      p.sub(r).intoArray(out, x + 2 * LANES);
      q.sub(t).intoArray(out, x + 3 * LANES);
    }
  }

  /** Joins transforms of length {@code done} into one of {@code length}. */
  private static void laterStages(float[] x, int at, int length, int done) {
    for (; 4 * done <= length; done *= 4) {
      twoStages(x, at, length, done);
    }
    if (done < length) {
      butterfly(x, at, done, 1);
    }
  }

  private static void twoStages(float[] x, int at, int length, int gap) {
    for (int t = 0; t < length / 4; t += LANES) {
      // One flat loop: nested ones would pay their set-up for a handful of rounds.
      int i = at + ((t & -gap) << 2 | (t & (gap - 1)));
      FloatVector a = FloatVector.fromArray(FLOATS, x, i);
      FloatVector b = FloatVector.fromArray(FLOATS, x, i + gap);
      FloatVector c = FloatVector.fromArray(FLOATS, x, i + 2 * gap);
      FloatVector d = FloatVector.fromArray(FLOATS, x, i + 3 * gap);
      FloatVector p = a.add(b), q = a.sub(b), r = c.add(d), s = c.sub(d);
      p.add(r).intoArray(x, i);
      q.add(s).intoArray(x, i + gap);
      p.sub(r).intoArray(x, i + 2 * gap);
      q.sub(s).intoArray(x, i + 3 * gap);
    }
  }

  static void butterfly(float[] x, int at, int half, float scale) {
    int bound = FLOATS.loopBound(half);
    for (int i = 0; i < bound; i += LANES) {
      FloatVector a = FloatVector.fromArray(FLOATS, x, at + i);
      FloatVector b = FloatVector.fromArray(FLOATS, x, at + half + i);
      a.add(b).mul(scale).intoArray(x, at + i);
      a.sub(b).mul(scale).intoArray(x, at + half + i);
    }
    ScalarTransforms.butterfly(x, at + bound, half, half - bound, scale);
  }
}
