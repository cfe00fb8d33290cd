package io.github.jlann.datasets.internal.table;

import io.github.jlann.datasets.internal.io.Names;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells the lists that label a row, such as tags and roles, from those that are no metadata. */
final class ListColumns {
  /** A list of this many fractions, or of always this many integers, is a further vector. */
  private static final int VECTOR_LENGTH = 32;

  /** A later element of a JSON array of arrays or objects, or a half of a Parquet map. */
  private static final Pattern FRAGMENT = Pattern.compile("\\[\\d+]|\\.key_value\\.");

  private static final Pattern POSITION = Pattern.compile("\\[\\d+]");

  private ListColumns() {}

  /** Returns those of the {@code others} whose lists or bytes are left out. */
  static List<Column> unread(List<Column> all, List<Column> others) {
    Set<String> lists = VectorCells.listNames(all);
    Set<String> nested =
        lists.stream()
            .filter(name -> POSITION.matcher(name).find())
            .map(name -> POSITION.matcher(name).replaceAll(""))
            .collect(Collectors.toSet());
    return others.stream()
        .filter(Column::holdsLists)
        .filter(
            column ->
                nested.contains(column.name())
                    || VectorCells.isSparsePart(column.name(), lists)
                    || holdsNoLabels(column.withoutGaps()))
        .toList();
  }

  private static boolean holdsNoLabels(Column column) {
    boolean mayBeVectors = !column.holdsIntegerLists() || column.hasOneLength();
    return column.values().stream()
        .anyMatch(
            cell ->
                isUnread(column.name(), cell)
                    || cell instanceof byte[]
                    || cell instanceof Table.Unread
                    || (mayBeVectors && isLong(column.name(), cell)));
  }

  /** Tells whether a list has as many numbers as a vector, and no name that says otherwise. */
  static boolean isLong(String name, @Nullable Object cell) {
    return cell instanceof NumberList list && list.size() >= VECTOR_LENGTH && !Names.isTags(name);
  }

  /** Judges one list alone, as a column that the first rows lack must be. */
  static boolean isUnread(String name, @Nullable Object cell) {
    boolean fractions = cell instanceof NumberList numbers && !numbers.isIntegers();
    return (cell instanceof NumberList || cell instanceof List<?>)
        && (FRAGMENT.matcher(name).find()
            || Names.isSurelyVector(name)
            || (fractions && Names.isVector(name)));
  }
}
