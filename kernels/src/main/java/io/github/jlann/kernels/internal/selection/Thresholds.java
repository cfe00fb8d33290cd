package io.github.jlann.kernels.internal.selection;

/** Finds the value that a given number of estimates lie under. */
public final class Thresholds {
  private Thresholds() {}

  /**
   * A threshold under which lie between {@code fewest} and {@code most} of the finite values, or
   * more where they tie, or all if there are too few. It is found by bisection, because counting
   * takes no branches and is cheaper than keeping a heap.
   */
  public static float between(float[] values, int length, int fewest, int most) {
    long low = SortKeys.ordered(SelectionKernels.BEST.min(values, 0, length));
    long high = SortKeys.ordered(SelectionKernels.BEST.maxAtMost(values, length, Float.MAX_VALUE));
    for (int count = length;
        Integer.compareUnsigned(count - fewest, most - fewest) > 0 && low < high; ) {
      long middle = (low + high) >> 1;
      count = SelectionKernels.BEST.countAtMost(values, length, SortKeys.fromOrdered((int) middle));
      // Without a branch, which would be mispredicted every other time.
      long tooFew = ((long) count - fewest) >> 63;
      low += (middle + 1 - low) & tooFew;
      high += (middle - high) & ~tooFew;
    }
    return SortKeys.fromOrdered((int) high);
  }

  /** The k-th least of at least k finite values, from k = 1. */
  public static float kthLeast(float[] values, int length, int k) {
    return SelectionKernels.BEST.maxAtMost(values, length, between(values, length, k, k));
  }
}
