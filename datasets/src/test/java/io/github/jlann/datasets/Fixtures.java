package io.github.jlann.datasets;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes small files and reads them back. */
final class Fixtures {
  static final float[][] ROWS = {{0.5f, -1.25f, 2}, {1, 0.25f, -3}};

  private Fixtures() {}

  static List<VectorRow> read(Path file, ReadOptions options) throws IOException {
    List<VectorRow> rows = new ArrayList<>();
    try (VectorReader reader = VectorFiles.open(file, options)) {
      for (VectorRow row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
    }
    return rows;
  }

  static List<VectorRow> read(Path file) throws IOException {
    return read(file, ReadOptions.defaults());
  }

  static void assertRows(Path file, String... ids) throws IOException {
    VectorSet set = VectorFiles.readAll(file, ReadOptions.defaults());
    assertThat(set.vectors()).isDeepEqualTo(ROWS);
    assertThat(List.of(set.id(0), set.id(1))).containsExactly(ids);
  }

  static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(cause)
        .hasMessageNotContaining("\n");
  }

  /** Packs strings as Latin-1, and numbers little-endian in the width of their type. */
  static byte[] bytes(Object... parts) {
    ByteBuffer out = ByteBuffer.allocate(1 << 12).order(LITTLE_ENDIAN);
    for (Object part : parts) {
      switch (part) {
        case String text -> out.put(text.getBytes(ISO_8859_1));
        case Short value -> out.putShort(value);
        case Integer value -> out.putInt(value);
        case Long value -> out.putLong(value);
        case Float value -> out.putFloat(value);
        default -> throw new IllegalArgumentException(part.toString());
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }
}
