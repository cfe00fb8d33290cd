package io.github.jlann.cli.internal.export;

import static java.time.temporal.ChronoUnit.NANOS;
import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.jsonType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;

import com.fasterxml.jackson.core.JsonParser;
import io.github.jlann.cli.internal.output.Json;
import io.github.jlann.datasets.internal.table.JsonRecord;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Objects;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;

/**
 * How the values of a metadata key are kept in Parquet. A column gets the first type that fits all
 * of its values. The names are written into exports, so they must not change.
 */
enum ValueType {
  STRING,
  BOOLEAN,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  /** Integers beside fractions, as JSON gives prices. The whole doubles stand for integers. */
  NUMBER,
  DATE,
  /** Preferred to nanoseconds, which Spark does not read. */
  TIME_MICROS,
  TIME_NANOS,
  JSON;

  private static final long EXACT_IN_DOUBLE = 1L << 53;
  private static final long MICROS_A_SECOND = 1_000_000;
  private static final long NANOS_A_SECOND = 1_000_000_000;

  boolean fits(Object value) {
    return switch (this) {
      case STRING -> value instanceof String;
      case BOOLEAN -> value instanceof Boolean;
      case INT -> value instanceof Integer;
      case LONG -> value instanceof Integer || value instanceof Long;
      case FLOAT -> value instanceof Float;
      case DOUBLE -> value instanceof Float || value instanceof Double;
      case NUMBER ->
          value instanceof Number number
              && (LONG.fits(number)
                  ? Math.abs(number.doubleValue()) < EXACT_IN_DOUBLE
                  : !isWhole(number.doubleValue()));
      case DATE -> value instanceof LocalDate date && (int) date.toEpochDay() == date.toEpochDay();
      case TIME_MICROS ->
          value instanceof Instant time
              && time.getNano() % 1000 == 0
              && Math.abs(time.getEpochSecond()) < Long.MAX_VALUE / MICROS_A_SECOND;
      case TIME_NANOS ->
          value instanceof Instant time
              && Math.abs(time.getEpochSecond()) < Long.MAX_VALUE / NANOS_A_SECOND;
      case JSON -> true;
    };
  }

  private static boolean isWhole(double value) {
    return value % 1 == 0;
  }

  PrimitiveType column(String name, Repetition repetition) {
    return (switch (this) {
          case STRING -> Types.primitive(PrimitiveTypeName.BINARY, repetition).as(stringType());
          case BOOLEAN -> Types.primitive(PrimitiveTypeName.BOOLEAN, repetition);
          case INT -> Types.primitive(PrimitiveTypeName.INT32, repetition);
          case LONG -> Types.primitive(PrimitiveTypeName.INT64, repetition);
          case FLOAT -> Types.primitive(PrimitiveTypeName.FLOAT, repetition);
          case DOUBLE, NUMBER -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition);
          case DATE -> Types.primitive(PrimitiveTypeName.INT32, repetition).as(dateType());
          case TIME_MICROS, TIME_NANOS ->
              Types.primitive(PrimitiveTypeName.INT64, repetition)
                  .as(timestampType(true, this == TIME_MICROS ? TimeUnit.MICROS : TimeUnit.NANOS));
          case JSON -> Types.primitive(PrimitiveTypeName.BINARY, repetition).as(jsonType());
        })
        .named(name);
  }

  /** Writes a value that {@link #fits}. */
  void write(Object value, RecordConsumer out) {
    switch (this) {
      case STRING -> out.addBinary(Binary.fromString((String) value));
      case BOOLEAN -> out.addBoolean((Boolean) value);
      case INT -> out.addInteger((Integer) value);
      case LONG -> out.addLong(((Number) value).longValue());
      case FLOAT -> out.addFloat((Float) value);
      case DOUBLE, NUMBER -> out.addDouble(toDouble((Number) value));
      case DATE -> out.addInteger((int) ((LocalDate) value).toEpochDay());
      case TIME_MICROS -> {
        Instant time = (Instant) value;
        out.addLong(time.getEpochSecond() * MICROS_A_SECOND + time.getNano() / 1000);
      }
      case TIME_NANOS -> out.addLong(NANOS.between(Instant.EPOCH, (Instant) value));
      case JSON -> out.addBinary(Binary.fromString(Json.of(value)));
    }
  }

  /** A float counts as the decimal that it prints as, as it does in a filter. */
  static double toDouble(Number number) {
    return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
  }

  /**
   * Undoes {@link #write}, from the String, Long, Double or Boolean that the file's reader gives.
   */
  Object read(Object cell) throws IOException {
    return switch (this) {
      case STRING, BOOLEAN, LONG, DOUBLE -> cell;
      case INT -> ((Number) cell).intValue();
      case FLOAT -> ((Number) cell).floatValue();
      case NUMBER -> isWhole((Double) cell) ? Long.valueOf(((Double) cell).longValue()) : cell;
      case DATE -> LocalDate.parse((String) cell);
      case TIME_MICROS, TIME_NANOS -> Instant.parse((String) cell);
      case JSON -> {
        try (JsonParser json = JsonRecord.PARSERS.createParser((String) cell)) {
          yield Objects.requireNonNull(Json.parse(json));
        }
      }
    };
  }
}
