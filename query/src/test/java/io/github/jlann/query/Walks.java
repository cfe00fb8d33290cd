package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.internal.plan.Plan;
import java.util.Arrays;

/** Makes a search walk the graph, where the planner might prefer the cells. */
final class Walks {
  /** A walk takes its seeds from a few cells; one that gives way scans most of them. */
  private static final int MAX_SEED_CELLS = 8;

  private Walks() {}

  /** The ten nearest rows to each query. */
  static Neighbors[] walk(VectorIndex index, float[][] queries, double effort) {
    assertThat(index.info().layout()).isEqualTo(Layout.GRAPH);
    Plan plan = new Plan.Walk(effort, 10, new Plan.Cells(1000));
    return Arrays.stream(queries)
        .map(query -> Plans.run(index, query, 10, plan, RowFilter.all()))
        .toArray(Neighbors[]::new);
  }

  /** Few of these walks gave way to the cells. */
  static void assertWalked(Neighbors[] answers) {
    assertThat(Costs.mean(answers, Neighbors::cellsVisited)).isLessThan(MAX_SEED_CELLS);
  }
}
