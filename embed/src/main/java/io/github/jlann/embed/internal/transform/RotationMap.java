package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.kernels.internal.transform.TransformKernels;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Arrays;

/**
 * A random rotation of any length m, after padding the input with zeros to m.
 *
 * <p>If m is a power of two it is H D H D. Otherwise each of the two rounds applies H D to the
 * longest power-of-two window at the front, then to the one at the back. The windows may barely
 * overlap, so between rounds the two halves are replaced by their sum and difference.
 */
final class RotationMap implements LinearMap {
  private static final int ROUNDS = 2;
  private static final float ROOT_HALF = (float) Math.sqrt(0.5);

  private final int inputs;
  private final int outputs;

  /** Where the back window starts; 0 if one window covers everything. */
  private final int back;

  /** Indexed by round, then by window. */
  private final float[][][] signs;

  RotationMap(int inputs, int outputs, SeededRandom random) {
    this.inputs = inputs;
    this.outputs = outputs;
    int window = Integer.highestOneBit(outputs);
    back = outputs - window;
    signs = new float[ROUNDS][back == 0 ? 1 : 2][];
    for (float[][] round : signs) {
      for (int i = 0; i < round.length; i++) {
        round[i] = random.signs(window, 1 / Math.sqrt(window));
      }
    }
  }

  private void rotate(float[] x) {
    for (int round = 0; round < ROUNDS; round++) {
      if (round > 0 && back > 0) {
        TransformKernels.BEST.butterfly(x, outputs / 2, ROOT_HALF);
      }
      for (int i = 0; i < signs[round].length; i++) {
        TransformKernels.BEST.hadamard(x, signs[round][i], outputs - back, x, i * back);
      }
    }
  }

  @Override
  public int blockRows() {
    return Math.clamp((1 << 16) / outputs, 1, 48);
  }

  @Override
  public Block newBlock(int maxRows) {
    float[] scratch = new float[outputs];
    Matrix images = Matrix.allocate(maxRows, outputs);
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        System.arraycopy(x, 0, scratch, 0, inputs);
        Arrays.fill(scratch, inputs, outputs, 0);
        rotate(scratch);
        images.setRow(row, scratch);
      }

      @Override
      public Matrix finish(int rows) {
        return images;
      }
    };
  }
}
