package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Spreadsheets;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a cell of a {@link Table} as what its column was taken for. */
final class Cells {
  private static final Pattern NO_VALUES = Pattern.compile("\\s*+(\\[\\s*+]|\\{\\s*+})?\\s*+");
  private static final Pattern CODE = Pattern.compile("\\+.*|-?0\\d.*");
  private static final int MAX_LONG_DIGITS = 18;

  private Cells() {}

  static boolean isEmpty(@Nullable Object cell) {
    return cell == null || (cell instanceof Untyped untyped && untyped.text().isEmpty());
  }

  /** Tells of all that tools write where there is no vector: null, NaN, {@code []} and the like. */
  static boolean isMissing(@Nullable Object cell) {
    String text = text(cell);
    if (text != null) {
      return NO_VALUES.matcher(text).matches()
          || (Numbers.isMissing(text) && !text.toLowerCase(Locale.ROOT).contains("inf"));
    }
    return switch (cell) {
      case null -> true;
      case Double number -> number.isNaN();
      case NumberList numbers -> numbers.isBlank();
      case List<?> items -> items.isEmpty();
      default -> false;
    };
  }

  /** Returns the text of a string, an untyped cell or a BigInteger, or else null. */
  static @Nullable String text(@Nullable Object cell) {
    if (cell instanceof Untyped untyped) {
      return untyped.text();
    }
    return cell instanceof String || cell instanceof BigInteger ? cell.toString() : null;
  }

  static double number(@Nullable Object cell) throws BadCellException {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    String text = text(cell);
    if (text == null || text.isEmpty()) {
      throw new BadCellException(isEmpty(cell) ? "the value is missing" : "not a number");
    }
    boolean decimalComma = cell instanceof Untyped untyped && untyped.decimalComma();
    double value = Numbers.parse(text, decimalComma);
    if (Double.isNaN(value)) {
      throw new BadCellException(
          Messages.quote(text)
              + " is not a finite number"
              + (Numbers.resemblesNumber(text)
                  ? " with a decimal " + (decimalComma ? "comma" : "point") + " and no other marks"
                  : ""));
    }
    return value;
  }

  /** Reads a cell that is neither missing nor packed. */
  static double[] vector(@Nullable Object cell) throws BadCellException {
    if (cell instanceof NumberList numbers) {
      return numbers.vector();
    }
    if (cell instanceof List<?> items) {
      double[] values = new double[items.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = number(items.get(i));
      }
      return values;
    }
    if (cell instanceof Table.Unread unread) {
      throw new BadCellException(
          unread == Table.Unread.LONG_LIST ? Limits.listTooLong() : "not a flat list of numbers");
    }
    String text = text(cell);
    return text == null || Numbers.isNumber(text)
        ? new double[] {number(cell)}
        : VectorText.parse(text.strip());
  }

  static String id(@Nullable Object cell) throws BadCellException {
    return switch (cell) {
      case Untyped untyped when !untyped.text().isEmpty() -> Spreadsheets.restore(untyped.text());
      case String string -> string;
      case Long number -> number.toString();
      case BigInteger number -> number.toString();
      case Double number when Double.isFinite(number) ->
          BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
      case null, default ->
          throw new BadCellException(
              (isEmpty(cell) ? "the id is missing" : "not an id")
                  + "; name another column, or none, with --id-column");
    };
  }

  /** Returns a metadata value, or null for an empty cell or one of a type that metadata lacks. */
  static @Nullable Object metadata(@Nullable Object cell, boolean keepText) {
    return switch (cell) {
      case Untyped untyped when untyped.text().isEmpty() -> null;
      case Untyped untyped -> keepText ? Spreadsheets.restore(untyped.text()) : typed(untyped);
      case Double number -> Double.isFinite(number) ? number : null;
      case String text -> text;
      case Long whole -> whole;
      case BigInteger whole -> whole.toString();
      case Boolean flag -> flag;
      case NumberList numbers -> list(IntStream.range(0, numbers.size()).mapToObj(numbers::get));
      case List<?> items -> items.stream().allMatch(Cells::isScalar) ? list(items.stream()) : null;
      case null, default -> null;
    };
  }

  private static boolean isScalar(@Nullable Object cell) {
    return cell == null
        || cell instanceof String
        || cell instanceof Number
        || cell instanceof Boolean;
  }

  /** Leaves out null and NaN, as a row leaves out such a value. */
  private static List<Object> list(Stream<? extends @Nullable Object> items) {
    return items.<Object>flatMap(item -> Stream.ofNullable(metadata(item, true))).toList();
  }

  private static @Nullable Object typed(Untyped cell) {
    String text = cell.text();
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Boolean.valueOf(text);
    }
    // Postcodes, phone numbers and long keys would lose digits as numbers.
    if (CODE.matcher(text).matches()) {
      return text;
    }
    if (Numbers.isInteger(text)) {
      return text.length() <= MAX_LONG_DIGITS ? Long.valueOf(text) : text;
    }
    double value = Numbers.parse(text, cell.decimalComma());
    if (Double.isFinite(value)) {
      return value;
    }
    return Numbers.isMissing(text) ? null : Spreadsheets.restore(text);
  }
}
