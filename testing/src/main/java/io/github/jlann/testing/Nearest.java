package io.github.jlann.testing;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** The true neighbours, by looking at every row. */
public final class Nearest {
  private record Row(int number, double distance) {}

  private static final Comparator<Row> FARTHEST_FIRST =
      Comparator.comparingDouble(Row::distance).thenComparingInt(Row::number).reversed();

  private Nearest() {}

  /** The k nearest of the rows that pass, or all if they are fewer. Nearest first, ties by row. */
  public static int[] rows(int count, int k, IntPredicate passes, IntToDoubleFunction distances) {
    PriorityQueue<Row> kept = new PriorityQueue<>(FARTHEST_FIRST);
    for (int row = 0; row < count; row++) {
      if (passes.test(row)) {
        double distance = distances.applyAsDouble(row);
        if (kept.size() < k) {
          kept.add(new Row(row, distance));
        } else if (distance < kept.element().distance()) {
          kept.remove();
          kept.add(new Row(row, distance));
        }
      }
    }
    int[] rows = new int[kept.size()];
    for (int rank = rows.length - 1; rank >= 0; rank--) {
      rows[rank] = kept.remove().number();
    }
    return rows;
  }
}
