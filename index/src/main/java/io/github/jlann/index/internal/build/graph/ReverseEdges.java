package io.github.jlann.index.internal.build.graph;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.selection.SortKeys;

/**
 * The shortest edges that lead to each node. They are gathered for one part of the nodes at a time,
 * by a pass over all lists, so that the heap holds a few dozen bytes for each row.
 *
 * <p>A node that few others have chosen would be hard to reach. So those few <em>owe</em> it their
 * edges, and as many of its own neighbours as it lacks owe it an edge back.
 */
final class ReverseEdges {
  private static final int PARTS = 16;
  private static final int MIN_PART = 1 << 13;
  private static final int NODES_PER_POLL = 1 << 12;

  private final EdgeLists lists;
  private final int capacity;
  private final int minInDegree;
  private final Workers workers;
  private final int partSize;
  private final ShortestEdges incoming;

  /** How many of the lists hold each node, up to {@link #minInDegree}. */
  private final byte[] inDegrees;

  private int first;
  private int end;

  /** Each node is owed {@code minInDegree} edges, and owes at most as many. */
  ReverseEdges(EdgeLists lists, int capacity, int minInDegree, Workers workers) {
    this.lists = lists;
    this.capacity = capacity;
    this.minInDegree = minInDegree;
    this.workers = workers;
    partSize =
        Math.clamp(Math.ceilDiv(lists.nodes(), PARTS), MIN_PART, Integer.MAX_VALUE / 2 / capacity);
    incoming = new ShortestEdges(partSize, capacity);
    inDegrees = new byte[lists.nodes()];
    long[] edges = new long[lists.capacity()];
    for (int node = 0; node < inDegrees.length; node++) {
      for (int i = read(node, edges) - 1; i >= 0; i--) {
        int target = SortKeys.id(edges[i]);
        inDegrees[target] = (byte) Math.min(minInDegree, inDegrees[target] + 1);
      }
    }
  }

  private int read(int node, long[] edges) {
    if (node % NODES_PER_POLL == 0) {
      workers.checkCancelled();
    }
    return lists.read(node, edges);
  }

  /** Makes the edges of some nodes available, and counts them. Nodes are asked for in order. */
  int cover(int firstNode, int wanted) {
    if (firstNode == end) {
      first = firstNode;
      end = first + Math.min(partSize, lists.nodes() - first);
      gather();
    }
    assert firstNode >= first && firstNode < end;
    return Math.min(wanted, end - firstNode);
  }

  /** An edge that is owed gets a negative length, and the least where it is needed most. */
  private void gather() {
    incoming.clear();
    long[] edges = new long[lists.capacity()];
    for (int node = 0; node < lists.nodes(); node++) {
      int count = read(node, edges);
      int lacking = minInDegree - inDegrees[node];
      for (int i = 0; i < count; i++) {
        int target = SortKeys.id(edges[i]) - first;
        if (Integer.compareUnsigned(target, end - first) < 0) {
          float length = i < lacking ? (float) (i - lacking) : SortKeys.value(edges[i]);
          incoming.offer(target, SortKeys.of(length, node));
        }
      }
    }
  }

  /** The most nodes that {@link Reader#merge} writes. */
  int maxMerged() {
    return lists.capacity() + capacity;
  }

  /** One thread's access to the covered nodes. */
  final class Reader {
    private final long[] edges = new long[maxMerged()];
    private int owed;

    /** Writes the nodes at the other ends of the edges from and to a node, and counts them. */
    int merge(int node, int[] others) {
      int count = incoming.read(node - first, edges, 0);
      owed = 0;
      for (int i = 0; i < count; i++) {
        others[i] = SortKeys.id(edges[i]);
        owed += owed < minInDegree && SortKeys.value(edges[i]) < 0 ? 1 : 0;
      }
      int outgoing = lists.read(node, edges);
      for (int i = 0; i < outgoing; i++) {
        int other = SortKeys.id(edges[i]);
        int at = 0;
        while (at < count && others[at] != other) {
          at++;
        }
        if (at == count) {
          others[count++] = other;
        }
        if (at >= owed && owed < minInDegree && inDegrees[other] < minInDegree) {
          others[at] = others[owed];
          others[owed++] = other;
        }
      }
      return count;
    }

    /** How many of those nodes, which come first, the last node owes an edge. */
    int owed() {
      return owed;
    }
  }
}
