package io.github.jlann.query.internal.pairs;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.search.Request;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/**
 * What is asked of a {@link PairSearch}.
 *
 * @param radius the greatest reported distance
 * @param seed of the signatures
 * @param progress gets the rough share that is done, on the calling thread
 */
public record PairRequest(float radius, Goal goal, long seed, DoubleConsumer progress) {
  /** From this effort on nothing is missed, as in a search of a small segment. */
  private static final double EXHAUSTIVE_EFFORT = 2000;

  /** Refuses a radius that is no number. */
  public static PairRequest within(double radius, Goal goal) {
    return new PairRequest(Request.checkRadius(radius), goal, 0, share -> {});
  }

  public PairRequest withGoal(Goal other) {
    return new PairRequest(radius, other, seed, progress);
  }

  public PairRequest withSeed(long other) {
    return new PairRequest(radius, goal, other, progress);
  }

  public PairRequest withProgress(DoubleConsumer other) {
    return new PairRequest(radius, goal, seed, Objects.requireNonNull(other, "progress"));
  }

  /** A recall and an effort count as they do in a radius search. */
  double missProbability() {
    return switch (goal) {
      case Goal.MissProbability(double probability) -> probability;
      case Goal.Recall recall -> 1 - recall.share();
      case Goal.AtEffort(double effort) -> effort < EXHAUSTIVE_EFFORT ? 0.1 / effort : 0;
      default -> 0;
    };
  }
}
