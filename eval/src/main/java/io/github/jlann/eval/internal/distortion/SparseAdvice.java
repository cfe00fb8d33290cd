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

/** Chooses a transform for sparse rows, and tells when one suits them badly. */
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

  /** Up to this length, composed takes about as long as a few hundred columns of rademacher. */
  private static final int MAX_COMPOSED_INPUTS = 1 << 16;

  private SparseAdvice() {}

  /**
   * The type for sparse rows: the one asked for, except that {@code AUTO} reduces long ones by
   * {@code RADEMACHER}. It goes by their shape and never by their values, so that two sparse files
   * with the same settings get the same matrix.
   */
  public static TransformType typeFor(TransformType asked, int inputs, int outputs, Norm norm) {
    boolean reducesLongRows = inputs > MAX_COMPOSED_INPUTS && outputs < inputs && norm == Norm.L2;
    return asked == TransformType.AUTO && reducesLongRows ? TransformType.RADEMACHER : asked;
  }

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
    Recipe chosen = recipe(type, inputs, outputs, norm, precondition);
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
