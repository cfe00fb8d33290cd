package io.github.jlann.datasets;

import io.github.jlann.datasets.internal.io.Messages;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An input is missing, unreadable, malformed or ambiguous. The message is one line for the user:
 * the file, the row or byte where there is one, and the cause.
 */
public final class BadInputException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception; line breaks and control characters in the message become spaces. */
  public BadInputException(String message) {
    this(message, null);
  }

  /** Creates an exception that keeps the underlying failure. */
  public BadInputException(String message, @Nullable Throwable cause) {
    super(Messages.oneLine(message), cause);
  }
}
