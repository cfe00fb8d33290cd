package io.github.jlann.query.internal.candidates;

import java.util.List;

/** A way through a segment's codes to the candidates, which it has re-ranked. For one thread. */
interface Way {
  /**
   * Fills the best rows of queries whose plans are of this way's kind. Where it gives up, it adds
   * no rows, and replaces the query's plan by the fallback.
   */
  void search(List<CodedQuery> queries);
}
