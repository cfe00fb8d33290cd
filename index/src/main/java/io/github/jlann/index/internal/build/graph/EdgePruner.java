package io.github.jlann.index.internal.build.graph;

import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.ResidualCodes;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.kernels.internal.selection.FloatSorter;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.util.BitSet;

/**
 * Picks a node's edges from its candidates: short ones first, but none that points the same way as
 * one already picked, as a walk would get there through that neighbour. This is the rule of HNSW
 * and Vamana. It is relaxed step by step until the degree is full, since spare edges cost as much
 * as real ones. For one thread.
 *
 * <p>The candidates are coded like the entries of a cell whose centroid is the node. One scan then
 * estimates how far a picked one is from all the others.
 */
final class EdgePruner {
  /** The factor by which each step relaxes the rule, on squared distances. */
  private static final float RELAXATION = 1.1f;

  /** Past this factor the rule is dropped. */
  private static final float MAX_RELAXATION = 50;

  private final NodeHeads heads;
  private final BitSet heldOut;
  private final Prefetcher prefetcher = new Prefetcher();
  private final FloatSorter sorter = new FloatSorter();
  private final ResidualCodes codes;
  private final float[] own;
  private final float[] other;

  /** The positions at which the candidates were given, nearest first. */
  private final int[] order;

  /** The candidates, nearest first, and their squared distances from the node. */
  private final int[] nodes;

  private final float[] lengths;

  /**
   * For each candidate, the squared distance to the nearest picked one that comes before it; NaN
   * once it is picked.
   */
  private final float[] gaps;

  private final float[] estimates;
  private final int[] picked;
  private int size;
  private int strictCount;

  EdgePruner(NodeHeads heads, BitSet heldOut, int maxCandidates) {
    this.heldOut = heldOut;
    this.heads = heads;
    own = new float[heads.width()];
    other = new float[heads.width()];
    int slots = CellTable.slots(maxCandidates);
    codes = new ResidualCodes(heads.width(), slots);
    order = new int[slots];
    nodes = new int[slots];
    lengths = new float[slots];
    gaps = new float[slots];
    estimates = new float[slots];
    picked = new int[slots];
  }

  /**
   * Writes the edges in the order in which they were picked, and counts them.
   *
   * @param candidates distinct other nodes, of which the first {@code kept} are picked in any case
   */
  int prune(int node, int[] candidates, int count, int kept, int degree, long[] edges) {
    read(node, candidates, count);
    size = 0;
    for (int i = 0; i < count; i++) {
      if (order[i] < kept) {
        pick(i, count);
      }
    }
    pickWithin(1, count, degree);
    strictCount = size;
    for (float allowed = RELAXATION; size < Math.min(degree, count); allowed *= RELAXATION) {
      pickWithin(allowed > MAX_RELAXATION ? Float.POSITIVE_INFINITY : allowed, count, degree);
    }
    for (int i = 0; i < size; i++) {
      edges[i] = SortKeys.of(lengths[picked[i]], nodes[picked[i]]);
    }
    return size;
  }

  /** How many of the last node's edges were picked before the rule was relaxed. */
  int strictCount() {
    return strictCount;
  }

  private void read(int node, int[] candidates, int count) {
    heads.readSketch(node, own);
    for (int first = 0; first < count; first += Prefetcher.BATCH) {
      int end = Math.min(count, first + Prefetcher.BATCH);
      for (int i = first; i < end; i++) {
        prefetcher.add(heads.at(candidates[i]));
      }
      prefetcher.fetch(heads.memory(), NodeHeads.bytes(heads.width()));
      for (int i = first; i < end; i++) {
        estimates[i] = heads.squaredDistance(own, candidates[i]);
      }
    }
    sorter.rank(estimates, count, order);
    for (int i = 0; i < count; i++) {
      nodes[i] = candidates[order[i]];
      heads.readSketch(nodes[i], other);
      lengths[i] = codes.set(i, other, own, estimates[order[i]]) ? estimates[order[i]] : 0;
      // A copy of the node leads nowhere new, so all but one of them come last.
      gaps[i] = lengths[i] == 0 && i > 0 ? -1 : Float.POSITIVE_INFINITY;
    }
  }

  /** Picks each candidate that no picked neighbour is nearer to than the node, by this factor. */
  private void pickWithin(float allowed, int count, int degree) {
    boolean any = allowed == Float.POSITIVE_INFINITY;
    for (int i = 0; i < count && size < degree; i++) {
      if (any ? !Float.isNaN(gaps[i]) : lengths[i] <= allowed * gaps[i]) {
        pick(i, count);
      }
    }
  }

  private void pick(int candidate, int count) {
    picked[size++] = candidate;
    gaps[candidate] = Float.NaN;
    // A held-out row stands for a query in the calibration, so the graph must work without it.
    if (lengths[candidate] > 0 && !heldOut.get(heads.row(nodes[candidate]))) {
      heads.readSketch(nodes[candidate], other);
      codes.estimateFrom(other, own, lengths[candidate], candidate + 1, count, estimates);
      for (int i = candidate + 1; i < count; i++) {
        gaps[i] = Math.min(gaps[i], estimates[i]);
      }
    }
  }
}
