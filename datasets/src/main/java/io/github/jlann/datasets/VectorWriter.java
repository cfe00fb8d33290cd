package io.github.jlann.datasets;

import java.io.Closeable;
import java.io.IOException;

/**
 * Writes a file that appears whole or not at all. Closing without {@link #commit} leaves nothing
 * behind and an existing file untouched. Not thread-safe.
 */
public interface VectorWriter extends Closeable {
  /**
   * Appends a row.
   *
   * @throws IllegalArgumentException if the vector is empty, is not finite, or differs in dimension
   *     from the first
   * @throws BadInputException if this or an earlier row is too large for CSV or JSON Lines to be
   *     read back; {@link #commit} may report that instead
   */
  void write(VectorRow row) throws IOException;

  /** Completes the file and moves it into place. No row may follow. */
  void commit() throws IOException;
}
