package io.github.jlann.datasets.internal.arrow;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.table.NumberList;
import io.github.jlann.datasets.internal.table.Table;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.FixedSizeBinary;
import org.apache.arrow.flatbuf.FixedSizeList;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/** One column of a batch, or a part of one, in the layout of Arrow's columnar format. */
final class ArrowArray {
  static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN);
  static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);
  private static final ValueLayout.OfShort SHORT =
      ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(LITTLE_ENDIAN);

  /** In the order of Arrow's TimeUnit. */
  private static final List<ChronoUnit> TIME_UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  /** A view is a length, and then either a short value or where to find a long one. */
  private static final int VIEW_BYTES = 16;

  private final Field field;
  private final byte type;
  private final long length;
  private final boolean hasNulls;
  private final List<MemorySegment> buffers;
  private final List<ArrowArray> children;
  private final @Nullable List<ArrowArray> dictionary;
  private final int bits;
  private final boolean signed;

  /** With a dictionary, which may have come in several parts, the buffers hold indexes into it. */
  ArrowArray(
      Field field,
      FieldNode node,
      List<MemorySegment> buffers,
      List<ArrowArray> children,
      @Nullable List<ArrowArray> dictionary) {
    this.field = field;
    this.buffers = buffers;
    this.children = children;
    this.dictionary = dictionary;
    type = field.typeType();
    length = node.length();
    hasNulls = node.nullCount() != 0 && !buffers.isEmpty() && type != Type.Union;
    Int integer =
        dictionary != null
            ? field.dictionary().indexType()
            : type == Type.Int ? (Int) field.type(new Int()) : null;
    signed = integer == null || integer.isSigned();
    bits = integer != null ? integer.bitWidth() : dictionary != null ? Integer.SIZE : bits(field);
  }

  /** Returns the width of a value or, where values vary in length, of an offset. */
  private static int bits(Field field) {
    return switch (field.typeType()) {
      case Type.FloatingPoint ->
          Short.SIZE
              << (((FloatingPoint) field.type(new FloatingPoint())).precision() - Precision.HALF);
      case Type.Decimal -> ((Decimal) field.type(new Decimal())).bitWidth();
      case Type.Time -> ((Time) field.type(new Time())).bitWidth();
      case Type.Date ->
          ((Date) field.type(new Date())).unit() == DateUnit.DAY ? Integer.SIZE : Long.SIZE;
      case Type.Timestamp,
          Type.Duration,
          Type.LargeBinary,
          Type.LargeUtf8,
          Type.LargeList,
          Type.LargeListView ->
          Long.SIZE;
      default -> Integer.SIZE;
    };
  }

  /** Tells whether a field is a record, whose own fields become columns. */
  static boolean isStruct(Field field) {
    return field.typeType() == Type.Struct_ && field.dictionary() == null;
  }

  /** Adds one cell for each column that this array stands for; all null inside a null record. */
  void addCells(long row, boolean insideNull, List<@Nullable Object> cells) {
    if (type == Type.Struct_ && dictionary == null) {
      children.forEach(child -> child.addCells(row, insideNull || isNull(row), cells));
    } else {
      cells.add(insideNull ? null : cell(row));
    }
  }

  private boolean isNull(long index) {
    Objects.checkIndex(index, length);
    return type == Type.Null || (hasNulls && !bit(0, index));
  }

  private @Nullable Object cell(long index) {
    if (isNull(index)) {
      return null;
    }
    if (dictionary != null) {
      return lookUp(dictionary, integer(1, index));
    }
    return switch (type) {
      case Type.Bool -> bit(1, index);
      case Type.FloatingPoint -> real(index);
      case Type.Int, Type.Duration -> Table.integer(integer(1, index), signed);
      case Type.Time ->
          Table.timeOfDay(
              integer(1, index), TIME_UNITS.get(((Time) field.type(new Time())).unit()));
      case Type.Decimal -> decimal(index);
      case Type.Date -> {
        long perDay = bits == Long.SIZE ? ChronoUnit.DAYS.getDuration().toMillis() : 1;
        yield LocalDate.ofEpochDay(Math.floorDiv(integer(1, index), perDay)).toString();
      }
      case Type.Timestamp -> {
        ChronoUnit unit = TIME_UNITS.get(((Timestamp) field.type(new Timestamp())).unit());
        yield Instant.EPOCH.plus(integer(1, index), unit).toString();
      }
      case Type.Utf8, Type.LargeUtf8, Type.Utf8View -> new String(bytes(index), UTF_8);
      case Type.Binary, Type.LargeBinary, Type.BinaryView -> Table.textOrBytes(bytes(index));
      case Type.FixedSizeBinary -> fixedBytes(index);
      case Type.List, Type.LargeList ->
          children.getFirst().list(integer(1, index), integer(1, index + 1) - integer(1, index));
      case Type.ListView, Type.LargeListView ->
          children.getFirst().list(integer(1, index), integer(2, index));
      case Type.FixedSizeList -> {
        int size = ((FixedSizeList) field.type(new FixedSizeList())).listSize();
        yield children.getFirst().list(index * size, size);
      }
      default -> Table.Unread.VALUE;
    };
  }

  private static @Nullable Object lookUp(List<ArrowArray> parts, long index) {
    long rest = index;
    for (ArrowArray part : parts) {
      if (rest < part.length) {
        return part.cell(rest);
      }
      rest -= part.length;
    }
    throw new IndexOutOfBoundsException("no entry " + index + " in the dictionary");
  }

  /** Returns a run of this array's values as one cell. */
  private @Nullable Object list(long from, long count) {
    Objects.checkFromIndexSize(from, count, length);
    if (count == 0) {
      return List.of();
    }
    if (field.childrenLength() > 0) {
      // A batch of one, as models return it, is that one vector.
      return count == 1 ? cell(from) : Table.Unread.VALUE;
    }
    if (count > Limits.DIMENSION) {
      return Table.Unread.LONG_LIST;
    }
    if (dictionary != null
        || (type != Type.FloatingPoint && type != Type.Int && type != Type.Decimal)) {
      return scalars(from, count);
    }
    NumberList.Builder numbers = new NumberList.Builder((int) count);
    for (long i = from; i < from + count; i++) {
      if (type == Type.FloatingPoint && !isNull(i)) {
        numbers.add(real(i));
      } else {
        numbers.addCell(cell(i));
      }
    }
    return numbers.build();
  }

  /**
   * Views and dictionaries can repeat one long string, so the file's size does not bound a list.
   */
  private Object scalars(long from, long count) {
    List<@Nullable Object> items = new ArrayList<>();
    long size = 0;
    for (long i = from; i < from + count && size <= Limits.RECORD_LENGTH; i++) {
      Object item = cell(i);
      size += item instanceof String text ? text.length() : 0;
      if (item instanceof byte[] || item instanceof Table.Unread) {
        return Table.Unread.VALUE;
      }
      items.add(item);
    }
    return size <= Limits.RECORD_LENGTH ? items : Table.Unread.VALUE;
  }

  private boolean bit(int buffer, long index) {
    return (buffers.get(buffer).get(ValueLayout.JAVA_BYTE, index >> 3) >> (index & 7) & 1) != 0;
  }

  private long integer(int buffer, long index) {
    MemorySegment data = buffers.get(buffer);
    long value =
        switch (bits) {
          case Byte.SIZE -> data.get(ValueLayout.JAVA_BYTE, index);
          case Short.SIZE -> data.getAtIndex(SHORT, index);
          case Integer.SIZE -> data.getAtIndex(INT, index);
          case Long.SIZE -> data.getAtIndex(LONG, index);
          default -> throw new IllegalArgumentException("a number of " + bits + " bits");
        };
    return signed ? value : value & (-1L >>> (Long.SIZE - bits));
  }

  private double real(long index) {
    long pattern = integer(1, index);
    return switch (bits) {
      case Short.SIZE -> Float.float16ToFloat((short) pattern);
      case Float.SIZE -> Float.intBitsToFloat((int) pattern);
      default -> Double.longBitsToDouble(pattern);
    };
  }

  private Object decimal(long index) {
    int width = Objects.checkIndex(bits / Byte.SIZE, Long.SIZE);
    byte[] bigEndian = new byte[width];
    for (int i = 0; i < width; i++) {
      bigEndian[width - 1 - i] = buffers.get(1).get(ValueLayout.JAVA_BYTE, index * width + i);
    }
    return Table.decimal(new BigInteger(bigEndian), ((Decimal) field.type(new Decimal())).scale());
  }

  private byte[] bytes(long index) {
    if (type != Type.Utf8View && type != Type.BinaryView) {
      long from = integer(1, index);
      return copy(2, from, integer(1, index + 1) - from);
    }
    MemorySegment view = buffers.get(1).asSlice(index * VIEW_BYTES, VIEW_BYTES);
    int size = view.getAtIndex(INT, 0);
    return size <= VIEW_BYTES - Integer.BYTES
        ? copy(1, index * VIEW_BYTES + Integer.BYTES, size)
        : copy(2 + view.getAtIndex(INT, 2), view.getAtIndex(INT, 3), size);
  }

  private Object fixedBytes(long index) {
    int width = ((FixedSizeBinary) field.type(new FixedSizeBinary())).byteWidth();
    byte[] bytes = copy(1, index * width, width);
    boolean isUuid =
        IntStream.range(0, field.customMetadataLength())
            .anyMatch(i -> "arrow.uuid".equals(field.customMetadata(i).value()));
    return isUuid ? Table.uuid(bytes) : bytes;
  }

  private byte[] copy(int buffer, long from, long count) {
    return buffers.get(buffer).asSlice(from, count).toArray(ValueLayout.JAVA_BYTE);
  }
}
