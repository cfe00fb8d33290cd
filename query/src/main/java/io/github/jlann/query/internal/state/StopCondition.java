package io.github.jlann.query.internal.state;

/** Ends a search early, as for a timeout. The search then returns the best rows that it has. */
@FunctionalInterface
public interface StopCondition {
  StopCondition NEVER = any -> false;

  /**
   * Asked before each leaf, and after each cell and each few rows.
   *
   * @param rowsCompared the rows of the current leaf that have been compared exactly
   */
  boolean isMet(long rowsCompared);

  /** What ends the further searches of an audit, which must not use up the caller's visits. */
  default StopCondition forAudit() {
    return this;
  }
}
