package io.github.jlann.embed.internal.stage;

import io.github.jlann.kernels.internal.transform.TransformKernels;
import io.github.jlann.kernels.internal.util.SeededRandom;

/**
 * Random signs, then a Kronecker power of a seed, in O(N) (Liberty, Ailon and Singer, section 3).
 * The seed is the c x c Hadamard matrix without its constant row. The power acts on sections of at
 * least a strip, not on single values, which keeps every level in SIMD registers.
 */
public final class LeanWalsh implements Stage {
  private final int length;
  private final int seedSize;
  private final int levels;
  private final float[] signs;

  /** The input is padded to {@code length}. That and the seed size are powers of two. */
  public LeanWalsh(int inputs, int length, int seedSize, int levels, SeededRandom random) {
    this.length = length;
    this.seedSize = seedSize;
    this.levels = levels;
    signs = random.signs(inputs, 1 / Math.sqrt(power(seedSize - 1, levels)));
  }

  /**
   * The number of outputs after this many levels, each of which drops one value in {@code
   * seedSize}.
   */
  public static int outputs(int length, int seedSize, int levels) {
    return length / power(seedSize, levels) * power(seedSize - 1, levels);
  }

  /** The size of a Kronecker power of a seed with this many rows or columns. */
  public static int power(int size, int levels) {
    int product = 1;
    for (int level = 0; level < levels; level++) {
      product = Math.multiplyExact(product, size);
    }
    return product;
  }

  @Override
  public int outputs() {
    return outputs(length, seedSize, levels);
  }

  @Override
  public Runner newRunner() {
    float[] y = new float[length];
    return x -> {
      Padding.signed(x, signs, y);
      fold(y, 0, length, levels, 0);
      return y;
    };
  }

  /** Transforms a range, moves the result down to {@code to}, and returns where that ends. */
  private int fold(float[] y, int at, int size, int levelsLeft, int to) {
    int section = size / seedSize;
    TransformKernels.BEST.hadamardAcross(y, at, size, section);
    if (levelsLeft == 1) {
      System.arraycopy(y, at + section, y, to, size - section);
      return to + size - section;
    }
    int end = to;
    for (int row = 1; row < seedSize; row++) {
      end = fold(y, at + row * section, section, levelsLeft - 1, end);
    }
    return end;
  }
}
