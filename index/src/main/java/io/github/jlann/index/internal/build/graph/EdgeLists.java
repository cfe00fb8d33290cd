package io.github.jlann.index.internal.build.graph;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * For each node, up to {@code capacity} others, the most useful first. An edge is a {@link
 * SortKeys} of the squared distance and the other node.
 */
record EdgeLists(MemorySegment memory, int capacity) {
  /** Fills the end of a short list, and sorts last. */
  static final long NONE = Long.MAX_VALUE;

  private static final ValueLayout.OfLong EDGE = ValueLayout.JAVA_LONG_UNALIGNED;

  static int bytesPerNode(int capacity) {
    return capacity * Long.BYTES;
  }

  int nodes() {
    return (int) (memory.byteSize() / bytesPerNode(capacity));
  }

  /** Copies a node's edges to the start of an array, and counts them. */
  int read(int node, long[] edges) {
    MemorySegment.copy(memory, EDGE, (long) node * bytesPerNode(capacity), edges, 0, capacity);
    int count = capacity;
    while (count > 0 && edges[count - 1] == NONE) {
      count--;
    }
    return count;
  }

  /** Writes the first edges of an array, which must have room for a whole list. */
  void write(int node, long[] edges, int count) {
    Arrays.fill(edges, count, capacity, NONE);
    MemorySegment.copy(edges, 0, memory, EDGE, (long) node * bytesPerNode(capacity), capacity);
  }
}
