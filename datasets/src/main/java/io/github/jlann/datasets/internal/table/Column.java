package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column as the first rows of a table show it. */
final class Column {
  private static final int MAX_KEY_LENGTH = 256;

  /** A date, a time of day or both, in ISO 8601 or as a spreadsheet shows it. */
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}[-/]\\d\\d?[-/]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?/\\d\\d?/\\d\\d)([T ]\\d\\d?:[-+:.,\\d APMUTCZ]++)?|\\d\\d:\\d\\d:[\\d.]++");

  private final String name;
  private final int sampleRows;
  private final List<Object> values = new ArrayList<>();
  private double @Nullable [] numbers;

  private Column(String name, int sampleRows) {
    this.name = name;
    this.sampleRows = sampleRows;
  }

  /** Returns the columns of the rows in order of first appearance. */
  static List<Column> of(List<Table.Row> sample) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Table.Row row : sample) {
      for (int i = 0; i < row.names().size(); i++) {
        Column column =
            columns.computeIfAbsent(row.names().get(i), name -> new Column(name, sample.size()));
        Object cell = row.cells().get(i);
        if (cell != null && !Cells.isEmpty(cell)) {
          column.values.add(cell);
        }
      }
    }
    return List.copyOf(columns.values());
  }

  /** Finds the column that a flag names: exactly, in another case, by last part, or by position. */
  static Column find(Input input, List<Column> columns, String asked, String flag)
      throws BadInputException {
    Column found = lookUp(columns, asked);
    if (found == null) {
      throw input.bad(
          "no column " + Messages.quote(asked) + "; " + flag + " takes one of " + quoted(columns));
    }
    return found;
  }

  static @Nullable Column lookUp(List<Column> columns, String asked) {
    List<Predicate<String>> tests =
        List.of(asked::equals, asked::equalsIgnoreCase, name -> name.endsWith("." + asked));
    for (Predicate<String> test : tests) {
      List<Column> found = columns.stream().filter(column -> test.test(column.name)).toList();
      if (found.size() == 1) {
        return found.getFirst();
      }
    }
    if (asked.matches("[1-9]\\d{0,8}") && Integer.parseInt(asked) <= columns.size()) {
      return columns.get(Integer.parseInt(asked) - 1);
    }
    return null;
  }

  static String quoted(List<Column> columns) {
    return Messages.quoted(columns.stream().map(Column::name).toList());
  }

  /** Refuses the file for what this column is or does. */
  BadInputException bad(Input input, String predicate) {
    return input.bad("column " + Messages.quote(name) + " " + predicate);
  }

  String name() {
    return name;
  }

  int count() {
    return values.size();
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  /** Tells whether the file itself files the column under metadata. */
  boolean isDeclaredMetadata() {
    return Layout.METADATA_PREFIX.matcher(name).lookingAt();
  }

  boolean holdsLists() {
    return values.stream()
        .anyMatch(
            cell ->
                cell instanceof NumberList
                    || cell instanceof List<?>
                    || cell instanceof byte[]
                    || cell instanceof Table.Unread);
  }

  boolean holdsBracketedVectors() {
    return mostly(cell -> cell instanceof NumberList || hasText(cell, VectorText::isBracketed));
  }

  boolean holdsBareVectors(int minLength) {
    return mostly(
        cell ->
            hasText(
                cell,
                text ->
                    !Numbers.resemblesNumber(text) && VectorText.countValues(text) >= minLength));
  }

  /** Tells of the forms that pass for vectors only in a column that is named like one. */
  boolean holdsEncodedVectors() {
    return mostly(
        cell ->
            hasText(cell, PackedVectors::isBase64OfFloats)
                || (cell instanceof List<?> items
                    && !items.isEmpty()
                    && hasText(items.getFirst(), Numbers::isNumber)));
  }

  boolean holdsQuotedNumbers() {
    return mostly(
        cell ->
            (cell instanceof List<?> items && !items.isEmpty() ? items.getFirst() : cell)
                    instanceof String text
                && Numbers.isNumber(text));
  }

  boolean holdsPackedVectors() {
    return withoutGaps().mostly(PackedVectors::isPacked);
  }

  /** Tells of base64 of at least this length, other than hex, which is far more often a hash. */
  boolean holdsBase64(int minLength) {
    return withoutGaps()
        .mostly(
            cell ->
                hasText(
                    cell,
                    text ->
                        text.length() >= minLength
                            && PackedVectors.isBase64(text)
                            && !PackedVectors.isHex(text)));
  }

  boolean holdsIntegerLists() {
    return withoutGaps().mostly(cell -> cell instanceof NumberList numbers && numbers.isIntegers());
  }

  boolean holdsSparseText() {
    return mostly(cell -> hasText(cell, VectorText::isSparse));
  }

  boolean holdsNestedText() {
    return mostly(cell -> hasText(cell, MetadataFields::isNested));
  }

  /** Returns the column without the cells that stand for no vector. */
  Column withoutGaps() {
    Column filled = new Column(name, sampleRows);
    values.stream().filter(cell -> !Cells.isMissing(cell)).forEach(filled.values::add);
    return filled;
  }

  List<Object> values() {
    return values;
  }

  boolean hasOneLength() {
    return values.stream()
            .mapToInt(
                cell ->
                    cell instanceof NumberList list
                        ? list.size()
                        : VectorText.countValues(Objects.requireNonNullElse(Cells.text(cell), "")))
            .distinct()
            .count()
        == 1;
  }

  /** Counts flawed numbers too, so that they are reported and their column is not left out. */
  boolean isNumeric() {
    return mostly(Column::isNumberOrGap);
  }

  boolean hasStrayText() {
    return !values.stream().allMatch(Column::isNumberOrGap);
  }

  private static boolean isNumberOrGap(Object cell) {
    return cell instanceof Long
        || cell instanceof Double
        || (cell instanceof Untyped untyped
            && (Numbers.resemblesNumber(untyped.text()) || Numbers.isMissing(untyped.text())));
  }

  boolean isUntyped() {
    return values.stream().allMatch(Untyped.class::isInstance);
  }

  boolean isIntegers() {
    return !isEmpty()
        && values.stream()
            .allMatch(cell -> cell instanceof Long || hasText(cell, Numbers::isInteger));
  }

  /** Tells whether the values are whole and rise by one a row, as row numbers do. */
  boolean isCounter() {
    double[] numbers = numbers();
    return numbers.length == sampleRows
        && numbers[0] == Math.rint(numbers[0])
        && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] == numbers[i - 1] + 1);
  }

  boolean startsAtZeroOrOne() {
    double[] numbers = numbers();
    return numbers.length > 0 && (numbers[0] == 0 || numbers[0] == 1);
  }

  boolean hasFractions() {
    return Arrays.stream(numbers()).anyMatch(value -> value != Math.rint(value));
  }

  boolean hasSignedFractions() {
    return hasFractions()
        && Arrays.stream(numbers()).anyMatch(value -> value < 0)
        && Arrays.stream(numbers()).anyMatch(value -> value > 0);
  }

  /** Returns the mean of the values' magnitudes. */
  double size() {
    return Arrays.stream(numbers()).map(Math::abs).average().orElse(0);
  }

  /** Tells whether each value is above the one before it. */
  boolean rises() {
    double[] numbers = numbers();
    return numbers.length == sampleRows
        && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
  }

  boolean isConstant() {
    return Arrays.stream(numbers()).distinct().count() == 1;
  }

  boolean holdsNoNumber() {
    return !isEmpty() && values.stream().noneMatch(Column::isNumberOrGap);
  }

  /** Tells of cells such as {@code 0.25])}. */
  boolean holdsEndsOfLists() {
    return mostly(cell -> hasText(cell, VectorText::isEndOfList));
  }

  /** Tells of text that holds at least this many numbers in a form that is not read unasked. */
  boolean holdsUnreadNumbers(int count) {
    return mostly(cell -> hasText(cell, text -> VectorText.hidesNumbers(text, count)));
  }

  /** Returns the values as numbers, or none if one of them is no number. */
  private double[] numbers() {
    if (numbers == null) {
      numbers = parseNumbers();
    }
    return numbers;
  }

  private double[] parseNumbers() {
    double[] numbers = new double[values.size()];
    try {
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = Cells.number(values.get(i));
      }
      return numbers;
    } catch (BadCellException ignored) {
      return new double[0];
    }
  }

  /** Tells whether every row has a short value of its own. Times differ only by chance. */
  boolean isKey() {
    return !holdsLists()
        && !mostly(cell -> hasText(cell, text -> TIME.matcher(text).matches()))
        && new HashSet<>(values).size() == sampleRows
        && values.stream()
            .noneMatch(
                cell ->
                    cell instanceof Boolean
                        || hasText(cell, text -> text.length() > MAX_KEY_LENGTH));
  }

  /** Tells whether some value is plain text, so that a title such as "1984" is text as well. */
  boolean holdsText() {
    return values.stream().anyMatch(cell -> Cells.metadata(cell, false) instanceof String);
  }

  private boolean mostly(Predicate<Object> test) {
    return !isEmpty() && 2 * values.stream().filter(test).count() >= values.size();
  }

  private static boolean hasText(@Nullable Object cell, Predicate<String> test) {
    String text = Cells.text(cell);
    return text != null && test.test(text);
  }
}
