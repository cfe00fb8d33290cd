package io.github.jlann.eval.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Formatted cells, for the terminal and the page alike.
 *
 * @param textColumns how many of the first columns hold words; the rest hold numbers
 */
public record Table(int textColumns, List<String> header, List<List<String>> rows) {
  /** The table in aligned columns. */
  public List<String> lines() {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    int[] widths = new int[header.size()];
    for (List<String> row : all) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    return all.stream().map(row -> line(row, widths)).toList();
  }

  private String line(List<String> row, int[] widths) {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < widths.length; i++) {
      String padding = " ".repeat(widths[i] - row.get(i).length());
      cells.add(i < textColumns ? row.get(i) + padding : padding + row.get(i));
    }
    return String.join("  ", cells).stripTrailing();
  }
}
