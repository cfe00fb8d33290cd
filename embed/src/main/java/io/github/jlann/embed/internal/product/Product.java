package io.github.jlann.embed.internal.product;

/** A fixed matrix G, packed for multiplying blocks of rows by it. Immutable. */
public interface Product {
  /** The columns that the input needs. Those past G's own must hold zeros. */
  int paddedInputs();

  /** The columns that the output needs. Those past G's own receive garbage. */
  int paddedOutputs();

  /** How many rows to multiply at once for the best speed. */
  default int blockRows() {
    return 48; // Whole tiles of either kind, and few enough to stay in the second-level cache.
  }

  /** Makes the scratch space for blocks of up to {@code maxRows} rows. */
  Multiplier newMultiplier(int maxRows);

  /** One thread's use of a product. */
  @FunctionalInterface
  interface Multiplier {
    /** Adds G x to the row of {@code out}, for each of the first {@code rows} rows x. */
    void multiplyAdd(Matrix x, int rows, Matrix out);
  }
}
