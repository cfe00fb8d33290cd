package io.github.jlann.embed;

import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.embed.internal.transform.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A transform that the planner considers, in a form that is safe for any input.
 *
 * @param nonzeros those of a sparse row, or 0 if the rows are dense
 */
record Candidate(Recipe recipe, int batchSize, int nonzeros) {
  /** One candidate for each type that serves the norm. One dense type stands for all four. */
  static List<Candidate> all(int inputs, int outputs, Norm norm, int batchSize, int nonzeros) {
    return Stream.of(
            norm == Norm.L2 ? TransformType.RADEMACHER : TransformType.GAUSSIAN,
            TransformType.COMPOSED,
            TransformType.SRHT,
            TransformType.FOURIER,
            TransformType.FJLT,
            TransformType.BCH,
            TransformType.LEAN_WALSH,
            TransformType.SPARSE)
        .filter(type -> Settings.serves(type, norm))
        .map(type -> Recipe.of(type, inputs, outputs, norm, 0, needsPreconditioner(type)))
        .map(recipe -> new Candidate(recipe, batchSize, nonzeros))
        .toList();
  }

  private static boolean needsPreconditioner(TransformType type) {
    return Settings.isPreconditionedByDefault(type) || isPlainSample(type);
  }

  private static boolean isPlainSample(TransformType type) {
    return type == TransformType.SRHT || type == TransformType.FOURIER;
  }

  /**
   * The variance of a length relative to that under a Gaussian matrix. A ratio below 1 counts as 1.
   */
  double varianceRatio() {
    double gaussian = recipe.norm() == Norm.L2 ? 2 : 4 * (Math.PI / 2 - 1);
    return Math.max(1, 1 + recipe.outputs() * recipe.extraVariance() / gaussian);
  }

  /** The outputs of a Gaussian matrix that is as accurate. */
  double effectiveOutputs() {
    return recipe.outputs() / varianceRatio();
  }

  /** This type with enough outputs to be as accurate as a Gaussian matrix with the present ones. */
  Candidate widened() {
    Candidate wider = this;
    while (wider.isPossible() && wider.effectiveOutputs() < recipe.outputs()) {
      double needed = Math.ceil(recipe.outputs() * wider.varianceRatio());
      int outputs = (int) Math.min(recipe.inputs(), Math.max(needed, wider.recipe.outputs() + 1));
      wider =
          new Candidate(
              Recipe.of(
                  recipe.type(),
                  recipe.inputs(),
                  outputs,
                  recipe.norm(),
                  0,
                  recipe.preconditioned()),
              batchSize,
              nonzeros);
    }
    return wider;
  }

  boolean isPossible() {
    return recipe.outputs() < recipe.inputs() && recipe.fits() && memoryWarning().isEmpty();
  }

  private Optional<String> memoryWarning() {
    return nonzeros > 0 ? recipe.memoryWarning() : Optional.empty();
  }

  private double nanos() {
    return nonzeros > 0 ? recipe.sparseNanos(nonzeros) : recipe.nanos(batchSize);
  }

  /**
   * What the planner minimises: the time, multiplied by the variance ratio, because that many times
   * more outputs would be needed for the same accuracy.
   */
  double cost() {
    return isPossible() ? nanos() * varianceRatio() : Double.POSITIVE_INFINITY;
  }

  String name() {
    return recipe.type() + (isPlainSample(recipe.type()) ? " with a preconditioner" : "");
  }

  String describe() {
    if (!recipe.fits()) {
      return "Not possible: " + recipe.refusal() + ".";
    }
    if (memoryWarning().isPresent()) {
      return "Left out: " + memoryWarning().orElseThrow() + ".";
    }
    if (!isPossible()) {
      return "Not possible: " + name() + " would need as many outputs as there are inputs.";
    }
    return String.format(
        Locale.ROOT,
        "%s: about %,.1f us a row for %,d outputs, with up to %.2f times a Gaussian's variance.",
        name(),
        nanos() / 1000,
        recipe.outputs(),
        varianceRatio());
  }
}
