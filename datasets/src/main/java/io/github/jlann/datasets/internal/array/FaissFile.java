package io.github.jlann.datasets.internal.array;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Set;

/**
 * Opens the flat indexes of Faiss's {@code write_index}, with or without an id map.
 *
 * <p>Every index starts with four letters, the dimension (int32), the row count (int64), two unused
 * int64, a flag byte, the metric (int32) and, after any metric but the first two, a float. A flat
 * index goes on with the number of floats (int64) and the floats. An id map goes on with a whole
 * index, the number of ids (int64) and the ids (int64). All is little-endian.
 */
public final class FaissFile {
  private static final Set<String> FLAT = Set.of("IxF2", "IxFI", "IxFl");
  private static final Set<String> ID_MAPS = Set.of("IxMp", "IxM2");

  /** What Faiss writes into the unused fields, which makes them a signature. */
  private static final long UNUSED = 1 << 20;

  private static final int SIGNATURE_BYTES = 32;

  /**
   * An IVF index, also one inside another, keeps its ids in its lists. Asked for the rows from 0
   * on, it leaves those that are not among them uninitialised.
   */
  private static final String EXPORT =
      "ivf = faiss.try_extract_index_ivf(index); ids = numpy.concatenate([faiss.rev_swig_ptr(ivf.invlists.get_ids(i), ivf.get_list_size(i)) for i in range(ivf.nlist) if ivf.get_list_size(i)]) if ivf else numpy.arange(index.ntotal); ivf and ivf.set_direct_map_type(faiss.DirectMap.Hashtable); numpy.savez(\"vectors.npz\", vectors=index.reconstruct_batch(ids), ids=ids)";

  private static final String EXPORT_MAPPED =
      "numpy.savez(\"vectors.npz\", vectors=index.index.reconstruct_n(0, index.ntotal), ids=faiss.vector_to_array(index.id_map))";

  private record Header(String kind, long dimension, long rows, int metric) {}

  private FaissFile() {}

  public static boolean matches(Input input) {
    ByteBuffer head = ByteBuffer.wrap(input.head()).order(LITTLE_ENDIAN);
    if (head.limit() < SIGNATURE_BYTES) {
      return input.startsWith("IxF") || input.startsWith("IxM");
    }
    return (input.startsWith("I") && head.getLong(16) == UNUSED && head.getLong(24) == UNUSED)
        || isBinary(input, head);
  }

  /** A binary index gives its dimension in bits and then in bytes. */
  private static boolean isBinary(Input input, ByteBuffer head) {
    return input.startsWith("IB") && head.getInt(4) == (long) Byte.SIZE * head.getInt(8);
  }

  public static RowSource open(Input input) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(input.head()).order(LITTLE_ENDIAN);
    if (input.startsWith("IB")) {
      throw input.bad(
          "a binary Faiss index, which is not read; in Python, load it with index = faiss.read_index_binary(FILE) and export its bits with numpy.save(\"vectors.npy\", numpy.unpackbits([index.reconstruct(i) for i in range(index.ntotal)], axis=1))");
    }
    Header outer = header(input, head);
    boolean mapped = ID_MAPS.contains(outer.kind());
    Header flat = mapped ? header(input, head) : outer;
    if (!FLAT.contains(flat.kind())) {
      throw input.bad(
          "a Faiss index of kind "
              + Messages.quote(flat.kind())
              + ", but only flat ones are read; export it in Python with: index = faiss.read_index(FILE); "
              + (mapped ? EXPORT_MAPPED : EXPORT));
    }
    Shape shape = Shape.of(input, List.of(flat.rows(), flat.dimension()));
    require(input, head, Long.BYTES);
    long floats = head.getLong();
    long bytes = shape.bytes(ElementType.F32);
    int start = head.position();
    if (floats != bytes / Float.BYTES || outer.rows() != flat.rows()) {
      throw input.bad(
          "byte %s: the header promises %s rows of %s values, but %s values follow"
              .formatted(start - Long.BYTES, outer.rows(), flat.dimension(), floats));
    }
    input.note(
        "vectors from a flat Faiss index"
            + (flat.metric() == 0 ? " for inner products" : "")
            + (mapped ? "; ids from its id map" : "; rows numbered from 0"));
    // The ids come after the vectors, so a second stream has to seek to them.
    InputStream vectors = mapped ? openAt(input, 0) : input.stream();
    shape.checkFits(input, ElementType.F32, start, input.size() - start);
    vectors.skipNBytes(start);
    RowSource rows =
        new RowMajorRows(input, vectors, shape, ElementType.F32, LITTLE_ENDIAN, !mapped);
    return mapped ? ArrayChooser.withIds(rows, ids(input, start + bytes, shape.rows())) : rows;
  }

  private static Header header(Input input, ByteBuffer head) throws BadInputException {
    require(input, head, SIGNATURE_BYTES + 1 + Integer.BYTES);
    String kind = new String(input.head(), head.position(), 4, ISO_8859_1);
    int dimension = head.getInt(head.position() + 4);
    long rows = head.getLong(head.position() + 8);
    int metric = head.position(head.position() + SIGNATURE_BYTES + 1).getInt();
    if (metric > 1) {
      require(input, head, Float.BYTES);
      head.position(head.position() + Float.BYTES);
    }
    return new Header(kind, dimension, rows, metric);
  }

  private static void require(Input input, ByteBuffer head, int bytes) throws BadInputException {
    if (head.remaining() < bytes) {
      throw input.bad("byte " + head.limit() + ": truncated inside the header of a Faiss index");
    }
  }

  private static StoredArray.Ids ids(Input input, long offset, long rows) throws IOException {
    if (input.size() - offset != Long.BYTES * (rows + 1)) {
      throw input.bad(
          "byte %s: the id map is truncated, or does not hold one id for each of %s rows"
              .formatted(offset, rows));
    }
    DataInputStream ids = new DataInputStream(openAt(input, offset + Long.BYTES));
    return () -> Long.toString(Long.reverseBytes(ids.readLong()));
  }

  private static InputStream openAt(Input input, long offset) throws IOException {
    FileChannel file = input.own(FileChannel.open(input.file()));
    return new BufferedInputStream(
        Channels.newInputStream(file.position(offset)), Input.HEAD_BYTES);
  }
}
