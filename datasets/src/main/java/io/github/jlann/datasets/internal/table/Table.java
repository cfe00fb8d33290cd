package io.github.jlann.datasets.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Rows of cells, before anything is known about what the columns mean. */
public interface Table {
  /** A cell that is neither a vector nor metadata. */
  enum Unread {
    /** A list of lists, a map, or another type that has no counterpart here. */
    VALUE,
    /** A list of more values than a vector may have. */
    LONG_LIST
  }

  /**
   * One row. A cell is null, a String, Long, BigInteger, Double or Boolean, a {@link NumberList}, a
   * List of other such scalars, a {@code byte[]}, an {@link Untyped} text, or {@link Unread}. A
   * column without a name has its position from 1.
   *
   * @param line where the row begins, or 0
   */
  record Row(List<String> names, List<@Nullable Object> cells, long line) {}

  /** Returns the next row, or null after the last. */
  @Nullable Row next() throws IOException;

  /** Tells whether the names are the file's own, not positions. Known after the first row. */
  boolean hasHeader();

  /** Returns the share of the rows read, or NaN to go by the bytes read. */
  default double progress() {
    return Double.NaN;
  }

  /** Returns the cell for a binary value. Older writers do not mark their strings as such. */
  static Object textOrBytes(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException ignored) {
      return bytes;
    }
  }

  /** Returns the cell for a decimal. A whole one may be an id, and keeps all of its digits. */
  static Object decimal(BigInteger unscaled, int scale) {
    if (scale != 0) {
      return new BigDecimal(unscaled, scale).doubleValue();
    }
    return unscaled.bitLength() < Long.SIZE ? Long.valueOf(unscaled.longValue()) : unscaled;
  }

  /** Returns the cell for the 64 bits of an integer. */
  static Object integer(long bits, boolean signed) {
    return signed || bits >= 0 ? Long.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
  }

  /** Returns the cell for a time of day. It always has seconds, so that it sorts as text. */
  static String timeOfDay(long count, ChronoUnit unit) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(count, unit));
  }

  /** Returns the cell for the sixteen bytes of a UUID. */
  static String uuid(byte[] bytes) {
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return new UUID(halves.getLong(), halves.getLong()).toString();
  }
}
