package io.github.jlann.datasets.internal.write;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.internal.array.NpyHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the formats that hold little-endian floats and nothing else. */
final class BinaryEncoder implements RowEncoder {
  enum Format {
    FVECS,
    FBIN,
    NPY
  }

  /** Fits any shape, and keeps the values aligned as NumPy does. */
  private static final int NPY_HEADER_BYTES = 128;

  private final PendingFile file;
  private final Format format;
  private final Consumer<String> notes;
  private final Set<String> dropped = new HashSet<>();
  private @Nullable ByteBuffer bytes;

  BinaryEncoder(PendingFile file, Format format, Consumer<String> notes) {
    this.file = file;
    this.format = format;
    this.notes = notes;
  }

  @Override
  public void write(VectorRow row) throws IOException {
    float[] vector = row.vector();
    if (bytes == null) {
      file.stream().write(header(0, 0).array());
      bytes =
          ByteBuffer.allocate(Float.BYTES * (vector.length + (format == Format.FVECS ? 1 : 0)))
              .order(LITTLE_ENDIAN);
    }
    noteIf(row.id() != null, "ids");
    noteIf(!row.metadata().isEmpty(), "metadata");
    bytes.clear();
    if (format == Format.FVECS) {
      bytes.putInt(vector.length);
    }
    bytes.asFloatBuffer().put(vector);
    file.stream().write(bytes.array());
  }

  private void noteIf(boolean present, String what) {
    if (present && dropped.add(what)) {
      notes.accept(
          "dropping the "
              + what
              + ", which "
              + format.name().toLowerCase(Locale.ROOT)
              + " cannot hold; .jsonl and .csv can");
    }
  }

  @Override
  public void finish(long rows, int dimension) throws IOException {
    if (format == Format.FBIN && rows >>> Integer.SIZE != 0) {
      throw new IOException("fbin cannot count " + rows + " rows");
    }
    file.rewriteStart(header(rows, dimension));
  }

  private ByteBuffer header(long rows, int dimension) {
    return switch (format) {
      case FVECS -> ByteBuffer.allocate(0);
      case FBIN ->
          ByteBuffer.allocate(8).order(LITTLE_ENDIAN).putInt((int) rows).putInt(dimension).flip();
      case NPY -> {
        String text =
            NpyHeader.MAGIC
                + "\1\0"
                + (char) (NPY_HEADER_BYTES - 10)
                + "\0{'descr': '<f4', 'fortran_order': False, 'shape': ("
                + rows
                + ", "
                + dimension
                + "), }";
        yield ByteBuffer.wrap(
            (text + " ".repeat(NPY_HEADER_BYTES - 1 - text.length()) + "\n").getBytes(ISO_8859_1));
      }
    };
  }
}
