package io.github.jlann.datasets.internal.io;

import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes read from a stream, which it leaves open. */
final class CountingStream extends InputStream {
  private final InputStream in;
  private long count;
  private boolean ended;

  CountingStream(InputStream in) {
    this.in = in;
  }

  long count() {
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int read = ended ? -1 : in.read(bytes, offset, length);
    ended = read < 0;
    count += Math.max(read, 0);
    return read;
  }

  /** Promises more until the end, or a gzip stream could stop between two members of a pipe. */
  @Override
  public int available() {
    return ended ? 0 : 1;
  }
}
