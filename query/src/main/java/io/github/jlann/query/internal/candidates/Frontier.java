package io.github.jlann.query.internal.candidates;

import io.github.jlann.kernels.internal.selection.LongHeap;
import io.github.jlann.kernels.internal.selection.RowMarks;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.util.Arrays;

/** The nodes that a walk has yet to visit, by estimated key. A node enters once in each walk. */
final class Frontier {
  private final RowMarks met;
  private final LongHeap queue = new LongHeap();
  private int[] metNodes = new int[256];
  private int metCount;

  Frontier(int nodes) {
    met = new RowMarks(nodes);
  }

  /** How many nodes there is room for. */
  int capacity() {
    return metNodes.length;
  }

  void offer(int node, float estimate) {
    if (met.isMarked(node)) {
      return;
    }
    if (metCount == metNodes.length) {
      metNodes = Arrays.copyOf(metNodes, 2 * metCount);
    }
    met.mark(node);
    metNodes[metCount++] = node;
    queue.push(SortKeys.of(estimate, node));
  }

  /** Takes out up to {@code most} nodes whose estimates are within a limit, and counts them. */
  int poll(float limit, int[] nodes, int most) {
    int count = 0;
    while (count < most && queue.size() > 0 && SortKeys.value(queue.peek()) <= limit) {
      nodes[count++] = SortKeys.id(queue.pop());
    }
    return count;
  }

  /** Ends a walk. */
  void clear() {
    for (int i = 0; i < metCount; i++) {
      met.unmark(metNodes[i]);
    }
    metCount = 0;
    queue.clear();
  }
}
