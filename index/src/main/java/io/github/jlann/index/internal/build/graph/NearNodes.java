package io.github.jlann.index.internal.build.graph;

import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.selection.RowMarks;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.Thresholds;

/**
 * Finds the candidates for a node's edges: its nearest others, by their codes in the cells around
 * it. It looks through many more cells than a query does, because the edges to near rows in far
 * cells are just those that a stuck walk needs. For one thread.
 */
final class NearNodes {
  /**
   * How far to look.
   *
   * @param candidates the most nodes that are found
   * @param codes no more cells are scanned once they have held so many entries
   * @param breadth among the cells and their groups; see {@link Router#pruningThreshold}
   */
  record Reach(int candidates, int codes, double breadth) {}

  private static final float ROUTING_MARGIN = 0.3f;

  /** Sizes the router's first batch. */
  private static final int CODES_PER_EXPECTED_CELL = 300;

  /**
   * A larger cell is mostly copies of one row. It is cut into slices, of which a node scans one.
   */
  private static final int MAX_SLICE = 2048;

  /** Keeps the routing of a node from growing with the set. */
  private static final int MAX_GROUPS = 24;

  private static final SelectionKernels KERNELS = SelectionKernels.BEST;

  private final Reach reach;
  private final int wanted;
  private final NodeHeads heads;
  private final NodeCodes codes;
  private final Probe probe;
  private final Router router;
  private final CodeFormat.Scanner scanner;
  private final RowMarks marks;
  private final float[] sketch;
  private final float[] scanned = new float[MAX_SLICE];
  private final int[] nodes;
  private final float[] estimates;
  private final int[] hits;
  private int count;
  private float limit;

  /** {@code groups} codes the padded centroids. */
  NearNodes(NodeHeads heads, NodeCodes codes, CellTable groups, Reach reach) {
    this.reach = reach;
    wanted = reach.candidates();
    nodes = new int[2 * wanted + MAX_SLICE];
    estimates = new float[nodes.length];
    hits = new int[nodes.length];
    this.heads = heads;
    this.codes = codes;
    sketch = new float[heads.width()];
    probe = Probe.forSketches(heads.width());
    router = new Router(groups, MAX_GROUPS);
    scanner = codes.format().newScanner(codes);
    marks = new RowMarks(heads.count());
  }

  private float distanceTo(int cell) {
    FloatRows centroids = codes.centroidSketches();
    return DistanceKernels.BEST.squaredDistance(sketch, centroids.memory(), centroids.at(cell));
  }

  /** Writes the nearest other nodes, and counts them. */
  int find(int node, int[] candidates) {
    heads.readSketch(node, sketch);
    probe.setPoint(sketch);
    scanner.start(probe);
    router.start(
        probe,
        this::distanceTo,
        ROUTING_MARGIN,
        reach.breadth(),
        reach.codes() / CODES_PER_EXPECTED_CELL);
    count = 0;
    limit = Float.MAX_VALUE;
    marks.mark(node);
    int own = heads.cell(node);
    float nearest = distanceTo(own);
    int compared = scan(node, own, nearest);
    for (int visited = 1; compared < reach.codes(); visited++) {
      int cell =
          router.next(
              count < wanted
                  ? Float.POSITIVE_INFINITY
                  : Router.pruningThreshold(
                      reach.breadth(), visited, nearest, Math.min(limit, nearest)));
      if (cell == Router.NONE) {
        break;
      }
      compared += cell == own ? 0 : scan(node, cell, router.centroidKey(cell));
    }
    keepNearest();
    marks.unmark(node);
    for (int i = 0; i < count; i++) {
      candidates[i] = nodes[i];
      marks.unmark(nodes[i]);
    }
    return count;
  }

  /** Notes the entries of a cell that are within the limit, and counts all of them. */
  private int scan(int node, int cell, float centroidKey) {
    CellShape shape = codes.shape(cell);
    int slices = Math.ceilDiv(shape.entries(), MAX_SLICE);
    int from = node % slices * MAX_SLICE;
    int size = Math.min(MAX_SLICE, shape.entries() - from);
    scanner.scan(cell, from, from + size, centroidKey, 0, scanned, 0);
    int found = KERNELS.findAtMost(scanned, 0, size, limit, hits);
    for (int i = 0; i < found; i++) {
      nodes[count] = codes.node(shape, from + hits[i]);
      estimates[count] = scanned[hits[i]];
      count += marks.markAndCount(nodes[count]);
    }
    if (count >= (limit == Float.MAX_VALUE ? 1 : 2) * wanted) {
      keepNearest();
    }
    return size;
  }

  private void keepNearest() {
    if (count <= wanted) {
      return;
    }
    limit = Thresholds.kthLeast(estimates, count, wanted);
    for (int i = 0; i < count; i++) {
      marks.unmark(nodes[i]);
    }
    // Copies of a row tie, and must not push out nearer rows.
    int ties = wanted - KERNELS.countAtMost(estimates, count, Math.nextDown(limit));
    int within = KERNELS.findAtMost(estimates, 0, count, limit, hits);
    count = 0;
    for (int i = 0; i < within; i++) {
      if (estimates[hits[i]] < limit || ties-- > 0) {
        nodes[count] = nodes[hits[i]];
        estimates[count] = estimates[hits[i]];
        marks.mark(nodes[count++]);
      }
    }
  }
}
