package io.github.jlann.embed.internal.stage;

import static io.github.jlann.kernels.internal.product.ProductKernels.TILE_ROWS;

import io.github.jlann.embed.internal.product.BlockedProduct;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import java.util.Arrays;
import java.util.function.IntFunction;

/** A matrix with every entry stored. It gives the same bits on every processor. */
public final class DenseMatrix implements LinearMap {
  /** The most entries, which take 1 GiB. */
  public static final int MAX_ENTRIES = 1 << 28;

  /**
   * A larger matrix does not fit in the cache, so it pays to multiply more rows for each reading of
   * it.
   */
  private static final int CACHED_ENTRIES = 1 << 21;

  private static final int UNCACHED_BLOCK_ROWS = 192;
  private static final int MAX_BLOCK_FLOATS = 1 << 23;

  private final int inputs;
  private final BlockedProduct product;

  /** The rows are asked for in order. */
  public DenseMatrix(int outputs, int inputs, IntFunction<float[]> rows) {
    this.inputs = inputs;
    product = BlockedProduct.ofRows(outputs, inputs, rows);
  }

  @Override
  public int blockRows() {
    int tiles = Math.max(1, MAX_BLOCK_FLOATS / inputs / TILE_ROWS);
    boolean cached = (long) inputs * product.paddedOutputs() <= CACHED_ENTRIES;
    return Math.min(tiles * TILE_ROWS, cached ? product.blockRows() : UNCACHED_BLOCK_ROWS);
  }

  @Override
  public Block newBlock(int maxRows) {
    Matrix loaded = Matrix.allocate(maxRows, inputs);
    Matrix images = Matrix.allocate(maxRows, product.paddedOutputs());
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        System.arraycopy(x, 0, loaded.values(), loaded.at(row), inputs);
      }

      @Override
      public Matrix finish(int rows) {
        images.clear(rows, product.paddedOutputs());
        product.multiplyAdd(loaded, rows, images);
        return images;
      }
    };
  }

  @Override
  public SparseBlock newSparseBlock(int inputs) {
    float[] y = new float[product.paddedOutputs()];
    return (indices, values) -> {
      Arrays.fill(y, 0);
      for (int i = 0; i < indices.length; i++) {
        product.addColumn(indices[i], values[i], y);
      }
      return y;
    };
  }
}
