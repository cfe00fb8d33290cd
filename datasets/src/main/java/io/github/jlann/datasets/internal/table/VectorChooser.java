package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which column holds the vector, or which columns hold one coordinate each. */
final class VectorChooser {
  private static final Set<String> CLASSES = Set.of("class", "target", "category", "cluster");

  private final Input input;
  private final boolean hasHeader;
  private final List<Column> all;
  private final List<Column> free;

  /** The {@code id} is the column that the user named as such. */
  VectorChooser(Input input, List<Column> columns, boolean hasHeader, @Nullable Column id) {
    this.input = input;
    this.hasHeader = hasHeader;
    all = columns;
    free = filter(columns, column -> !column.equals(id) && !column.isDeclaredMetadata());
  }

  List<Column> choose() throws BadInputException {
    String asked = input.hints().vectorColumn();
    List<Column> chosen = asked != null ? asked(asked) : detect();
    if (chosen.isEmpty()) {
      throw noVectors();
    }
    return chosen;
  }

  /** Tells whether none of these rows has a vector, so that they cannot show where it is. */
  boolean findsNone() throws BadInputException {
    String asked = input.hints().vectorColumn();
    if (asked != null && Column.lookUp(all, asked) == null && !asked.contains("..")) {
      return input.hints().skipsMissing(); // or else the name is more likely mistyped
    }
    return (asked != null ? asked(asked) : detect())
        .stream().allMatch(column -> column.withoutGaps().isEmpty());
  }

  private List<Column> detect() throws BadInputException {
    List<Column> numeric = filter(free, column -> column.isNumeric() && !isNamedOtherwise(column));
    List<Series> found =
        hasHeader ? Series.find(filter(free, column -> !isNamedOtherwise(column))) : List.of();
    List<List<Column>> series = found.stream().map(Series::columns).toList();
    List<Column> cells =
        new VectorCells(input.hints(), all, free).find(numeric.size() < 2, !series.isEmpty());
    if (cells.size() == 1 && (Names.isVector(cells.getFirst().name()) || series.isEmpty())) {
      return cells;
    }
    if (!cells.isEmpty()) {
      throw ambiguous(Stream.concat(cells.stream().map(List::of), series.stream()).toList());
    }
    if (series.size() == 1 && 2 * series.getFirst().size() >= numeric.size()) {
      return coordinates(found.getFirst(), numeric);
    }
    if (!series.isEmpty()) {
      throw ambiguous(Stream.concat(series.stream(), Stream.of(numeric)).toList());
    }
    // Reading a column that is named like a vector and is none gives the most useful message.
    List<Column> broken =
        filter(
            free,
            column ->
                Names.isVector(column.name())
                    && !column.isNumeric()
                    && !Names.isLabel(column.name()));
    List<Column> sure =
        filter(
            broken,
            column -> Names.isSurelyVector(column.name()) && column.withoutGaps().isEmpty());
    if (broken.size() == 1 || (sure.size() == 1 && numeric.size() < 2)) {
      return broken.size() == 1 ? broken : sure;
    }
    return coordinates(numeric);
  }

  private List<Column> asked(String asked) throws BadInputException {
    int dots = asked.indexOf("..");
    if (dots < 0 || all.stream().anyMatch(column -> column.name().equals(asked))) {
      return List.of(Column.find(input, all, asked, "--vector-column"));
    }
    int first = all.indexOf(Column.find(input, all, asked.substring(0, dots), "--vector-column"));
    int last = all.indexOf(Column.find(input, all, asked.substring(dots + 2), "--vector-column"));
    if (last < first) {
      throw input.bad("--vector-column " + Messages.quote(asked) + " runs backwards");
    }
    return all.subList(first, last + 1);
  }

  private boolean isNamedOtherwise(Column column) {
    String name = column.name();
    return hasHeader
        && (Names.isId(name)
            || Names.isLabel(name)
            || CLASSES.contains(Names.leaf(name))
            || (Names.isRowNumber(name) && !column.hasFractions()));
  }

  private List<Column> coordinates(Series series, List<Column> numeric) throws BadInputException {
    Column cut = series.cutMember(all);
    if (cut != null) {
      throw cut.bad(
          input,
          "looks like the next member of its series with the name cut short; correct its name, or name the coordinates with --vector-column FIRST..LAST");
    }
    Column standIn = series.standIn(all, numeric);
    if (standIn != null) {
      throw standIn.bad(
          input,
          "sits where a member of the series %s is missing; correct its name, or name the coordinates with --vector-column FIRST..LAST"
              .formatted(describe(series.columns())));
    }
    Column twin = series.lookalike(all, numeric);
    if (twin != null) {
      throw twin.bad(
          input,
          "is no member of the series %s, but lies beside it and has values like it; name the coordinates with --vector-column FIRST..LAST"
              .formatted(describe(series.columns())));
    }
    List<Column> members = series.coordinates();
    if (!series.hasDefaultNames()) {
      new Impostors(input, members, true).checkNamedFirst();
      return members;
    }
    return members.size() > 2 && members.getFirst().holdsNoNumber()
        ? members.subList(1, members.size())
        : new Impostors(input, members, true).removeFirst();
  }

  private List<Column> coordinates(List<Column> numeric) throws BadInputException {
    boolean lone =
        numeric.size() == 1 && all.size() > 1 && !Series.isNumbered(numeric.getFirst().name());
    boolean plausible =
        !hasHeader
            || numeric.stream().allMatch(Column::isUntyped)
            || numeric.stream().skip(1).noneMatch(Column::isIntegers);
    if (numeric.isEmpty() || lone || !plausible) {
      return List.of();
    }
    checkNoUnreadVector(numeric);
    List<Column> chosen = new Impostors(input, numeric, hasHeader).removeAll();
    for (Column inside :
        all.subList(all.indexOf(chosen.getFirst()), all.indexOf(chosen.getLast()))) {
      if (inside.isEmpty() && chosen.getFirst().isUntyped() && free.contains(inside)) {
        throw inside.bad(
            input, "has no values but lies between coordinates; fill it in or remove it");
      }
      if (!hasHeader && !inside.isEmpty() && !inside.isNumeric() && free.contains(inside)) {
        throw input.bad(
            "column "
                + inside.name()
                + " holds text between columns of numbers; name the coordinates with --vector-column FIRST..LAST");
      }
    }
    return chosen;
  }

  /** Numbers beside a list that was not understood, or that was split, are not the vector. */
  private void checkNoUnreadVector(List<Column> numeric) throws BadInputException {
    Set<Column> numbers = Set.copyOf(numeric);
    for (Column column : filter(free, column -> !numbers.contains(column))) {
      String cause =
          column.holdsEndsOfLists()
              ? "holds the end of a list that was split at its own separators; put the list in quotes"
              : column.holdsUnreadNumbers(numeric.size())
                  ? "seems to hold the vectors, as sparse pairs, encoded bytes or a list of an"
                      + " unknown form; if it is base64, or if the numbers beside it are the vector, say so with --vector-column"
                  : null;
      if (cause != null) {
        throw column.bad(input, cause);
      }
    }
  }

  /** Names the flag only if there is a column that it could read. */
  private BadInputException noVectors() {
    List<Column> sparse = filter(all, Column::holdsSparseText);
    if (!sparse.isEmpty()) {
      return input.bad(
          "column "
              + Column.quoted(sparse)
              + " holds sparse vectors, which are not read; export them as dense lists");
    }
    boolean quoted = free.stream().anyMatch(Column::holdsQuotedNumbers);
    boolean readable =
        quoted
            || filter(all, Column::isNumeric).size() > 1
            || all.stream()
                .map(Column::withoutGaps)
                .anyMatch(
                    column ->
                        column.holdsBracketedVectors()
                            || column.holdsBareVectors(2)
                            || column.holdsBase64(VectorText.MIN_BASE64_LENGTH));
    return input.bad(
        "no column holds dense vectors"
            + (quoted ? ", as numbers in quotes are text" : "")
            + (readable
                ? "; name one, or FIRST..LAST, with --vector-column: "
                : all.isEmpty() ? "" : "; the first rows have only ")
            + Column.quoted(all));
  }

  private BadInputException ambiguous(List<List<Column>> choices) {
    return input.bad(
        "several columns could be the vector; name one with --vector-column: "
            + Messages.list(choices.stream().map(VectorChooser::describe).distinct().toList()));
  }

  /** Spells a choice as {@code --vector-column} takes it. */
  static String describe(List<Column> columns) {
    return Messages.quote(
        columns.getFirst().name() + (columns.size() == 1 ? "" : ".." + columns.getLast().name()));
  }

  static List<Column> filter(List<Column> columns, Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }
}
