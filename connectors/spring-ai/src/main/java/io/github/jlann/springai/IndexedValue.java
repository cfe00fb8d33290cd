package io.github.jlann.springai;

import io.github.jlann.connector.internal.ReservedKeys;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The form in which the store indexes and compares a value of a document or a filter.
 *
 * <p>A number becomes a long or a double, an enum its name, and a {@link Date} the string that
 * Spring AI's filters make of it. A type that the store lacks becomes 32 hex digits that sort as
 * the type does.
 */
record IndexedValue(IndexedType type, Object value) {
  /** Empty for a type that filters cannot compare. */
  @SuppressWarnings("JavaUtilDate") // Spring AI's filters take it.
  static Optional<IndexedValue> of(Object value) {
    return Optional.ofNullable(
        switch (value) {
          case String text -> new IndexedValue(IndexedType.STRING, text);
          case Boolean flag -> new IndexedValue(IndexedType.BOOLEAN, flag);
          case Number number when isStoredNumber(number) ->
              new IndexedValue(IndexedType.NUMBER, number);
          case BigInteger whole when whole.bitLength() < Long.SIZE ->
              new IndexedValue(IndexedType.NUMBER, whole.longValue());
          case Number number -> new IndexedValue(IndexedType.NUMBER, number.doubleValue());
          case Enum<?> constant -> new IndexedValue(IndexedType.STRING, constant.name());
          case Date date ->
              new IndexedValue(
                  IndexedType.STRING,
                  Instant.ofEpochMilli(date.getTime()).truncatedTo(ChronoUnit.SECONDS).toString());
          case Instant time -> pair(IndexedType.INSTANT, time.getEpochSecond(), time.getNano());
          case LocalDate day -> pair(IndexedType.DATE, day.toEpochDay(), 0);
          case LocalDateTime time ->
              pair(
                  IndexedType.DATETIME,
                  time.toLocalDate().toEpochDay(),
                  time.toLocalTime().toNanoOfDay());
          case UUID uuid ->
              pair(IndexedType.UUID, uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
          default -> null;
        });
  }

  /**
   * The elements of a list or set, without nulls and NaNs, which match nothing. Empty if filters
   * cannot compare one of them.
   */
  static Optional<List<IndexedValue>> ofElements(Collection<? extends @Nullable Object> elements) {
    List<IndexedValue> forms = new ArrayList<>();
    for (Object element : elements) {
      if (element != null && !isNaN(element)) {
        Optional<IndexedValue> form = of(element);
        if (form.isEmpty()) {
          return Optional.empty();
        }
        forms.add(form.get());
      }
    }
    return Optional.of(forms);
  }

  static boolean isNaN(@Nullable Object value) {
    return value instanceof Number number && Double.isNaN(number.doubleValue());
  }

  private static IndexedValue pair(IndexedType type, long high, long low) {
    return new IndexedValue(type, ReservedKeys.sortable(high, low));
  }

  /** Orders two values of one type as the store's filters do. Neither may be NaN. */
  int compareWith(IndexedValue other) {
    assert type == other.type : "only values of one type have an order";
    return switch (value) {
      case Boolean flag -> flag.compareTo((Boolean) other.value);
      case Number number -> compare(number, (Number) other.value);
      default ->
          Arrays.compare(
              ((String) value).codePoints().toArray(),
              ((String) other.value).codePoints().toArray());
    };
  }

  private static int compare(Number first, Number second) {
    double left = nearest(first);
    double right = nearest(second);
    return left != right || Double.isInfinite(left)
        ? Double.compare(left, right)
        : exact(first).compareTo(exact(second));
  }

  /** A float counts as the decimal that it prints as. */
  private static double nearest(Number number) {
    return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
  }

  private static BigDecimal exact(Number number) {
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(nearest(number));
  }

  /** Whether a store keeps this number as it is. */
  static boolean isStoredNumber(Object value) {
    return value instanceof Integer
        || value instanceof Long
        || value instanceof Float
        || value instanceof Double;
  }
}
