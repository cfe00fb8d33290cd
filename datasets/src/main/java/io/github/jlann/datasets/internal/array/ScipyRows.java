package io.github.jlann.datasets.internal.array;

import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.sparse.SparseRows;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads what {@code scipy.sparse.save_npz} writes. CSR has the {@code indices} and {@code data} of
 * row i from {@code indptr[i]} to {@code indptr[i + 1]}, and so is streamed. CSC has the same by
 * columns, and COO a {@code row} and a {@code col} for each value.
 */
final class ScipyRows extends SparseRows {
  private static final Set<String> FORMATS = Set.of("csr", "csc", "coo");

  private final String format;
  private final long lines;
  private final FlatArray data;

  /** The rows of COO's entries, or else where each row or column starts. */
  private final FlatArray major;

  private final FlatArray minor;
  private long entries;

  private ScipyRows(
      Input input, List<NpzFile.Member> arrays, String format, long rows, long columns)
      throws IOException {
    super(input, rows, columns);
    boolean isCoo = format.equals("coo");
    this.format = format;
    lines = format.equals("csr") ? rows : columns;
    data = new FlatArray(input, find(input, arrays, "data"));
    major = new FlatArray(input, find(input, arrays, isCoo ? "row" : "indptr"));
    minor = new FlatArray(input, find(input, arrays, isCoo ? "col" : "indices"));
    if (minor.count != data.count
        || major.count != (isCoo ? data.count : lines + 1)
        || (!isCoo && major.next() != 0)) {
      throw input.bad("the arrays of this SciPy matrix do not fit each other or its shape");
    }
    input.note(
        "a SciPy matrix of %s x %s with %s values; rows numbered from 0"
            .formatted(rows, columns, data.count));
  }

  static boolean matches(List<NpzFile.Member> arrays) {
    List<String> names = arrays.stream().map(NpzFile.Member::name).toList();
    return names.containsAll(List.of("data", "format", "shape"))
        || names.containsAll(List.of("data", "indices", "indptr"));
  }

  static SparseRows open(Input input, List<NpzFile.Member> arrays) throws IOException {
    String format = find(input, arrays, "format").ids().next();
    FlatArray shape = new FlatArray(input, find(input, arrays, "shape"));
    if (!FORMATS.contains(format) || shape.count != 2) {
      throw input.bad(
          "a %s-dimensional SciPy array in the format %s; save a matrix in csr, csc or coo, as from matrix.tocsr()"
              .formatted(shape.count, Messages.quote(format)));
    }
    return new ScipyRows(input, arrays, format, (long) shape.next(), (long) shape.next());
  }

  private static NpzFile.Member find(Input input, List<NpzFile.Member> arrays, String name)
      throws IOException {
    return arrays.stream()
        .filter(array -> array.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                input.bad(
                    "a sparse matrix without its '"
                        + name
                        + "'; save it with scipy.sparse.save_npz(FILE, matrix.tocsr())"));
  }

  @Override
  protected Map<String, Object> load(long row) throws IOException {
    if (format.equals("csr")) {
      loadLine(row);
    } else if (format.equals("csc") && row == 0) {
      for (long column = 0; column < lines; column++) {
        loadLine(column);
      }
    } else if (row == 0) {
      for (; entries < data.count; entries++) {
        add((long) major.next(), (long) minor.next(), data.next());
      }
      finish();
    }
    return Map.of();
  }

  /** Adds a row of CSR, or a column of CSC. */
  private void loadLine(long line) throws IOException {
    long end = (long) major.next();
    if (end < entries || end > data.count) {
      throw input.bad(
          "indptr[%s] is %s, but must be from %s to %s"
              .formatted(line + 1, end, entries, data.count));
    }
    boolean isRow = format.equals("csr");
    for (; entries < end; entries++) {
      long index = (long) minor.next();
      add(isRow ? line : index, isRow ? index : line, data.next());
    }
    if (line == lines - 1) {
      finish();
    }
  }

  /** An array's checksum is tested at its end. */
  private void finish() throws IOException {
    for (FlatArray array : List.of(data, major, minor)) {
      array.in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** Streams a flat array of numbers. */
  private static final class FlatArray {
    final long count;
    final InputStream in;
    private final ElementType type;
    private final ByteBuffer buffer;

    FlatArray(Input input, NpzFile.Member array) throws IOException {
      ElementType type = array.header().type();
      if (type == null || array.axes().size() != 1) {
        throw input.bad(
            Messages.quote(array.name())
                + " is not a flat array of floats or integers of up to 64 bits");
      }
      this.type = type;
      count = array.axes().getFirst();
      in = array.values();
      buffer = ByteBuffer.allocate(Input.HEAD_BYTES).order(array.header().order()).limit(0);
    }

    double next() throws IOException {
      if (!buffer.hasRemaining()) {
        buffer.clear().limit(in.readNBytes(buffer.array(), 0, buffer.capacity()));
      }
      if (buffer.remaining() < type.bytes) {
        throw new EOFException();
      }
      return type.next(buffer);
    }
  }
}
