package io.github.jlann.datasets.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Decodes UTF-8, and any byte that is not UTF-8 as Windows-1252, with a note. */
final class Utf8Reader extends Reader {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private final Input input;
  private final InputStream in;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();
  private boolean ended;

  Utf8Reader(Input input, InputStream in) {
    this.input = input;
    this.in = in;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      refill();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  // No byte gives more than one char, so the chars cannot overflow.
  private void refill() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < 0;
    bytes.position(bytes.position() + Math.max(read, 0)).flip();
    chars.clear();
    while (decoder.decode(bytes, chars, ended).isError()) {
      input.noteOnce(
          "not valid UTF-8, so reading it as Windows-1252; if names come out wrong, save it as UTF-8");
      chars.put(new String(new byte[] {bytes.get()}, LEGACY));
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
