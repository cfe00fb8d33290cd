package io.github.jlann.datasets.internal;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.RawRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads ground truth: one list of row numbers for each query. */
public final class NeighborLists {
  /** The flags of the readers apply to the vectors, so they cannot help with this file. */
  private static final Pattern FLAG_ADVICE = Pattern.compile("; [^;]*--[a-z].*");

  private NeighborLists() {}

  /**
   * Reads the lists exactly: no value passes through a float. Among several arrays, the one called
   * {@code neighbors} is taken.
   */
  public static int[][] read(Path path) throws IOException {
    List<int[]> lists = new ArrayList<>();
    try (CheckedRows rows = CheckedRows.open(path, Hints.NONE.with(Hints.Flag.NEIGHBORS))) {
      for (RawRow row = rows.next(); row != null; row = rows.next()) {
        lists.add(rows.toInts(row));
      }
    } catch (BadInputException e) {
      String message = Messages.cause(e);
      throw new BadInputException(FLAG_ADVICE.matcher(message).replaceFirst(""), e);
    }
    return lists.toArray(int[][]::new);
  }
}
