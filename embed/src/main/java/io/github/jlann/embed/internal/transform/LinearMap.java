package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.Matrix;

/** A random matrix A with a fast way to apply it. Immutable. */
public interface LinearMap {
  /** How many rows to embed at once for the best speed. */
  int blockRows();

  /** Makes the scratch space for blocks of up to {@code maxRows} rows. */
  Block newBlock(int maxRows);

  /** One thread's block of rows on its way through the map. Allocates nothing. */
  interface Block {
    /** Takes in a vector, which is not needed afterwards. */
    void load(int row, float[] x);

    /** The images of the first {@code rows} rows, valid until the next load. */
    Matrix finish(int rows);
  }
}
