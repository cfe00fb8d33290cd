package io.github.jlann.datasets.internal.io;

/** The sizes past which an input is refused. They bound the heap that one row can take. */
public final class Limits {
  public static final int DIMENSION = 1 << 20;

  /** Columns of a sparse row that is to be written out in full. An index takes no more. */
  public static final int SPARSE_IN_FULL = 1 << 16;

  /** Characters in a line, a CSV record or a JSON record, and bytes in a header. */
  public static final int RECORD_LENGTH = 1 << 22;

  /** Columns of a table, or fields of a record. */
  public static final int COLUMNS = 1 << 16;

  /** Levels of JSON values, HDF5 groups or folders. */
  public static final int NESTING = 64;

  private Limits() {}

  public static String tooWide(long dimension) {
    return dimension + " dimensions are over the limit of " + DIMENSION;
  }

  public static String listTooLong() {
    return "a list is over the limit of " + DIMENSION + " dimensions";
  }

  public static String tooLong() {
    return "longer than the limit of " + RECORD_LENGTH + " characters";
  }

  public static String tooManyColumns() {
    return "more than the limit of " + COLUMNS + " columns";
  }
}
