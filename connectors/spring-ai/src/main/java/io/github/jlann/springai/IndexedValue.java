package io.github.jlann.springai;

import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;

/**
 * What stands for a value, in a document or a filter, when the store compares it.
 *
 * <p>A number is a long or a double, and a {@link Date} the string that Spring AI's filters make of
 * it, both under the value's own key. A type that compares only with itself has the field {@code
 * jlann:TYPE:KEY}, with 32 hex digits that sort as the type does.
 */
record IndexedValue(String field, Object value) {
  /** Empty for a type that has no order here. */
  @SuppressWarnings("JavaUtilDate") // Spring AI's filters take it.
  static Optional<IndexedValue> of(String key, Object value) {
    return Optional.ofNullable(
        switch (value) {
          case String _, Boolean _, Integer _, Long _, Float _, Double _ ->
              new IndexedValue(key, value);
          case BigInteger whole when whole.bitLength() < Long.SIZE ->
              new IndexedValue(key, whole.longValue());
          case Number number -> new IndexedValue(key, number.doubleValue());
          case Date date ->
              new IndexedValue(
                  key,
                  Instant.ofEpochMilli(date.getTime()).truncatedTo(ChronoUnit.SECONDS).toString());
          case Instant time -> pair("instant", key, time.getEpochSecond(), time.getNano());
          case LocalDate day -> pair("date", key, day.toEpochDay(), 0);
          case LocalDateTime time ->
              pair(
                  "datetime",
                  key,
                  time.toLocalDate().toEpochDay(),
                  time.toLocalTime().toNanoOfDay());
          case UUID uuid ->
              pair("uuid", key, uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
          default -> null;
        });
  }

  private static IndexedValue pair(String type, String key, long high, long low) {
    HexFormat hex = HexFormat.of();
    return new IndexedValue(
        Entries.RESERVED + type + ":" + key,
        hex.toHexDigits(high ^ Long.MIN_VALUE) + hex.toHexDigits(low ^ Long.MIN_VALUE));
  }
}
