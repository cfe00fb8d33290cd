package io.github.jlann.eval.benchmarks;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.QueryAccess;
import java.io.IOException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Judges a graph's edges by counts, which no noise touches: the nodes that a plain best-first
 * search must visit for a recall among the nearest ten. It starts from the best rows of the nearest
 * cell, and computes exact Euclidean distances to all the neighbours of a node that it visits.
 *
 * <pre>GraphVisits SET...</pre>
 */
final class GraphVisits {
  private static final int K = 10, SEEDS = 12, MAX_VISITS = 1000;

  private record Met(int node, double distance) {}

  private final float[][] base;
  private final Segment.Sketched segment;
  private final Graph graph;

  private GraphVisits(float[][] base, Segment.Sketched segment) {
    this.base = base;
    this.segment = segment;
    graph = Objects.requireNonNull(segment.graph(), "the set is too small for a graph");
  }

  public static void main(String[] sets) throws IOException {
    for (String set : sets) {
      float[][] base = Inputs.base(set);
      float[][] queries = Inputs.queries(set);
      try (VectorIndex index = VectorIndex.builder().layout(Layout.GRAPH).build(base)) {
        GraphVisits visits =
            new GraphVisits(
                base,
                Objects.requireNonNull(QueryAccess.get().segment(index).segment().sketched()));
        Neighbors[] truth = index.searchAll(queries, K, Accuracy.exact());
        long[] found = new long[MAX_VISITS + 1];
        for (int i = 0; i < queries.length; i++) {
          visits.search(queries[i], truth[i].rows()[K - 1], found);
        }
        System.out.printf(
            Locale.ROOT,
            "%s: degree %d; visits for a recall of 0.95: %s, of 0.99: %s%n",
            set,
            visits.graph.degree(),
            visitsFor(0.95 * K * queries.length, found),
            visitsFor(0.99 * K * queries.length, found));
      }
    }
  }

  private static String visitsFor(double wanted, long[] found) {
    return IntStream.rangeClosed(0, MAX_VISITS)
        .filter(visits -> found[visits] >= wanted)
        .mapToObj(Integer::toString)
        .findFirst()
        .orElse("over " + MAX_VISITS);
  }

  /** Adds to {@code found[v]} how many true neighbours the search has met after v visits. */
  private void search(float[] query, int kthRow, long[] found) {
    double kth = distance(query, kthRow);
    PriorityQueue<Met> frontier = new PriorityQueue<>(Comparator.comparingDouble(Met::distance));
    BitSet known = new BitSet();
    List<Met> next = seeds(query);
    int hits = 0;
    for (int visits = 0; visits <= MAX_VISITS; visits++) {
      for (Met met : next) {
        if (!known.get(met.node())) {
          known.set(met.node());
          frontier.add(met);
          hits += met.distance() <= kth ? 1 : 0;
        }
      }
      found[visits] += Math.min(K, hits);
      Met best = hits < K ? frontier.poll() : null;
      next =
          best == null
              ? List.of()
              : meet(
                  query,
                  IntStream.range(0, graph.degree())
                      .map(edge -> graph.neighbour(best.node(), edge)));
    }
  }

  private List<Met> seeds(float[] query) {
    CellTable cells = segment.cells();
    Probe probe = Probe.of(segment.frame(), segment.transform().outputs());
    probe.place(query, null);
    probe.setSketch(new PointEmbedder(segment.transform(), segment.map()));
    int cell =
        IntStream.range(0, cells.count())
            .boxed()
            .min(Comparator.comparingDouble(other -> cells.centroidKey(probe, other)))
            .orElseThrow();
    int first = graph.firstNode(cell);
    return meet(query, IntStream.range(first, first + cells.shape(cell).primaries())).stream()
        .sorted(Comparator.comparingDouble(Met::distance))
        .limit(SEEDS)
        .toList();
  }

  private List<Met> meet(float[] query, IntStream nodes) {
    return nodes.mapToObj(node -> new Met(node, distance(query, graph.heads().row(node)))).toList();
  }

  private double distance(float[] query, int row) {
    double sum = 0;
    for (int i = 0; i < query.length; i++) {
      double difference = (double) query[i] - base[row][i];
      sum += difference * difference;
    }
    return sum;
  }
}
