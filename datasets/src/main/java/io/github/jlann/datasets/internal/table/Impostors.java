package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import java.util.List;
import java.util.function.Predicate;

/** Keeps row numbers, ids and class labels out of the columns that were taken for coordinates. */
final class Impostors {
  /** Fewer rows than this can be distinct integers by chance. */
  private static final int ROWS_TO_SUSPECT_IDS = 4;

  /** Fewer rows than this can rise, or all be whole, by chance. */
  private static final int ROWS_TO_SEE_A_PATTERN = 10;

  private final Input input;
  private final boolean hasHeader;
  private final List<Column> numeric;
  private final long real;
  private final long rising;

  Impostors(Input input, List<Column> numeric, boolean hasHeader) {
    this.input = input;
    this.hasHeader = hasHeader;
    this.numeric = numeric;
    real = count(Column::hasFractions);
    rising = count(Column::rises);
  }

  /** Drops what surely numbers the rows, and refuses to guess about what might. */
  List<Column> removeAll() throws BadInputException {
    List<Column> kept =
        numeric.stream().dropWhile(this::surelyCounts).toList().reversed().stream()
            .dropWhile(last -> last.count() >= ROWS_TO_SEE_A_PATTERN && surelyCounts(last))
            .toList()
            .reversed();
    if (kept.size() > 1 && !input.hints().refusesIds()) {
      for (Column column : kept) {
        boolean first = column.equals(kept.getFirst());
        check(column, first, first || column.equals(kept.getLast()), kept.size());
      }
    }
    return kept;
  }

  /** The same for the first column alone. */
  List<Column> removeFirst() throws BadInputException {
    if (surelyCounts(numeric.getFirst())) {
      return numeric.subList(1, numeric.size());
    }
    if (!input.hints().refusesIds()) {
      check(numeric.getFirst(), true, true, numeric.size());
    }
    return numeric;
  }

  /** A first column that is named as a coordinate raises doubt only if it plainly counts. */
  void checkNamedFirst() throws BadInputException {
    Column first = numeric.getFirst();
    if (first.count() >= ROWS_TO_SEE_A_PATTERN && surelyCounts(first)) {
      throw first.bad(
          input,
          "is named as a coordinate but numbers the rows; name it with --id-column, or the"
              + " coordinates with --vector-column FIRST..LAST");
    }
  }

  private boolean surelyCounts(Column column) {
    return real > 0 && column.count() >= 3 && column.isIntegers() && counts(column);
  }

  private static boolean counts(Column column) {
    return column.isCounter() && column.startsAtZeroOrOne();
  }

  private void check(Column column, boolean first, boolean atEdge, int columns)
      throws BadInputException {
    int rows = column.count();
    boolean couldCount =
        (column.isCounter() && rows >= ROWS_TO_SUSPECT_IDS)
            || (first && counts(column) && rows == 3)
            || (first && counts(column) && rows == 2 && column.isIntegers() && real > 0);
    // The index of a table that was filtered still rises, and one that was shuffled is distinct.
    boolean couldName =
        atEdge
            && ((rows >= ROWS_TO_SEE_A_PATTERN
                    && column.rises()
                    && !column.hasFractions()
                    && 2 * rising <= columns)
                || (column.isIntegers()
                    && column.isKey()
                    && (rows >= ROWS_TO_SEE_A_PATTERN
                        ? 2 * real >= columns
                        : first && rows >= ROWS_TO_SUSPECT_IDS && real == columns - 1)));
    if (couldCount || couldName || (first && column.hasStrayText())) {
      throw column.bad(
          input,
          "%scould be ids or a coordinate; say which with --id-column %s or --id-column none, or name the coordinates with --vector-column FIRST..LAST"
              .formatted(
                  column.hasStrayText() ? "mixes numbers and text, and " : "",
                  Messages.quote(column.name())));
    }
    if (atEdge
        && !hasHeader
        && rows >= ROWS_TO_SEE_A_PATTERN
        && columns > 2
        && real == columns - 1
        && column.isIntegers()
        && !column.isConstant()) {
      throw column.bad(
          input,
          "alone holds whole numbers, and could be a label or a coordinate; name the"
              + " coordinates with --vector-column FIRST..LAST");
    }
  }

  private long count(Predicate<Column> test) {
    return numeric.stream().filter(test).count();
  }
}
