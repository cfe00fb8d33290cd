package io.github.jlann.datasets.internal.table;

/** A cell is not what its column needs. The catcher knows the file and the row. */
final class BadCellException extends Exception {
  private static final long serialVersionUID = 1L;

  BadCellException(String cause) {
    // Detection tries many cells, and none of these reaches a user as a trace.
    super(cause, null, false, false);
  }
}
