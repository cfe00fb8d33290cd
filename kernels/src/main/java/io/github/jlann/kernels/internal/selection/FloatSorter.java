package io.github.jlann.kernels.internal.selection;

import java.util.Arrays;

/** Sorts short lists of floats by position. Reused by one thread, and allocates only to grow. */
public final class FloatSorter {
  /**
   * Up to this length a value's place is found by counting the smaller ones. That is quadratic, but
   * has no branch to mispredict.
   */
  private static final int MAX_COUNTED = SelectionKernels.BEST.longestCounted();

  private final int[] padded = new int[MAX_COUNTED + SelectionKernels.PADDING];
  private final int[] smaller = new int[padded.length];
  private final int[] ties = new int[MAX_COUNTED];

  /** Arrays.sort would allocate. */
  private final LongHeap heap = new LongHeap();

  /** Lists the positions of the first values, least first and equal ones in their order. */
  public void rank(float[] values, int length, int[] order) {
    if (length > MAX_COUNTED) {
      for (int i = 0; i < length; i++) {
        heap.push(SortKeys.of(values[i], i));
      }
      for (int rank = 0; rank < length; rank++) {
        order[rank] = SortKeys.id(heap.pop());
      }
      return;
    }
    for (int i = 0; i < length; i++) {
      padded[i] = SortKeys.ordered(values[i]);
      ties[i] = 0;
    }
    Arrays.fill(padded, length, length + SelectionKernels.PADDING, Integer.MAX_VALUE);
    SelectionKernels.BEST.countLess(padded, length, smaller);
    for (int i = 0; i < length; i++) {
      int place = smaller[i];
      order[place + ties[place]++] = i;
    }
  }
}
