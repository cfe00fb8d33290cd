package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.Names;
import io.github.jlann.datasets.internal.io.NumberType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each column of a table is. Any column that is not named here is metadata.
 *
 * @param vector one column of vectors, or one column per coordinate; none in a table of texts
 * @param packing how the one column encodes its vectors, if it does
 * @param skipped columns that only number the rows
 * @param unread columns whose lists are no metadata
 * @param seen the columns that the first rows have
 * @param text metadata columns whose values stay text even if they look like numbers
 */
record Layout(
    List<String> vector,
    @Nullable PackedVectors packing,
    @Nullable String id,
    boolean idCountsRows,
    Set<String> skipped,
    Set<String> unread,
    Set<String> seen,
    Set<String> text) {
  static final Pattern METADATA_PREFIX = Pattern.compile("(?:metadatas?|payload)\\.");
  private static final Pattern POSITION = Pattern.compile("\\[\\d+]");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Chooses from the first rows, and tells the user what was taken for what. */
  static Layout detect(Input input, List<Table.Row> sample, boolean hasHeader)
      throws BadInputException {
    List<Column> columns = Column.of(sample);
    List<Column> vector =
        new VectorChooser(input, columns, hasHeader, askedId(input, columns)).choose();
    return around(vector, input, columns, hasHeader);
  }

  /** Tells whether a table is to be read for its text, without vectors. */
  static boolean isTextOnly(Input input, List<Table.Row> sample, boolean hasHeader)
      throws BadInputException {
    return input.hints().flags().contains(Hints.Flag.VECTORS_OPTIONAL)
        && ("none".equalsIgnoreCase(input.hints().vectorColumn())
            || (input.hints().vectorColumn() == null
                && !input.hints().skipsMissing()
                && lacksVectors(input, sample, hasHeader)));
  }

  static Layout withoutVectors(Input input, List<Table.Row> sample, boolean hasHeader)
      throws BadInputException {
    List<Column> columns = Column.of(sample);
    if (input.hints().wantsMetadataOnly() && holdsVectors(columns)) {
      throw input.bad("it holds vectors; remove them, or replace whole entries with 'jlann add'");
    }
    return around(List.of(), input, columns, hasHeader);
  }

  /** A short series, such as the quarters of a year, is more likely metadata. */
  private static boolean holdsVectors(List<Column> columns) {
    List<Column> free = VectorChooser.filter(columns, column -> !column.isDeclaredMetadata());
    return free.stream().anyMatch(column -> Names.isSurelyVector(column.name()))
        || Series.find(free).stream().anyMatch(series -> series.columns().size() > 12);
  }

  private static Layout around(
      List<Column> vector, Input input, List<Column> columns, boolean hasHeader)
      throws BadInputException {
    String asked = input.hints().idColumn();
    Column id = askedId(input, columns);
    PackedVectors packing = vector.size() == 1 ? packing(input, vector.getFirst()) : null;
    List<Column> others = new ArrayList<>(columns);
    others.removeAll(new HashSet<>(vector));
    if (asked == null) {
      id = IdChooser.choose(input, others, hasHeader);
    }
    others.remove(id);
    List<Column> skipped =
        others.stream()
            .filter(column -> hasHeader && Names.isRowNumber(column.name()) && column.isCounter())
            .toList();
    others.removeAll(skipped);
    List<Column> unread = ListColumns.unread(columns, others);
    others.removeAll(new HashSet<>(unread));
    List<Column> ignored = Stream.concat(skipped.stream(), unread.stream()).toList();
    note(input, vector, packing, id, others, ignored);
    boolean idCountsRows =
        asked == null
            && id != null
            && id.isIntegers()
            && (hasHeader
                ? Names.isRowNumber(id.name())
                : id.isCounter() && id.startsAtZeroOrOne());
    return new Layout(
        names(vector),
        packing,
        id == null ? null : id.name(),
        idCountsRows,
        Set.copyOf(names(skipped)),
        Set.copyOf(names(unread)),
        Set.copyOf(names(columns)),
        Set.copyOf(names(others.stream().filter(Column::holdsText).toList())));
  }

  /** Tells whether none of the rows has a vector. */
  static boolean lacksVectors(Input input, List<Table.Row> rows, boolean hasHeader)
      throws BadInputException {
    List<Column> columns = Column.of(rows);
    return new VectorChooser(input, columns, hasHeader, askedId(input, columns)).findsNone();
  }

  private static @Nullable Column askedId(Input input, List<Column> columns)
      throws BadInputException {
    String asked = input.hints().idColumn();
    return asked == null || input.hints().refusesIds()
        ? null
        : Column.find(input, columns, asked, "--id-column");
  }

  private static @Nullable PackedVectors packing(Input input, Column column)
      throws BadInputException {
    NumberType named = input.hints().numberType();
    try {
      return column.holdsPackedVectors() || (named != null && !column.isNumeric())
          ? PackedVectors.detect(column.withoutGaps().values(), named)
          : null;
    } catch (BadCellException e) {
      throw input.bad("column " + Messages.quote(column.name()) + ": " + e.getMessage());
    }
  }

  /**
   * Tells whether a field that the first rows lack is plainly the vector, and their choice was not.
   */
  boolean isOutdoneBy(String name, @Nullable Object cell) {
    return cell instanceof NumberList
        && !seen.contains(name)
        && Names.isSurelyVector(name)
        && !METADATA_PREFIX.matcher(name).lookingAt()
        && !Names.isVector(vector.getFirst());
  }

  /**
   * Tells whether a field that the first rows lack is a further coordinate, or a further vector.
   */
  boolean extendsVector(String name) {
    Pattern number = vector.size() == 1 ? POSITION : DIGITS;
    String stem = number.matcher(vector.getFirst()).replaceAll("");
    return !seen.contains(name) && number.matcher(name).replaceAll("").equals(stem);
  }

  private static void note(
      Input input,
      List<Column> vector,
      @Nullable PackedVectors packing,
      @Nullable Column id,
      List<Column> others,
      List<Column> ignored) {
    List<Column> metadata = others.stream().filter(column -> !column.isEmpty()).toList();
    input.note(
        (vector.isEmpty()
                ? "no vectors"
                : "vectors from "
                    + (vector.size() == 1 ? "column " : "the " + vector.size() + " columns ")
                    + VectorChooser.describe(vector))
            + (packing == null ? "" : ", as " + packing)
            + (id == null ? "; rows numbered from 0" : "; ids from " + Messages.quote(id.name()))
            + (metadata.isEmpty() ? "" : "; metadata from " + Column.quoted(metadata))
            + (ignored.isEmpty() ? "" : "; ignoring " + Column.quoted(ignored)));
  }

  private static List<String> names(List<Column> columns) {
    return columns.stream().map(Column::name).toList();
  }
}
