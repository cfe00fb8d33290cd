package io.github.jlann.datasets.internal;

import io.github.jlann.datasets.internal.io.Hints;
import io.github.jlann.datasets.internal.io.RawRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads ground truth: one list of row numbers for each query. */
public final class NeighborLists {
  private NeighborLists() {}

  /**
   * Reads the lists exactly: no value passes through a float. Among several arrays, the one called
   * {@code neighbors} is taken.
   */
  public static int[][] read(Path path) throws IOException {
    List<int[]> lists = new ArrayList<>();
    try (CheckedRows rows = CheckedRows.open(path, new Hints(null, null, null, _ -> {}, true))) {
      for (RawRow row = rows.next(); row != null; row = rows.next()) {
        lists.add(rows.toInts(row));
      }
    }
    return lists.toArray(int[][]::new);
  }
}
