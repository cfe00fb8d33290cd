package io.github.jlann.embed.internal.transform;

/**
 * The time of each stage in nanoseconds a row, fitted to the table in docs/transforms.md. The rates
 * are constants, so that what is chosen by them is the same on every run.
 */
final class Rates {
  /** The two rounds of H D in the composed map and the rotation, for each input. */
  static final double MIXED_VALUE = 0.6;

  static final double SIGN_ENTRY = 0.007;

  /** An entry of a matrix of floats that serves one row at a time. */
  static final double FLOAT_ENTRY = 0.05;

  /** The same when a block of rows shares the reading of the matrix. */
  private static final double SHARED_FLOAT_ENTRY = 0.013;

  /** Fewer rows than a tile are multiplied one by one. */
  private static final int SHARING_ROWS = 6;

  /** An entry in the column of a stored matrix that a sparse vector meets. */
  static final double COLUMN_ENTRY = 0.1;

  /** The same if the column is drawn anew. */
  static final double REDRAWN_ENTRY = 0.25;

  static final double GATHERED_ENTRY = 0.33;

  /**
   * The cost of gathering, for each input. It grows with the input because a longer one lies in a
   * slower cache.
   */
  static final double GATHERED_INPUT = 0.25;

  static final double PICK = 0.6;
  static final double LEAN_VALUE = 0.4;
  static final double HARTLEY_VALUE_LEVEL = 0.115;
  static final double HARTLEY_OUTPUT = 4;

  private static final double HADAMARD_VALUE_LEVEL = 0.021;

  private Rates() {}

  /**
   * The time to apply signs and Hadamard transforms of {@code size} values to {@code length}
   * values.
   */
  static double hadamard(int length, int size) {
    return HADAMARD_VALUE_LEVEL * length * Integer.numberOfTrailingZeros(size);
  }

  static double floatEntry(int batchSize) {
    return batchSize < SHARING_ROWS
        ? FLOAT_ENTRY
        : SHARED_FLOAT_ENTRY + (FLOAT_ENTRY - SHARED_FLOAT_ENTRY) / batchSize;
  }
}
