package io.github.jlann.index.internal.build.graph;

import io.github.jlann.embed.internal.product.BlockedProduct;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.util.Arrays;

/**
 * Finds each node's nearest others, approximately, by matrix products within the cells, much as
 * PiPNN does. Every node of a batch picks the cells nearest to it. Then each cell's nodes are
 * multiplied, as one matrix, with all the nodes that picked it.
 */
final class NearNodes {
  /** Consecutive nodes pick much the same cells, so a larger batch makes for larger products. */
  static final int BATCH = 8192;

  /** A node stops picking cells once they hold this many nodes. */
  private static final int MAX_COMPARED = 1500;

  /** How far to look among the cells and their groups; see {@link Router#pruningThreshold}. */
  private static final double CELL_BREADTH = 1, GROUP_BREADTH = 1.5;

  private static final float ROUTING_MARGIN = 0.5f;
  private static final int MAX_CELLS = 32;

  /**
   * A larger cell is mostly copies of one row. It is cut into slices, of which a node picks one.
   */
  private static final int MAX_SLICE = 1024;

  private static final int PRODUCT_ROWS = 48;

  private final NodeHeads heads;
  private final CellTable cells;
  private final int[] firstNodes;
  private final FloatRows centroids;
  private final Workers workers;
  private final Probe probe;
  private final Router router;
  private final ShortestEdges nearest;
  private final float[] sketch;
  private final long[] picks = new long[BATCH * MAX_CELLS];
  private final Matrix left;
  private final BlockedProduct right;
  private final Matrix products = Matrix.allocate(PRODUCT_ROWS, MAX_SLICE);
  private final float[] leftSquares = new float[PRODUCT_ROWS];
  private final float[] rightSquares = new float[MAX_SLICE];
  private final int[] hits = new int[MAX_SLICE];

  /** The centroids are padded like the heads' sketches, and {@code groups} codes them. */
  NearNodes(
      NodeHeads heads,
      CellTable cells,
      int[] firstNodes,
      FloatRows centroids,
      CellTable groups,
      int capacity,
      Workers workers) {
    this.heads = heads;
    this.cells = cells;
    this.firstNodes = firstNodes;
    this.centroids = centroids;
    this.workers = workers;
    sketch = new float[heads.width()];
    left = Matrix.allocate(PRODUCT_ROWS, heads.width());
    right = BlockedProduct.reusable(MAX_SLICE, heads.width());
    probe = Probe.forSketches(heads.width());
    router =
        new Router(
            groups,
            probe,
            cell ->
                DistanceKernels.BEST.squaredDistance(
                    sketch, centroids.memory(), centroids.at(cell)));
    nearest = new ShortestEdges(BATCH, capacity);
  }

  /** Finds the nearest others of at most {@link #BATCH} nodes, which are counted from the first. */
  ShortestEdges find(int firstNode, int count) {
    nearest.clear();
    int picked = 0;
    for (int i = 0; i < count; i++) {
      picked = pickCells(firstNode + i, i, picked);
    }
    Arrays.sort(picks, 0, picked);
    for (int from = 0, to = 0; from < picked; from = to) {
      while (to < picked && sliceOf(picks[to]) == sliceOf(picks[from])) {
        to++;
      }
      compare(firstNode, from, to);
    }
    return nearest;
  }

  /**
   * Adds a node's picks. A pick sorts by the first node of its slice, but a node's own cell comes
   * before all others: it fills the list with near nodes, so that few later ones have to enter.
   */
  private int pickCells(int node, int position, int picked) {
    workers.checkCancelled();
    heads.readSketch(node, sketch);
    probe.setPoint(sketch);
    router.start(ROUTING_MARGIN, GROUP_BREADTH, MAX_CELLS / 2);
    int own = heads.cell(node);
    picks[picked++] =
        pick(firstNodes[own] + (node - firstNodes[own]) / MAX_SLICE * MAX_SLICE, position)
            | Long.MIN_VALUE;
    int compared = Math.min(MAX_SLICE, cells.shape(own).primaries());
    int cell = router.next(Float.POSITIVE_INFINITY);
    float nearestCell = router.priority();
    for (int visited = 1;
        cell != Router.NONE && compared < MAX_COMPARED && visited < MAX_CELLS;
        visited++) {
      if (cell != own) {
        int size = cells.shape(cell).primaries();
        picks[picked++] =
            pick(firstNodes[cell] + node % Math.ceilDiv(size, MAX_SLICE) * MAX_SLICE, position);
        compared += Math.min(MAX_SLICE, size);
      }
      cell =
          router.next(
              compared < MAX_COMPARED / 8
                  ? Float.POSITIVE_INFINITY
                  : Router.pruningThreshold(CELL_BREADTH, visited, nearestCell, nearestCell));
    }
    return picked;
  }

  private static long pick(int slice, int position) {
    return (long) slice << Integer.SIZE | position;
  }

  private static int sliceOf(long pick) {
    return (int) (pick >> Integer.SIZE) & Integer.MAX_VALUE;
  }

  /** Both sides are taken from the cell's centroid, so that tiny distances do not cancel out. */
  private void compare(int firstNode, int from, int to) {
    int slice = sliceOf(picks[from]);
    int cell = heads.cell(slice);
    int size = Math.min(MAX_SLICE, firstNodes[cell] + cells.shape(cell).primaries() - slice);
    for (int i = 0; i < size; i++) {
      rightSquares[i] = readResidual(slice + i, cell);
      right.setRow(i, sketch);
    }
    for (int first = from; first < to; first += PRODUCT_ROWS) {
      workers.checkCancelled();
      int rows = Math.min(PRODUCT_ROWS, to - first);
      for (int row = 0; row < rows; row++) {
        leftSquares[row] = readResidual(firstNode + (int) picks[first + row], cell);
        left.setRow(row, sketch);
      }
      // A whole tile with stale rows in it is faster than the last rows one by one.
      int tiled = Math.ceilDiv(rows, ProductKernels.TILE_ROWS) * ProductKernels.TILE_ROWS;
      products.clear(tiled, size);
      right.multiplyAdd(left, tiled, size, products);
      for (int row = 0; row < rows; row++) {
        offer(firstNode, (int) picks[first + row], row, slice, size);
      }
    }
  }

  private float readResidual(int node, int cell) {
    heads.readSketch(node, sketch);
    return DistanceKernels.BEST.subtract(sketch, centroids.memory(), centroids.at(cell), sketch);
  }

  private void offer(int firstNode, int position, int row, int slice, int size) {
    float[] values = products.values();
    int at = products.at(row);
    ProductKernels.BEST.addScaled(rightSquares, 0, -2, values, at, values, at, size);
    int count =
        SelectionKernels.BEST.findAtMost(
            values, at, size, nearest.limit(position) - leftSquares[row], hits);
    for (int i = 0; i < count; i++) {
      if (slice + hits[i] != firstNode + position) {
        nearest.offer(
            position,
            SortKeys.of(Math.max(0, values[at + hits[i]] + leftSquares[row]), slice + hits[i]));
      }
    }
  }
}
