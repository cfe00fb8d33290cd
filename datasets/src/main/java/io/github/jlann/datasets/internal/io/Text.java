package io.github.jlann.datasets.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;

/** Recognises text and decodes it, in the encoding that its first bytes show. */
public final class Text {
  /** Starts the colour codes of a terminal, which are common in text from logs. */
  public static final char ESCAPE = 0x1b;

  private record Encoding(Charset charset, int markLength) {}

  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");

  private Text() {}

  /** Tells text from the binary formats, whose first eight bytes all hold a zero. */
  public static boolean matches(Input input) {
    String head = head(input);
    long controls =
        head.chars().filter(c -> c < ' ' && c != ESCAPE && !Character.isWhitespace(c)).count();
    long ascii = head.chars().filter(c -> c < 0x7f).count();
    int nul = head.indexOf(0);
    // Text that was extracted from documents holds a stray NUL now and then.
    return (nul < 0
            || (nul >= 8 && 20 * head.chars().filter(c -> c == 0xfffd).count() < head.length()))
        && 10 * controls <= head.length()
        && (encoding(input).charset().equals(UTF_8) || 4 * ascii >= head.length());
  }

  /** Decodes the first bytes, without consuming them. */
  public static String head(Input input) {
    Encoding encoding = encoding(input);
    return new String(
        input.head(),
        encoding.markLength(),
        input.head().length - encoding.markLength(),
        encoding.charset());
  }

  /** Decodes {@code bytes}, which are the input's from the start. */
  public static Reader reader(Input input, InputStream bytes) throws IOException {
    Encoding encoding = encoding(input);
    bytes.skipNBytes(encoding.markLength());
    return encoding.charset().equals(UTF_8)
        ? new Utf8Reader(input, bytes)
        : new InputStreamReader(bytes, encoding.charset().newDecoder());
  }

  private static Encoding encoding(Input input) {
    for (Charset charset : List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
      byte[] mark = "\ufeff".getBytes(charset);
      if (input.startsWith(new String(mark, ISO_8859_1))) {
        return new Encoding(charset, mark.length);
      }
    }
    for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
      // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
      String start = new String(input.head(), 0, Math.min(input.head().length, 256), charset);
      if (start.length() >= 4
          && start.indexOf(0) < 0
          && 3 * start.chars().filter(c -> c < 0x7f).count() >= 2L * start.length()) {
        return new Encoding(charset, 0);
      }
    }
    return new Encoding(UTF_8, 0);
  }
}
