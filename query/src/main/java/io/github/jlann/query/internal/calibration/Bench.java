package io.github.jlann.query.internal.calibration;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.RowSet;
import java.util.List;

/** Searches one whole segment for a calibration, in ways that need none. */
record Bench(Leaf leaf, Workers workers) {
  Segment segment() {
    return leaf.segment();
  }

  Bench among(RowSet rows) {
    return new Bench(leaf.with(rows), workers);
  }

  Hits[] search(Queries queries, int k, Goal goal) {
    return Driver.searchAll(Request.nearest(k, goal), queries, List.of(leaf), workers);
  }
}
