package io.github.jlann.index.internal.build.graph;

import java.util.Arrays;

/** Keeps the shortest edges that are offered to each of some nodes, in a sorted list for each. */
final class ShortestEdges {
  private final int capacity;
  private final long[] edges;
  private final byte[] counts;

  ShortestEdges(int nodes, int capacity) {
    assert capacity <= Byte.MAX_VALUE : capacity;
    this.capacity = capacity;
    edges = new long[nodes * capacity];
    counts = new byte[nodes];
  }

  void clear() {
    Arrays.fill(counts, (byte) 0);
  }

  void offer(int node, long edge) {
    int first = node * capacity;
    int at = first + counts[node];
    if (counts[node] < capacity) {
      counts[node]++;
    } else if (edge >= edges[--at]) {
      return;
    }
    for (; at > first && edges[at - 1] > edge; at--) {
      edges[at] = edges[at - 1];
    }
    edges[at] = edge;
  }

  /** Copies a node's edges into an array, and counts them. */
  int read(int node, long[] out, int outAt) {
    System.arraycopy(edges, node * capacity, out, outAt, counts[node]);
    return counts[node];
  }
}
