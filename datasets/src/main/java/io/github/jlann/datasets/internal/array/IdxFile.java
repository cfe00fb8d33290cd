package io.github.jlann.datasets.internal.array;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Opens IDX, the format of MNIST: two zero bytes, a type, the axes, then big-endian values. */
public final class IdxFile {
  private static final Map<Integer, ElementType> TYPES =
      Map.ofEntries(
          Map.entry(0x08, ElementType.U8),
          Map.entry(0x09, ElementType.I8),
          Map.entry(0x0b, ElementType.I16),
          Map.entry(0x0c, ElementType.I32),
          Map.entry(0x0d, ElementType.F32),
          Map.entry(0x0e, ElementType.F64));

  private IdxFile() {}

  public static boolean matches(Input input) {
    byte[] head = input.head();
    // An fbin file of some 50 million rows can start the same way.
    return head.length >= 8
        && input.startsWith("\0\0")
        && TYPES.containsKey((int) head[2])
        && head[3] > 0
        && head[3] <= 8
        && !input.extension().matches("(f|i|u8|i8)bin");
  }

  public static RowSource open(Input input) throws IOException {
    var in = new DataInputStream(input.stream());
    int magic = in.readInt();
    ElementType type = Objects.requireNonNull(TYPES.get(magic >> 8));
    List<Long> axes = new ArrayList<>();
    for (int i = 0; i < (magic & 0xff); i++) {
      axes.add(Integer.toUnsignedLong(in.readInt()));
    }
    if (axes.size() == 1) {
      throw input.bad("byte 3: an IDX file with one axis holds labels, not vectors");
    }
    int offset = Integer.BYTES * (1 + axes.size());
    if (axes.getFirst() == 1) {
      // One image is one row, not a wrapped matrix.
      axes =
          List.of(
              1L, (long) axes.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b));
    }
    Shape shape = Shape.of(input, axes);
    shape.checkFits(input, type, offset, input.size() - offset);
    return new RowMajorRows(input, in, shape, type, BIG_ENDIAN, true);
  }
}
