package io.github.jlann.cli;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformPlan;
import io.github.jlann.embed.TransformPlanner;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description = "Find the dimension for an error, or the error for a dimension, and a transform.",
    sortOptions = false,
    footer = "%nExample:%n  jlann plan --points 100000 --epsilon 0.3 --input-dims 16384")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PlanCommand implements Callable<Integer> {
  /** An error is rounded up, so that what is printed still holds. */
  private static final MathContext SHOWN = new MathContext(3, RoundingMode.CEILING);

  @Spec CommandSpec spec;

  @Option(
      names = "--points",
      paramLabel = "COUNT",
      description = "The number of points whose distances are all to be kept.")
  @Nullable Long points;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "The relative error allowed: of squared distances for l2, of distances for l1.")
  @Nullable Double epsilon;

  @Option(
      names = "--dims",
      paramLabel = "M",
      description = "The output's dimension, in place of --epsilon.")
  @Nullable Integer dims;

  @Option(
      names = "--failure-probability",
      paramLabel = "P",
      description = "The probability that any pair has a larger error (default: 0.01).")
  @Nullable Double failureProbability;

  @Option(
      names = "--input-dims",
      paramLabel = "N",
      description = "The input's dimension, which a choice of transform needs.")
  @Nullable Integer inputDims;

  @Option(
      names = "--nonzeros",
      paramLabel = "K",
      description = "For sparse rows: about how many values of each are not zero.")
  @Nullable Integer nonzeros;

  @Option(
      names = "--batch",
      paramLabel = "ROWS",
      description = "The rows that are embedded at once (default: 1000).")
  @Nullable Integer batch;

  @Option(
      names = "--norm",
      paramLabel = "NORM",
      description = "The output norm that estimates Euclidean length: l2 (default) or l1.")
  Norm norm = Norm.L2;

  @Override
  public Integer call() {
    TransformPlanner planner = TransformPlanner.create().norm(norm);
    Optional.ofNullable(points).ifPresent(planner::points);
    Optional.ofNullable(epsilon).ifPresent(planner::epsilon);
    Optional.ofNullable(dims).ifPresent(planner::outputDimension);
    Optional.ofNullable(failureProbability).ifPresent(planner::failureProbability);
    Optional.ofNullable(inputDims).ifPresent(planner::inputDimension);
    Optional.ofNullable(nonzeros).ifPresent(planner::nonzeros);
    Optional.ofNullable(batch).ifPresent(planner::batchSize);
    print(planner.plan(), spec.commandLine().getOut());
    return ExitCode.OK;
  }

  private void print(TransformPlan plan, PrintWriter out) {
    out.println("dims       " + plan.outputDimension() + (plan.reduces() ? "" : " (no reduction)"));
    plan.epsilon().ifPresent(e -> out.println("epsilon    " + BigDecimal.valueOf(e).round(SHOWN)));
    plan.type()
        .ifPresent(
            type -> {
              out.println("transform  " + type);
              out.println(
                  "flags      --dims %s --transform %s --norm %s%s"
                      .formatted(
                          plan.outputDimension(),
                          type,
                          norm,
                          plan.isPreconditioned() ? " --precondition" : ""));
            });
    out.println();
    plan.reasons().forEach(reason -> out.println("- " + reason));
    out.flush();
  }
}
