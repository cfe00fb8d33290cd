package io.github.jlann.datasets.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads the stored values of a batch as their logical type says. */
final class ParquetValues {
  private final ColumnReader reader;
  private final PhysicalType physical;
  private final @Nullable LogicalType logical;
  private final float @Nullable [] floats;
  private final double @Nullable [] doubles;

  ParquetValues(ColumnReader reader) {
    this.reader = reader;
    physical = reader.getColumnSchema().type();
    logical = reader.getColumnSchema().logicalType();
    floats = physical == PhysicalType.FLOAT ? reader.getFloats() : null;
    doubles = physical == PhysicalType.DOUBLE ? reader.getDoubles() : null;
  }

  boolean isNumeric() {
    return switch (logical) {
      case LogicalType.Float16Type _, LogicalType.DecimalType _, LogicalType.IntType _ -> true;
      case null -> floats != null || doubles != null || isInteger();
      default -> false;
    };
  }

  /** Only if {@link #isNumeric}. */
  double number(int index) {
    if (floats != null) {
      return floats[index];
    }
    if (doubles != null) {
      return doubles[index];
    }
    return switch (logical) {
      case LogicalType.Float16Type _ ->
          Float.float16ToFloat(bytes(index).order(LITTLE_ENDIAN).getShort());
      case LogicalType.DecimalType decimal ->
          new BigDecimal(unscaled(index), decimal.scale()).doubleValue();
      case null, default ->
          isUnsigned() && integer(index) < 0
              ? (double) integer(index) + 0x1p64
              : (double) integer(index);
    };
  }

  /** Returns a String, Long, Double or Boolean, or an empty List for what is none of them. */
  Object scalar(int index) {
    if (physical == PhysicalType.BOOLEAN) {
      return reader.getBooleans()[index];
    }
    return switch (logical) {
      case LogicalType.DateType _ -> LocalDate.ofEpochDay(integer(index)).toString();
      case LogicalType.TimestampType time ->
          Instant.EPOCH.plus(integer(index), ChronoUnit.valueOf(time.unit().name())).toString();
      case LogicalType.UuidType _ ->
          new UUID(bytes(index).getLong(0), bytes(index).getLong(Long.BYTES)).toString();
      case LogicalType.DecimalType decimal when decimal.scale() == 0 -> whole(unscaled(index));
      case LogicalType.DecimalType _, LogicalType.Float16Type _ -> number(index);
      case null, default -> plain(index);
    };
  }

  private Object plain(int index) {
    if (isInteger()) {
      long value = integer(index);
      return isUnsigned() && value < 0 ? Long.toUnsignedString(value) : Long.valueOf(value);
    }
    if (isNumeric()) {
      return number(index);
    }
    try {
      // Older writers do not mark their strings as such.
      return physical == PhysicalType.BYTE_ARRAY
          ? UTF_8.newDecoder().decode(bytes(index)).toString()
          : List.of();
    } catch (CharacterCodingException _) {
      return List.of();
    }
  }

  private static Object whole(BigInteger value) {
    return value.bitLength() < Long.SIZE ? Long.valueOf(value.longValue()) : value.toString();
  }

  private boolean isInteger() {
    return physical == PhysicalType.INT32 || physical == PhysicalType.INT64;
  }

  private boolean isUnsigned() {
    return logical instanceof LogicalType.IntType integer && !integer.isSigned();
  }

  private long integer(int index) {
    if (physical == PhysicalType.INT64) {
      return reader.getLongs()[index];
    }
    int value = reader.getInts()[index];
    return isUnsigned() ? Integer.toUnsignedLong(value) : value;
  }

  private BigInteger unscaled(int index) {
    if (isInteger()) {
      return BigInteger.valueOf(integer(index));
    }
    int[] offsets = reader.getBinaryOffsets();
    return new BigInteger(
        reader.getBinaryValues(), offsets[index], offsets[index + 1] - offsets[index]);
  }

  private ByteBuffer bytes(int index) {
    int[] offsets = reader.getBinaryOffsets();
    return ByteBuffer.wrap(
            reader.getBinaryValues(), offsets[index], offsets[index + 1] - offsets[index])
        .slice();
  }
}
