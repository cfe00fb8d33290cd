package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;

/** One map after another, with vectors of length {@code middle} between them. */
public record ChainedMap(LinearMap first, int middle, LinearMap second) implements LinearMap {
  @Override
  public int blockRows() {
    return Math.min(first.blockRows(), second.blockRows());
  }

  @Override
  public Block newBlock(int maxRows) {
    Block before = first.newBlock(maxRows);
    Block after = second.newBlock(maxRows);
    float[] between = new float[middle];
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        before.load(row, x);
      }

      @Override
      public Matrix finish(int rows) {
        Matrix images = before.finish(rows);
        for (int row = 0; row < rows; row++) {
          images.getRow(row, between);
          after.load(row, between);
        }
        return after.finish(rows);
      }
    };
  }

  @Override
  public SparseBlock newSparseBlock(int inputs) {
    SparseBlock before = first.newSparseBlock(inputs);
    Block after = second.newBlock(1);
    return (indices, values) -> {
      after.load(0, before.apply(indices, values));
      return after.finish(1).values();
    };
  }
}
