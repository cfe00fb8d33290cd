package io.github.jlann.query.internal.candidates;

import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.state.LeafQuery;

/**
 * A way of finding a query's candidates in a leaf. It has them re-ranked, and is for one thread.
 */
interface Way<P extends Plan> {
  /** Fills the query's best rows. Returns false, with none added, if the plan's fallback is due. */
  boolean search(LeafQuery query, P plan);
}
