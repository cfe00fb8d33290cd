package io.github.jlann.datasets.internal.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The cells of a record, trimmed, and the line on which it begins. */
record Line(List<String> cells, long number) {
  int width() {
    return cells.size();
  }

  /** Returns a cell, or the empty string past the last. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Returns the most frequent value; of equally frequent ones, the first. */
  static int mostCommon(IntStream values) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    values.forEachOrdered(value -> counts.merge(value, 1, Integer::sum));
    return counts.isEmpty()
        ? 0
        : Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
