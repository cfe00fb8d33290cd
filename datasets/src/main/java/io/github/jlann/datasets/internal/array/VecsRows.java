package io.github.jlann.datasets.internal.array;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.ElementType;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Streams fvecs, ivecs and bvecs: each row is its dimension as an int, then its values. */
final class VecsRows implements RowSource {
  private final Input input;
  private final ElementType type;
  private final ByteBuffer bytes;
  private final double[] values;
  private long row;

  VecsRows(Input input, ElementType type, int dimension) throws BadInputException {
    input.checkDimension("byte 0", dimension);
    this.input = input;
    this.type = type;
    bytes = ByteBuffer.allocate(Integer.BYTES + dimension * type.bytes).order(LITTLE_ENDIAN);
    values = new double[dimension];
  }

  @Override
  public @Nullable RawRow next() throws IOException {
    int read = input.stream().readNBytes(bytes.array(), 0, bytes.capacity());
    if (read == 0) {
      return null;
    }
    row++;
    int dimension = bytes.clear().getInt();
    if (read >= Integer.BYTES && dimension != values.length) {
      throw input.badRow(
          row, 0, "has " + dimension + " values, but the rows before it have " + values.length);
    }
    if (read < bytes.capacity()) {
      throw input.badRow(
          row,
          0,
          "truncated: the file ends after %s of the row's %s bytes"
              .formatted(read, bytes.capacity()));
    }
    type.decode(bytes, values);
    return new RawRow(null, values);
  }
}
