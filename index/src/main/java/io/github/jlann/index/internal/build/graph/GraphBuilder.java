package io.github.jlann.index.internal.build.graph;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Builds a segment's graph from its cells. Each step writes one record for each node to a run, from
 * front to back, and reads only earlier runs, so the build streams and does not depend on the
 * threads:
 *
 * <ol>
 *   <li>each row's sketch in bytes
 *   <li>its nearest others
 *   <li>the node, whose edges are picked from those and from the nodes that have it among theirs
 * </ol>
 */
public final class GraphBuilder {
  /** The nearest others that are found for each node. */
  private static final int NEAREST = 64;

  /** The most edges that lead to a node, and are considered in reverse. */
  private static final int REVERSE = 48;

  private static final int LOW_DEGREE = 16, HIGH_DEGREE = 32;

  /** Where fewer edges than this point different ways, on average, the low degree has room. */
  private static final double MAX_DIRECTIONS_FOR_LOW_DEGREE = 7.5;

  private static final int DEGREE_SAMPLE = 512;

  /** One thread's access to the rows' sketches. */
  @FunctionalInterface
  public interface SketchReader {
    /** Writes the start of {@code sketch}, and returns the point's component along the mean. */
    float read(int row, float[] sketch);
  }

  private final CellTable cells;
  private final CellTable groups;
  private final int[] firstNodes;
  private final int nodes;
  private final int width;
  private final BitSet heldOut;
  private final Storage scratch;
  private final Workers workers;

  public GraphBuilder(
      CellTable cells, CellTable groups, BitSet heldOut, Storage scratch, Workers workers) {
    this.heldOut = heldOut;
    this.cells = cells;
    this.groups = groups;
    this.scratch = scratch;
    this.workers = workers;
    firstNodes = Graph.firstNodes(cells, groups);
    nodes = cells.primaryCount();
    width = Graph.widthOf(cells);
  }

  /**
   * About the most room that a row's node and its temporary records take. Longer rows are mostly
   * sketched.
   */
  public static long peakBytesPerRow(int dimension) {
    int width = Math.ceilDiv(Math.min(dimension, 1024), Integer.SIZE) * Integer.SIZE;
    return (long) Graph.nodeBytes(width, HIGH_DEGREE)
        + NodeHeads.bytes(width)
        + EdgeLists.bytesPerNode(NEAREST);
  }

  /** {@code router} codes centroids for plain distances, whatever the segment's metric. */
  public Graph build(
      Supplier<SketchReader> sketches,
      Function<FloatRows, CellTable> router,
      Geometry geometry,
      Storage storage) {
    NodeHeads heads = writeHeads(sketches);
    EdgeLists nearest = findNearest(heads, router);
    int degree = chooseDegree(heads, nearest);
    return new Graph(writeNodes(heads, nearest, degree, geometry, storage), degree, cells, groups);
  }

  private NodeHeads writeHeads(Supplier<SketchReader> sketches) {
    int[] cellOfNode = new int[nodes];
    for (int cell = 0; cell < firstNodes.length; cell++) {
      Arrays.fill(
          cellOfNode, firstNodes[cell], firstNodes[cell] + cells.shape(cell).primaries(), cell);
    }
    int bytes = NodeHeads.bytes(width);
    MemorySegment memory =
        new NodeWindows(nodes, workers)
            .fill(
                scratch,
                bytes,
                1,
                (window, firstNode) -> {
                  NodeHeads heads = new NodeHeads(window, width, bytes);
                  SketchReader reader = sketches.get();
                  float[] sketch = new float[width];
                  byte[] rounded = new byte[width];
                  return (from, to) -> {
                    for (int i = from; i < to; i++) {
                      int cell = cellOfNode[firstNode + i];
                      int row = cells.id(cells.shape(cell), firstNode + i - firstNodes[cell]);
                      float alongMean = reader.read(row, sketch);
                      heads.write(i, row, cell, sketch, alongMean, rounded);
                    }
                  };
                });
    return new NodeHeads(memory, width, bytes);
  }

  private EdgeLists findNearest(NodeHeads heads, Function<FloatRows, CellTable> router) {
    FloatRows centroids = FloatRows.allocate(cells.count(), width, scratch);
    float[] padded = new float[width];
    for (int cell = 0; cell < cells.count(); cell++) {
      cells.centroidSketches().get(cell, padded);
      centroids.set(cell, padded, 0);
    }
    CellTable centroidCodes = router.apply(centroids);
    MemorySegment memory =
        new NodeWindows(nodes, workers)
            .fill(
                scratch,
                EdgeLists.bytesPerNode(NEAREST),
                NearNodes.BATCH,
                (window, firstNode) -> {
                  NearNodes finder =
                      new NearNodes(
                          heads, cells, firstNodes, centroids, centroidCodes, NEAREST, workers);
                  EdgeLists lists = new EdgeLists(window, NEAREST);
                  long[] edges = new long[NEAREST];
                  return (from, to) -> {
                    ShortestEdges found = finder.find(firstNode + from, to - from);
                    for (int i = from; i < to; i++) {
                      lists.write(i, edges, found.read(i - from, edges, 0));
                    }
                  };
                });
    return new EdgeLists(memory, NEAREST);
  }

  private int chooseDegree(NodeHeads heads, EdgeLists nearest) {
    EdgePruner pruner = new EdgePruner(heads, heldOut, NEAREST);
    long[] edges = new long[NEAREST];
    int directions = 0;
    for (int i = 0; i < DEGREE_SAMPLE; i++) {
      workers.checkCancelled();
      int node = (int) ((long) i * nodes / DEGREE_SAMPLE);
      pruner.prune(node, edges, nearest.read(node, edges), NEAREST);
      directions += pruner.strictCount();
    }

    return directions <= MAX_DIRECTIONS_FOR_LOW_DEGREE * DEGREE_SAMPLE ? LOW_DEGREE : HIGH_DEGREE;
  }

  private MemorySegment writeNodes(
      NodeHeads heads, EdgeLists nearest, int degree, Geometry geometry, Storage storage) {
    ReverseEdges reverse = new ReverseEdges(nearest, REVERSE, workers);
    int nodeBytes = Graph.nodeBytes(width, degree);
    return new NodeWindows(nodes, workers)
        .fill(
            storage,
            nodeBytes,
            1,
            reverse::cover,
            (window, firstNode) -> {
              long[] edges = new long[reverse.maxMerged()];
              EdgePruner pruner = new EdgePruner(heads, heldOut, edges.length);
              NodeEncoder encoder = new NodeEncoder(heads, geometry, degree);
              return (from, to) -> {
                for (int i = from; i < to; i++) {
                  workers.checkCancelled();
                  int node = firstNode + i;
                  int count = pruner.prune(node, edges, reverse.merged(node, edges), degree);
                  encoder.write(node, edges, count, window, (long) i * nodeBytes);
                }
              };
            });
  }
}
