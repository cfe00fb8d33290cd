package io.github.jlann.index.internal.graph;

import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.code.SignLookup;

/** Computes the keys of nodes, and estimates those of their neighbours. For one thread. */
public final class NodeScanner {
  private final Graph graph;
  private final NodeHeads heads;
  private Probe probe = Probe.NONE;
  private final SignLookup lookup;
  private final float[] sketch;

  /** The relative variance that the transform gives a squared length; 0 for a rotation. */
  private final float lengthVariance;

  /** The sketch is the query's times this; see {@link Probe#stretchFor}. */
  private float stretch;

  private float squaredLength;

  public NodeScanner(Graph graph, TransformSpec transform) {
    this.graph = graph;
    heads = graph.heads();
    lookup = Graph.newLookup(heads.width());
    sketch = new float[heads.width()];
    lengthVariance = (float) Math.max(0, 2.0 / transform.outputs() + transform.extraVariance());
  }

  /**
   * Takes in a query.
   *
   * @param rowLength about how far the rows around the query lie from the origin
   */
  public void start(Probe query, float rowLength) {
    probe = query;
    float[] values = probe.sketch();
    System.arraycopy(values, 0, sketch, 0, values.length);
    if (values.length == sketch.length) {
      lookup.set(probe.sketchTables());
    } else {
      lookup.set(sketch);
    }
    lookup.weight = probe.constantWeight();
    lookup.scoreAs(probe.productWeight(), 0);
    stretch = probe.stretchFor(rowLength);
    for (int i = 0; stretch != 1 && i < values.length; i++) {
      sketch[i] *= stretch;
    }
    squaredLength = stretch * stretch * probe.sketchSquared();
  }

  /** The squared distance by which the query was rounded for {@link #estimateNeighbours}. */
  public float squaredRoundingError() {
    return lookup.squaredError();
  }

  /** A node's key, from its head. */
  public float key(int node) {
    float squares = squaredLength + heads.squaredLength(node);
    return probe.keyAt(
        heads.squaredDistance(sketch, node), stretch, squares, 0, heads.alongMean(node));
  }

  /**
   * The standard deviation of {@link #key}: the transform's error, and that of rounding to bytes.
   */
  public float deviation(int node, float key) {
    float step = heads.step(node);
    return probe.nodeDeviation(
        key, heads.squaredLength(node), lengthVariance, step * step / 12, heads.width());
  }

  /** Estimates the key at the end of each of a node's first edges, given the node's own. */
  public void estimateNeighbours(int node, float key, int edges, float[] estimates, int from) {
    lookup.shift = key;
    graph.estimateNeighbours(node, edges, lookup, estimates, from);
  }
}
