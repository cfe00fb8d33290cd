package io.github.jlann.eval.internal.distortion;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformPlan;
import io.github.jlann.embed.TransformPlanner;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.embed.internal.transform.Settings;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells when a transform suits sparse rows badly, in accuracy, memory or time, and what would. */
public final class SparseAdvice {
  private static final Set<TransformType> NEED_SPREAD_ROWS =
      EnumSet.of(
          TransformType.SRHT,
          TransformType.FOURIER,
          TransformType.LEAN_WALSH,
          TransformType.SPARSE);

  /** A transform that is quicker than this takes no longer than reading and writing its rows. */
  private static final double NOTICEABLE_NANOS = 50_000;

  /** The model of times is too rough for a smaller factor. */
  private static final double NOTICEABLE_FACTOR = 3;

  private SparseAdvice() {}

  /**
   * Returns the advice, if there is any, for rows with about this many nonzeros. It needs no
   * matrix, so it can come before the wait for one.
   *
   * @param precondition null for the type's default
   */
  public static Optional<String> on(
      TransformType type,
      int inputs,
      int outputs,
      Norm norm,
      @Nullable Boolean precondition,
      int nonzeros) {
    TransformType used =
        type == TransformType.AUTO ? Settings.forSparseRows(inputs, outputs, norm) : type;
    Recipe chosen = recipe(used, inputs, outputs, norm, precondition);
    TransformPlan plan =
        TransformPlanner.create()
            .inputDimension(inputs)
            .outputDimension(outputs)
            .norm(norm)
            .nonzeros(nonzeros)
            .plan();
    if (!chosen.fits() || plan.type().isEmpty()) {
      return Optional.empty();
    }
    Recipe best = recipe(plan.type().orElseThrow(), inputs, outputs, norm, plan.isPreconditioned());
    String flags = "--transform " + best.type() + (best.preconditioned() ? " --precondition" : "");
    if (!chosen.preconditioned() && NEED_SPREAD_ROWS.contains(chosen.type())) {
      return Optional.of(
          "%s without a preconditioner can distort sparse rows badly; %s is safe for any"
              .formatted(chosen.type(), flags));
    }
    double nanos = chosen.sparseNanos(nonzeros);
    double factor = nanos / best.sparseNanos(nonzeros);
    if (chosen.memoryWarning().isPresent()
        || nanos < NOTICEABLE_NANOS
        || factor < NOTICEABLE_FACTOR) {
      return chosen.memoryWarning();
    }
    return Optional.of(
        "For rows of %s nonzeros in %s columns, %s would be about %s times as fast as %s"
            .formatted(nonzeros, inputs, flags, Math.round(factor), chosen.type()));
  }

  static Recipe recipe(
      TransformType type, int inputs, int outputs, Norm norm, @Nullable Boolean precondition) {
    boolean spread = precondition == null ? Settings.isPreconditionedByDefault(type) : precondition;
    return Recipe.of(type, inputs, outputs, norm, 0, spread && Settings.takesPreconditioner(type));
  }
}
