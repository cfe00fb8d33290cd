package io.github.jlann.linalg;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.kernels.internal.concurrent.Workers;

/** The exact product X G^T with a fixed G, on the SIMD kernels. */
final class RowProduct {
  private final int outputs;
  private final int blockRows;
  private final Pool<LinearMap.Block> blocks;

  RowProduct(float[][] rows) {
    outputs = rows.length;
    LinearMap g = new DenseMatrix(outputs, rows[0].length, row -> rows[row]);
    blockRows = g.blockRows();
    blocks = new Pool<>(() -> g.newBlock(g.blockRows()));
  }

  /** The dot products of each row of X with the rows of G. */
  float[][] times(float[][] x, Workers workers) {
    float[][] product = new float[x.length][outputs];
    Workers.Range body =
        (from, to) -> {
          LinearMap.Block block = blocks.take();
          for (int row = from; row < to; row++) {
            block.load(row - from, x[row]);
          }
          Matrix sums = block.finish(to - from);
          for (int row = from; row < to; row++) {
            sums.getRow(row - from, product[row]);
          }
          blocks.give(block);
        };
    workers.forEach(x.length, blockRows, () -> body);
    return product;
  }
}
