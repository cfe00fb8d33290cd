package io.github.jlann.embed;

import io.github.jlann.embed.internal.transform.Recipe;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The answer of a {@link TransformPlanner}. Immutable. */
public final class TransformPlan {
  private final long outputDimension;
  private final OptionalDouble epsilon;
  private final boolean reduces;
  private final @Nullable Recipe chosen;
  private final List<String> reasons;

  TransformPlan(
      long outputDimension,
      OptionalDouble epsilon,
      boolean reduces,
      @Nullable Recipe chosen,
      List<String> reasons) {
    this.outputDimension = outputDimension;
    this.epsilon = epsilon;
    this.reduces = reduces;
    this.chosen = chosen;
    this.reasons = List.copyOf(reasons);
  }

  /** The dimension that was asked for, or that the guarantee needs. It may exceed the input's. */
  public long outputDimension() {
    return outputDimension;
  }

  /**
   * The relative error that no pair of points exceeds: of squared distances for l2, and of
   * distances for l1. Empty if the points were not counted, or if no error below 1 can be promised.
   */
  public OptionalDouble epsilon() {
    return epsilon;
  }

  /** Whether the output dimension is below the input's or, if that is unknown, below 2^20. */
  public boolean reduces() {
    return reduces;
  }

  /** The type to use. Empty if the input dimension is unknown, or if nothing is reduced. */
  public Optional<TransformType> type() {
    return Optional.ofNullable(chosen).map(Recipe::type);
  }

  /**
   * Whether the type is to be used with {@link Transform.Builder#precondition a preconditioner}.
   */
  public boolean isPreconditioned() {
    return chosen != null && chosen.preconditioned();
  }

  /** Why the plan is what it is, as sentences for people. Their wording may change. */
  public List<String> reasons() {
    return reasons;
  }

  /**
   * Returns a builder with the plan's settings, on which to set a seed.
   *
   * @throws IllegalStateException if the plan has no {@link #type}
   */
  public Transform.Builder toBuilder() {
    if (chosen == null) {
      throw new IllegalStateException(
          reduces ? "the plan needs an input dimension" : "no reduction is possible");
    }
    return Transform.builder(chosen.inputs(), chosen.outputs())
        .type(chosen.type())
        .norm(chosen.norm())
        .precondition(chosen.preconditioned());
  }

  @Override
  public String toString() {
    return String.join("\n", reasons);
  }
}
