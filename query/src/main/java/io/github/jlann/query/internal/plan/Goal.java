package io.github.jlann.query.internal.plan;

/** The accuracy that is asked of a search. The {@link Planner} turns it into a leaf's plan. */
public sealed interface Goal {
  Goal EXACT = new Given(Plan.EXACT);

  /** This very plan, whatever it costs. */
  record Given(Plan plan) implements Goal {}

  /** A level of {@link Effort}, on the scale of the cells. */
  record AtEffort(double effort) implements Goal {}

  /** Each true neighbour may be missed with this probability. */
  record MissProbability(double probability) implements Goal {}

  /**
   * This share of the true neighbours, on average.
   *
   * @param boost what the calibrated effort is multiplied by; at least 1
   */
  record Recall(double share, double boost, Role role) implements Goal {
    public Recall(double share, Role role) {
      this(share, 1, role);
    }
  }

  /** What a search for a recall is made for. */
  enum Role {
    /** An answer that no audit sees. */
    UNAUDITED,
    /** An answer that an audit may check. */
    AUDITED,
    /** An audit's try at another effort. */
    TRIAL,
    /** What stands for the truth in an audit. */
    REFERENCE;

    /** Whether the caller has not asked for this search. */
    public boolean isAuditing() {
      return this == TRIAL || this == REFERENCE;
    }
  }
}
