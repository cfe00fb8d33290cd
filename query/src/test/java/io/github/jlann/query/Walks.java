package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.query.internal.search.Plan;
import java.lang.ref.Reference;
import java.util.Arrays;

/** Makes a search walk the graph, where the planner might prefer the cells. */
final class Walks {
  /** A walk takes its seeds from a few cells; one that gives way scans most of them. */
  private static final int MAX_SEED_CELLS = 8;

  private Walks() {}

  /** The ten nearest rows to each query. */
  static Neighbors[] walk(VectorIndex index, float[][] queries, double effort) {
    assertThat(index.info().layout()).isEqualTo(Layout.GRAPH);
    Plan plan = new Plan.Walk(effort, 10, new Plan.Nearby(1000));
    try {
      return Arrays.stream(queries)
          .map(query -> new Neighbors(index.data.nearest(query, 10, plan, RowSet.ALL)))
          .toArray(Neighbors[]::new);
    } finally {
      Reference.reachabilityFence(index);
    }
  }

  /** Few of these walks gave way to the cells. */
  static void assertWalked(Neighbors[] answers) {
    assertThat(Costs.mean(answers, Neighbors::cellsVisited)).isLessThan(MAX_SEED_CELLS);
  }
}
