package io.github.jlann.datasets.internal.truth;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Keeps the k nearest of rows that are offered in ascending order; the earlier row wins a tie. */
final class NearestRows {
  private record Hit(int row, double distance) {}

  private static final Comparator<Hit> NEAREST_FIRST =
      Comparator.comparingDouble(Hit::distance).thenComparingInt(Hit::row);

  private final PriorityQueue<Hit> farthestFirst = new PriorityQueue<>(NEAREST_FIRST.reversed());
  private final int k;
  private double bound = Double.POSITIVE_INFINITY;

  NearestRows(int k) {
    this.k = k;
  }

  void offer(int row, double distance) {
    if (distance < bound || farthestFirst.size() < k) {
      farthestFirst.add(new Hit(row, distance));
      if (farthestFirst.size() > k) {
        farthestFirst.remove();
      }
      bound = farthestFirst.element().distance();
    }
  }

  /** No farther row can enter. */
  double limit() {
    return farthestFirst.size() < k ? Double.POSITIVE_INFINITY : bound;
  }

  int[] rows() {
    return farthestFirst.stream().sorted(NEAREST_FIRST).mapToInt(Hit::row).toArray();
  }
}
