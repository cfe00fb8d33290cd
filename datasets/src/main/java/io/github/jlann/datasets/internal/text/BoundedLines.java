package io.github.jlann.datasets.internal.text;

import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Limits;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines, and refuses one that is over the limit before it fills the heap. */
public final class BoundedLines {
  private final Input input;
  private final Reader text;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private boolean afterReturn;
  private long number;

  public BoundedLines(Input input, Reader text) {
    this.input = input;
    this.text = text;
  }

  /** Returns the number, from 1, of the last line read. */
  public long number() {
    return number;
  }

  public @Nullable String next() throws IOException {
    line.setLength(0);
    number++;
    while (position < limit || refill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (line.length() + position - start > Limits.RECORD_LENGTH) {
        throw input.bad("line " + number + ": " + Limits.tooLong());
      }
      line.append(buffer, start, position - start);
      if (position < limit) {
        afterReturn = buffer[position++] == '\r';
        return line.toString();
      }
    }
    return line.isEmpty() ? null : line.toString();
  }

  private boolean refill() throws IOException {
    position = 0;
    limit = Math.max(0, text.read(buffer));
    return limit > 0;
  }
}
