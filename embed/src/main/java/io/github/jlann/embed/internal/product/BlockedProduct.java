package io.github.jlann.embed.internal.product;

import static io.github.jlann.embed.internal.kernels.Kernels.TILE_ROWS;

import io.github.jlann.embed.internal.kernels.Kernels;

/** The classical product, cut into panels for the cache and tiles for the registers. */
public final class BlockedProduct implements Product {
  private static final Kernels KERNELS = Kernels.BEST;

  /** Outputs in a panel. */
  static final int WIDTH = 2 * KERNELS.lanes();

  /** Inputs in a panel, which then takes 16 KiB of the first-level cache. */
  private static final int DEPTH = 4096 / WIDTH;

  private final int inputs;
  private final int groups;

  /** Indexed by slice of inputs, then by group of outputs. */
  private final float[][] panels;

  /** Packs the {@code outputs x inputs} matrix {@code g}. */
  public BlockedProduct(Matrix g, int outputs, int inputs) {
    this.inputs = inputs;
    groups = Math.ceilDiv(outputs, WIDTH);
    panels = new float[Math.ceilDiv(inputs, DEPTH) * groups][];
    for (int p = 0; p < panels.length; p++) {
      int firstInput = p / groups * DEPTH;
      int firstOutput = p % groups * WIDTH;
      panels[p] =
          pack(
              g.from(firstOutput, firstInput),
              Math.min(WIDTH, outputs - firstOutput),
              Math.min(DEPTH, inputs - firstInput));
    }
  }

  private static float[] pack(Matrix g, int outputs, int inputs) {
    float[] panel = new float[inputs * WIDTH];
    float[] values = g.values();
    for (int output = 0; output < outputs; output++) {
      int row = g.at(output);
      for (int input = 0; input < inputs; input++) {
        panel[input * WIDTH + output] = values[row + input];
      }
    }
    return panel;
  }

  @Override
  public int paddedInputs() {
    return inputs;
  }

  @Override
  public int paddedOutputs() {
    return groups * WIDTH;
  }

  @Override
  public Multiplier newMultiplier(int maxRows) {
    return this::multiplyAdd;
  }

  /** As {@link Multiplier#multiplyAdd}; this product needs no scratch space. */
  public void multiplyAdd(Matrix x, int rows, Matrix out) {
    for (int p = 0; p < panels.length; p++) {
      float[] panel = panels[p];
      int depth = panel.length / WIDTH;
      int input = p / groups * DEPTH;
      int output = p % groups * WIDTH;
      int row = 0;
      for (; row + TILE_ROWS <= rows; row += TILE_ROWS) {
        KERNELS.multiplyTile(
            x.values(),
            x.at(row) + input,
            x.stride(),
            panel,
            depth,
            out.values(),
            out.at(row) + output,
            out.stride());
      }
      for (; row < rows; row++) {
        KERNELS.multiplyRow(
            x.values(), x.at(row) + input, panel, depth, out.values(), out.at(row) + output);
      }
    }
  }
}
