package io.github.jlann.query.internal.rerank;

/** Ends a search early, as for a timeout. The search then returns the best rows that it has. */
@FunctionalInterface
public interface StopCondition {
  StopCondition NEVER = any -> false;

  /** Asked after each cell and each few rows, with the number of rows compared exactly so far. */
  boolean isMet(long rowsCompared);
}
