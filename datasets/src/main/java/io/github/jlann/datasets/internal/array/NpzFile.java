package io.github.jlann.datasets.internal.array;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Opens a zip archive of NumPy arrays. */
public final class NpzFile {
  private NpzFile() {}

  public static RowSource open(Input input) throws IOException {
    ZipFile zip = input.own(new ZipFile(input.file().toFile()));
    List<Member> arrays = new ArrayList<>();
    for (ZipEntry entry : Collections.list(zip.entries())) {
      if (entry.getName().endsWith(".npy") && !entry.getName().startsWith("__MACOSX/")) {
        try (InputStream in = zip.getInputStream(entry)) {
          arrays.add(new Member(input, zip, entry, NpyHeader.read(input, in)));
        }
      }
    }
    if (arrays.isEmpty()) {
      throw input.bad(
          "a zip archive without NumPy arrays; unzip it, or save a workbook as CSV and a PyTorch tensor as safetensors");
    }
    return ScipyRows.matches(arrays)
        ? ScipyRows.open(input, arrays)
        : ArrayChooser.open(input, List.copyOf(arrays));
  }

  record Member(Input input, ZipFile zip, ZipEntry entry, NpyHeader header) implements StoredArray {
    @Override
    public String name() {
      return entry.getName().substring(0, entry.getName().length() - ".npy".length());
    }

    @Override
    public List<Long> axes() {
      return header.axes();
    }

    @Override
    public Content content() {
      return header.textBytes() > 0 ? Content.TEXT : StoredArray.contentOf(header.type());
    }

    @Override
    public RowSource rows() throws IOException {
      return NpyFile.rows(input, header, values(), entry.getSize(), false);
    }

    @Override
    public Ids ids() throws IOException {
      var in = new DataInputStream(values());
      ElementType type = header.type();
      byte[] bytes = new byte[type == null ? header.textBytes() : type.bytes];
      Charset wide = Charset.forName(header.order().equals(BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE");
      Charset charset = header.descr().contains("U") ? wide : UTF_8;
      return () -> {
        in.readFully(bytes);
        if (type != null) {
          return type.nextId(ByteBuffer.wrap(bytes).order(header.order()));
        }
        String padded = new String(bytes, charset);
        return padded.indexOf(0) < 0 ? padded : padded.substring(0, padded.indexOf(0));
      };
    }

    InputStream values() throws IOException {
      InputStream in =
          new BufferedInputStream(
              new VerifiedEntry(zip.getInputStream(entry), entry), Input.HEAD_BYTES);
      in.skipNBytes(header.length());
      return in;
    }
  }

  /** Checks an entry's CRC at its end, which {@link ZipFile} does not. */
  private static final class VerifiedEntry extends CheckedInputStream {
    private final ZipEntry entry;

    VerifiedEntry(InputStream in, ZipEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
        throw new IOException(entry.getName() + " fails its checksum");
      }
      return read;
    }
  }
}
