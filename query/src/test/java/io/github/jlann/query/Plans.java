package io.github.jlann.query;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.List;

/** Runs and inspects the plans that the public API leaves to the planner. */
final class Plans {
  private Plans() {}

  static Neighbors run(VectorIndex index, float[] query, int k, Plan plan, RowFilter filter) {
    Request request = Request.nearest(k, new Goal.Given(plan));
    List<Leaf> leaves = List.of(index.data.leaf(filter.among(index.size()), 0));
    return index.whileOpen(
        () ->
            new Neighbors(
                Driver.search(request, new QueryVector(query), leaves), index.metric().geometry));
  }

  /** The plan for a search without a filter. */
  static Plan of(VectorIndex index, int k, Accuracy accuracy) {
    return index
        .data
        .leaf()
        .planner()
        .plan(new Planner.Task(accuracy.goal, k, index.size(), 0, false));
  }
}
