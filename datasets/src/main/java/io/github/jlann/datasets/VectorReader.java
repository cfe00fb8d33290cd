package io.github.jlann.datasets;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a file. All have one dimension and finite values. Not thread-safe. */
public interface VectorReader extends Closeable {
  /**
   * Returns the next row, or null after the last.
   *
   * @throws BadInputException if the row is malformed, not finite or of another dimension
   */
  @Nullable VectorRow next() throws IOException;

  /** Returns the share of the input that has been read, from 0 to 1, or NaN if it is unknown. */
  double progress();
}
