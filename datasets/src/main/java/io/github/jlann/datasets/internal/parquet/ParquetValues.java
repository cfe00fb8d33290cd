package io.github.jlann.datasets.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import io.github.jlann.datasets.internal.table.NumberList;
import io.github.jlann.datasets.internal.table.Table;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the stored values of a batch as their logical type says. */
final class ParquetValues {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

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
    if (logical == null) {
      return floats != null || doubles != null || isInteger();
    }
    return logical instanceof LogicalType.Float16Type
        || logical instanceof LogicalType.DecimalType
        || logical instanceof LogicalType.IntType;
  }

  /** Adds a value to a list; only if {@link #isNumeric}. */
  void addTo(NumberList.Builder list, int index) {
    if (floats != null) {
      list.add(floats[index]);
    } else if (doubles != null) {
      list.add(doubles[index]);
    } else {
      list.addCell(scalar(index));
    }
  }

  /** Returns the cell of a {@link Table} for one value. */
  Object scalar(int index) {
    if (physical == PhysicalType.BOOLEAN) {
      return reader.getBooleans()[index];
    }
    return switch (logical) {
      case LogicalType.DateType unused -> LocalDate.ofEpochDay(integer(index)).toString();
      case LogicalType.TimestampType time ->
          Instant.EPOCH.plus(integer(index), ChronoUnit.valueOf(time.unit().name())).toString();
      case LogicalType.TimeType time ->
          Table.timeOfDay(integer(index), ChronoUnit.valueOf(time.unit().name()));
      case LogicalType.UuidType unused -> Table.uuid(bytes(index));
      case LogicalType.DecimalType decimal -> Table.decimal(unscaled(index), decimal.scale());
      case LogicalType.Float16Type unused ->
          (double)
              Float.float16ToFloat(ByteBuffer.wrap(bytes(index)).order(LITTLE_ENDIAN).getShort());
      case null, default -> plain(index);
    };
  }

  private Object plain(int index) {
    if (isInteger()) {
      return Table.integer(integer(index), !isUnsigned());
    }
    if (floats != null) {
      return (double) floats[index];
    }
    if (doubles != null) {
      return doubles[index];
    }
    return switch (physical) {
      case BYTE_ARRAY -> Table.textOrBytes(bytes(index));
      case FIXED_LEN_BYTE_ARRAY -> bytes(index);
      default -> int96Time(ByteBuffer.wrap(bytes(index)).order(LITTLE_ENDIAN));
    };
  }

  /** Spark, Hive and Impala write the nanoseconds of the day, and then the Julian day. */
  private static String int96Time(ByteBuffer bytes) {
    long days = (long) bytes.getInt(Long.BYTES) - JULIAN_DAY_OF_1970;
    return Instant.EPOCH.plus(days, ChronoUnit.DAYS).plusNanos(bytes.getLong(0)).toString();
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
    return isInteger() ? BigInteger.valueOf(integer(index)) : new BigInteger(bytes(index));
  }

  private byte[] bytes(int index) {
    int[] offsets = reader.getBinaryOffsets();
    return Arrays.copyOfRange(reader.getBinaryValues(), offsets[index], offsets[index + 1]);
  }
}
