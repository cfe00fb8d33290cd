package io.github.jlann.datasets.internal.json;

import java.io.IOException;
import java.io.Reader;

/**
 * Turns Markdown code fences into comments, which keeps line and column numbers true. No line of
 * JSON starts with a backtick, since a string cannot span lines.
 */
final class Unfenced extends Reader {
  private final Reader text;
  private boolean atLineStart = true;

  Unfenced(Reader text) {
    this.text = text;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int read = text.read(into, offset, length);
    for (int i = offset; i < offset + read; i++) {
      char c = into[i];
      if (c == '`' && atLineStart) {
        into[i] = '#';
      }
      atLineStart = c == '\n' || c == '\r' || (atLineStart && c <= ' ');
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
