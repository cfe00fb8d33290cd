package io.github.jlann.embed.internal.product;

/**
 * A random matrix A with a fast way to apply it. Immutable. A NaN or an infinity in a dense vector
 * always reaches its image.
 */
public interface LinearMap {
  /** How many rows to embed at once for the best speed. */
  int blockRows();

  /** Makes the scratch space for blocks of up to {@code maxRows} rows. */
  Block newBlock(int maxRows);

  /** Makes the scratch space for sparse vectors. By default they are written out in full. */
  default SparseBlock newSparseBlock(int inputs) {
    Block block = newBlock(1);
    float[] x = new float[inputs];
    return (indices, values) -> {
      for (int i = 0; i < indices.length; i++) {
        x[indices[i]] += values[i];
      }
      block.load(0, x);
      for (int index : indices) {
        x[index] = 0;
      }
      return block.finish(1).values();
    };
  }

  /** One thread's scratch space for mapping sparse vectors. Allocates nothing. */
  @FunctionalInterface
  interface SparseBlock {
    /** An array that starts with the image, valid until the next call. */
    float[] apply(int[] indices, float[] values);
  }

  /** One thread's scratch space for mapping a block of rows. Allocates nothing. */
  interface Block {
    /** Takes in the vector at the start of {@code x}, which is not needed afterwards. */
    void load(int row, float[] x);

    /** The images of the first {@code rows} rows, valid until the next load. */
    Matrix finish(int rows);
  }
}
