package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.state.AdmittedRows;

/**
 * The admitted rows of one segment. Row r is the document {@code base + r}.
 *
 * @param searchers lends the segment's buffers to threads
 */
public record Leaf(
    Segment segment, Planner planner, Pool<Searcher> searchers, AdmittedRows rows, int base) {
  public Leaf with(AdmittedRows other) {
    return new Leaf(segment, planner, searchers, other, base);
  }

  public int rowCount() {
    return segment.raw().count();
  }

  /** About how many rows are admitted. */
  public int admitted() {
    return rows.estimatedSize();
  }
}
