package io.github.jlann.index.internal.graph;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignLookup;
import java.lang.foreign.MemorySegment;

/**
 * A graph in which one visit reads one run of memory, after SymphonyQG (Gou, Gao, Xu and Long,
 * SIGMOD 2025). A node holds its row's sketch in bytes and, for each edge, the RaBitQ code of the
 * difference to the neighbour. So a visit gives the node's own key accurately, and estimates those
 * of all its neighbours.
 *
 * <p>Nodes are numbered by primary entry, cell by cell and group by group, so near rows lie close
 * together. A node is its {@link NodeHeads head}, padded to a cache line, then a {@link SignLookup}
 * block for each 16 edges, then an int for each edge: the neighbour. Spare edges lead to the node
 * itself. With u and v the rounded sketches at the ends of an edge and s the signs of v - u, its
 * factor is f = |v - u|^2 / |v - u|_1. Its constant is |v - u|^2 + 2 f u . s or, under the dot
 * product, the difference of the components along the mean.
 */
public final class Graph {
  /** An edge has a factor and a constant. */
  private static final int FLOAT_COLUMNS = 2;

  private static final int CACHE_LINE = 64;

  private final NodeHeads heads;
  private final int degree;
  private final int leadingEdges;
  private final int[] firstNodes;

  /** The nodes of these cells, of which {@code groups} gives the order. */
  public Graph(
      MemorySegment nodes, int degree, int leadingEdges, CellTable cells, CellTable groups) {
    int width = widthOf(cells);
    heads = new NodeHeads(nodes, width, nodeBytes(width, degree));
    this.degree = degree;
    this.leadingEdges = leadingEdges;
    firstNodes = firstNodes(cells, groups);
    assert degree > 0 && degree % BLOCK == 0 : degree;
    assert heads.count() == cells.primaryCount() : "each row has one node";
  }

  /** The length of a padded sketch. */
  public static int widthOf(CellTable cells) {
    return Math.ceilDiv(cells.centroidSketches().dimension(), Integer.SIZE) * Integer.SIZE;
  }

  /** The node of each cell's first primary entry. */
  public static int[] firstNodes(CellTable cells, CellTable groups) {
    int[] firstNodes = new int[cells.count()];
    int node = 0;
    for (CellShape group : groups.shapes()) {
      for (int cell : groups.primaries(group)) {
        firstNodes[cell] = node;
        node += cells.shape(cell).primaries();
      }
    }
    return firstNodes;
  }

  /** Where a node's edge codes start within it. */
  public static int codesOffset(int width) {
    return Math.ceilDiv(NodeHeads.bytes(width), CACHE_LINE) * CACHE_LINE;
  }

  /** The size of the codes of 16 edges. */
  public static int blockBytes(int width) {
    return SignLookup.blockBytes(width, FLOAT_COLUMNS);
  }

  /** Where a node's neighbours start within it. */
  public static int neighboursOffset(int width, int degree) {
    return codesOffset(width) + degree / BLOCK * blockBytes(width);
  }

  public static int nodeBytes(int width, int degree) {
    return neighboursOffset(width, degree) + degree * Integer.BYTES;
  }

  public NodeHeads heads() {
    return heads;
  }

  /** The edges of each node; a multiple of 16. */
  public int degree() {
    return degree;
  }

  /**
   * The first edges of each node, which make a good graph by themselves; a multiple of 16. In
   * format version 2 the edges lie by length, so it is the degree.
   */
  public int leadingEdges() {
    return leadingEdges;
  }

  /** Where the codes of a node's first edges end within it. */
  public int codesEnd(int edges) {
    return neighboursOffset(heads.width(), edges);
  }

  /** The node of a cell's first primary entry. Those of its others follow. */
  public int firstNode(int cell) {
    return firstNodes[cell];
  }

  /** Where the list of a node's neighbours starts. */
  public long neighboursAt(int node) {
    return heads.at(node + 1) - (long) degree * Integer.BYTES;
  }

  public int neighbour(int node, int edge) {
    return heads.memory().get(INT, neighboursAt(node) + (long) edge * Integer.BYTES);
  }

  /** A look-up for the codes on the edges. */
  public static SignLookup newLookup(int width) {
    return new SignLookup(width, FLOAT_COLUMNS);
  }

  /** Scores the code on each of a node's first edges. */
  public void estimateNeighbours(
      int node, int edges, SignLookup lookup, float[] estimates, int from) {
    long at = heads.at(node) + codesOffset(heads.width());
    SignCodeKernels.BEST.lookUpSigns(heads.memory(), at, edges / BLOCK, lookup, estimates, from);
  }

  public long sizeInBytes() {
    return heads.memory().byteSize() + (long) firstNodes.length * Integer.BYTES;
  }
}
