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
 * Builds a segment's graph from its cells. Each step writes its records to a run, from front to
 * back, and reads only earlier runs, so the build streams and does not depend on the threads:
 *
 * <ol>
 *   <li>each row's sketch in bytes
 *   <li>the cells' entries, {@linkplain NodeCodes coded} from those sketches
 *   <li>each node's own choice of edges, from its {@linkplain NearNodes nearest others}
 *   <li>the node, whose edges are picked from those and from the nodes that have chosen it
 * </ol>
 */
public final class GraphBuilder {
  private static final int LOW_DEGREE = 16, HIGH_DEGREE = 32;

  /**
   * How far the nodes of the low and of the high degree look. On text embeddings, looking as far as
   * the second saves three quarters of the visits of queries that are unlike the rows, compared
   * with looking at 1,500 rows. More candidates or codes gain little.
   */
  private static final NearNodes.Reach NEAR = new NearNodes.Reach(64, 3000, 3),
      FAR = new NearNodes.Reach(128, 14_000, 20);

  /** The most edges that lead to a node, and are considered in reverse. */
  private static final int REVERSE = 48;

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
        + NodeCodes.bytesPerRow(width)
        + EdgeLists.bytesPerNode(HIGH_DEGREE);
  }

  /** {@code router} codes centroids for plain distances, whatever the segment's metric. */
  public Graph build(
      Supplier<SketchReader> sketches,
      Function<FloatRows, CellTable> router,
      Geometry geometry,
      Storage storage) {
    NodeHeads heads = writeHeads(sketches);
    NodeCodes codes = NodeCodes.write(cells, heads, scratch, workers);
    CellTable centroidCodes = router.apply(codes.centroidSketches());
    int degree = chooseDegree(heads, new NearNodes(heads, codes, centroidCodes, NEAR));
    NearNodes.Reach reach = degree == LOW_DEGREE ? NEAR : FAR;
    EdgeLists chosen =
        chooseEdges(
            heads,
            () -> new NearNodes(heads, codes, centroidCodes, reach),
            reach.candidates(),
            degree);
    return writeNodes(heads, chosen, degree, geometry, storage);
  }

  private EdgeLists chooseEdges(
      NodeHeads heads, Supplier<NearNodes> finders, int maxCandidates, int degree) {
    MemorySegment memory =
        new Windows(nodes, workers)
            .fill(
                scratch,
                EdgeLists.bytesPerNode(degree),
                (window, firstNode) -> {
                  NearNodes finder = finders.get();
                  int[] candidates = new int[maxCandidates];
                  EdgePruner pruner = new EdgePruner(heads, heldOut, candidates.length);
                  EdgeLists lists = new EdgeLists(window, degree);
                  long[] edges = new long[degree];
                  return (from, to) -> {
                    for (int i = from; i < to; i++) {
                      workers.checkCancelled();
                      int count = finder.find(firstNode + i, candidates);
                      lists.write(
                          i,
                          edges,
                          pruner.prune(firstNode + i, candidates, count, 0, degree, edges));
                    }
                  };
                });
    return new EdgeLists(memory, degree);
  }

  private NodeHeads writeHeads(Supplier<SketchReader> sketches) {
    int[] cellOfNode = new int[nodes];
    for (int cell = 0; cell < firstNodes.length; cell++) {
      Arrays.fill(
          cellOfNode, firstNodes[cell], firstNodes[cell] + cells.shape(cell).primaries(), cell);
    }
    int bytes = NodeHeads.bytes(width);
    MemorySegment memory =
        new Windows(nodes, workers)
            .fill(
                scratch,
                bytes,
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

  private int chooseDegree(NodeHeads heads, NearNodes finder) {
    int[] candidates = new int[NEAR.candidates()];
    EdgePruner pruner = new EdgePruner(heads, heldOut, candidates.length);
    long[] edges = new long[HIGH_DEGREE];
    int directions = 0;
    for (int i = 0; i < DEGREE_SAMPLE; i++) {
      workers.checkCancelled();
      int node = (int) ((long) i * nodes / DEGREE_SAMPLE);
      pruner.prune(node, candidates, finder.find(node, candidates), 0, HIGH_DEGREE, edges);
      directions += pruner.strictCount();
    }

    return directions <= MAX_DIRECTIONS_FOR_LOW_DEGREE * DEGREE_SAMPLE ? LOW_DEGREE : HIGH_DEGREE;
  }

  private Graph writeNodes(
      NodeHeads heads, EdgeLists lists, int degree, Geometry geometry, Storage storage) {
    ReverseEdges reverse = new ReverseEdges(lists, REVERSE, degree / 4, workers);
    int nodeBytes = Graph.nodeBytes(width, degree);
    MemorySegment memory =
        new Windows(nodes, workers)
            .fill(
                storage,
                nodeBytes,
                reverse::cover,
                (window, firstNode) -> {
                  ReverseEdges.Reader reader = reverse.new Reader();
                  int[] candidates = new int[reverse.maxMerged()];
                  long[] edges = new long[degree];
                  EdgePruner pruner = new EdgePruner(heads, heldOut, candidates.length);
                  NodeEncoder encoder = new NodeEncoder(heads, geometry, degree);
                  return (from, to) -> {
                    for (int i = from; i < to; i++) {
                      workers.checkCancelled();
                      int node = firstNode + i;
                      int count = reader.merge(node, candidates);
                      count = pruner.prune(node, candidates, count, reader.owed(), degree, edges);
                      encoder.write(node, edges, count, window, (long) i * nodeBytes);
                    }
                  };
                });
    return new Graph(memory, degree, LOW_DEGREE, cells, groups);
  }
}
