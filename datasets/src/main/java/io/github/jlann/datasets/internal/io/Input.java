package io.github.jlann.datasets.internal.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import io.github.jlann.datasets.BadInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of one file or pipe, unzipped, with everything that was opened to read them. */
public final class Input implements Closeable {
  /** The number of bytes in {@link #head}, unless the input is shorter. */
  public static final int HEAD_BYTES = 1 << 16;

  /** The signature, the block size, and the start of a first block or of an empty stream's end. */
  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9](1AY&|\u0017rE8)");

  private static final Pattern ZIP_EXTENSION = Pattern.compile("\\.(gz|bz2|zst)$");

  private final String name;
  private final Hints hints;
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private final Set<String> noted = new HashSet<>();
  private final CountingStream raw;
  private final long rawSize;
  private InputStream stream;
  private byte[] head;
  private @Nullable Path file;
  private long size;

  private Input(String name, Hints hints, InputStream source, @Nullable Path file, long size) {
    this.name = name;
    this.hints = hints;
    this.file = file;
    this.size = size;
    rawSize = size;
    raw = new CountingStream(source);
    stream = raw;
    head = new byte[0];
  }

  /** Opens a file, a named pipe or, for {@code -}, standard input, which is never closed. */
  public static Input open(Path path, Hints hints) throws IOException {
    if (path.toString().equals("-")) {
      return new Input("standard input", hints, System.in, null, -1).start();
    }
    boolean regular = Files.isRegularFile(path);
    long size = regular ? Files.size(path) : -1;
    InputStream source = Files.newInputStream(path);
    Input input = new Input(path.toString(), hints, source, regular ? path : null, size);
    input.own(source);
    return input.start();
  }

  private Input start() throws IOException {
    try {
      buffer(raw);
      startUnzipping();
      return this;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private void startUnzipping() throws IOException {
    try {
      InputStream unzipped = unzip();
      if (unzipped != null) {
        file = null;
        size = -1;
        buffer(own(unzipped));
      }
    } catch (IOException e) {
      throw new IOException("cannot be decompressed: " + Messages.cause(e), e);
    }
  }

  private @Nullable InputStream unzip() throws IOException {
    if (isGzip()) {
      return new GZIPInputStream(stream, HEAD_BYTES);
    }
    if (BZIP2.matcher(new String(head, 0, Math.min(head.length, 8), ISO_8859_1)).matches()) {
      // Parallel compressors write many streams into one file.
      return new BZip2CompressorInputStream(stream, true);
    }
    return startsWith("(\u00b5/\u00fd") ? new ZstdInputStream(stream) : null;
  }

  private void buffer(InputStream source) throws IOException {
    stream = new BufferedInputStream(source, HEAD_BYTES);
    stream.mark(HEAD_BYTES);
    head = stream.readNBytes(HEAD_BYTES);
    stream.reset();
  }

  private boolean isGzip() {
    if (head.length < 8 || !startsWith("\u001f\u008b\b")) {
      return false;
    }
    // An fbin file of 559,903 rows starts with the same three bytes.
    ByteBuffer header = ByteBuffer.wrap(head).order(LITTLE_ENDIAN);
    long values = (long) header.getInt(0) * header.getInt(4);
    return values <= 0 || (size != 8 + values && size != 8 + 4 * values);
  }

  public String name() {
    return name;
  }

  public Hints hints() {
    return hints;
  }

  /** Returns the extension in lower case, without that of a compressor. */
  public String extension() {
    return extension(name);
  }

  public static String extension(String fileName) {
    String plain = ZIP_EXTENSION.matcher(fileName.toLowerCase(Locale.ROOT)).replaceFirst("");
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  /** Returns the first bytes, without consuming them. */
  public byte[] head() {
    return head;
  }

  /** Tells whether the first bytes are those of {@code magic} in Latin-1. */
  public boolean startsWith(String magic) {
    return new String(head, 0, Math.min(head.length, magic.length()), ISO_8859_1).equals(magic);
  }

  public InputStream stream() {
    return stream;
  }

  /** Returns the length in bytes after unzipping, or -1 if it is unknown. */
  public long size() {
    return head.length < HEAD_BYTES ? head.length : size;
  }

  /** Tells whether {@link #file} is at hand without a copy. */
  public boolean isFile() {
    return file != null;
  }

  /**
   * Returns a file with the input's bytes, for formats that seek. A pipe or a zipped file is copied
   * to a temporary file, which uses up {@link #stream}; nothing may have been read from it.
   */
  public Path file() throws IOException {
    if (file == null) {
      file = spool(stream);
      size = Files.size(file);
    }
    return file;
  }

  /** Copies the rest of a stream to a file that lasts until this input is closed. */
  public Path spool(InputStream source) throws IOException {
    Path copy = Files.createTempFile("jlann-", ".tmp");
    owned.push(() -> Files.deleteIfExists(copy));
    try (OutputStream out = Files.newOutputStream(copy)) {
      source.transferTo(out);
    }
    return copy;
  }

  /** Closes the resource with this input, in reverse order of arrival. */
  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  public double progress() {
    return rawSize > 0 ? Math.min(1, (double) raw.count() / rawSize) : Double.NaN;
  }

  public void note(String text) {
    hints.notes().accept(Messages.oneLine(name + ": " + text));
  }

  /** Gives a note that many rows may call for, the first time only. */
  public void noteOnce(String text) {
    if (noted.add(text)) {
      note(text);
    }
  }

  public BadInputException bad(String cause) {
    return new BadInputException(name + ": " + cause);
  }

  public BadInputException bad(String cause, Throwable failure) {
    return new BadInputException(name + ": " + cause, failure);
  }

  /** Reports data that ends at this byte, before the rows that a header promises. */
  public BadInputException endsEarly(long end, long rows, int dimension) {
    return bad(
        "byte %s: the data ends here, but the header promises %s rows of %s values"
            .formatted(end, rows, dimension));
  }

  /** Refuses the dimension that a header gives, unless a vector can have it. */
  public void checkDimension(String where, long dimension) throws BadInputException {
    if (dimension < 1 || dimension > Limits.DIMENSION) {
      throw bad(
          "%s: the dimension %s is not between 1 and the limit of %s"
              .formatted(where, dimension, Limits.DIMENSION));
    }
  }

  /** Reports a row, counted from 1, and the line if that is known and another number. */
  public BadInputException badRow(long row, long line, String cause) {
    return bad(
        "row " + row + (line > 0 && line != row ? " (line " + line + ")" : "") + ": " + cause);
  }

  @Override
  public void close() throws IOException {
    IOException failure = null;
    while (!owned.isEmpty()) {
      try {
        owned.pop().close();
      } catch (Exception e) {
        if (failure == null) {
          failure = new IOException("cannot close " + name, e);
        } else {
          failure.addSuppressed(e);
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
