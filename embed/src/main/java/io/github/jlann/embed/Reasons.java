package io.github.jlann.embed;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The sentences of a plan, the same in every locale. */
final class Reasons {
  /** Epsilon is rounded up, so that the printed guarantee still holds. */
  private static final MathContext SHOWN = new MathContext(3, RoundingMode.CEILING);

  private final Guarantee guarantee;
  private final List<String> sentences = new ArrayList<>();

  Reasons(Guarantee guarantee) {
    this.guarantee = guarantee;
  }

  List<String> sentences() {
    return sentences;
  }

  void bound(long dimension, OptionalDouble epsilon) {
    if (epsilon.isEmpty()) {
      add(
          "%,d dimensions guarantee nothing for all pairs of %,d points: an epsilon below 1 takes"
              + " over %,d. Typical pairs do far better, so measure the distortion on the data.",
          dimension, guarantee.points(), guarantee.dimension(1) - 1);
      return;
    }
    add(
        "%,d dimensions keep all %s among %,d points within 1 +- %s, except with probability %s,"
            + " by the bound %s.",
        dimension,
        guarantee.norm() == Norm.L2 ? "squared distances" : "distances",
        guarantee.points(),
        BigDecimal.valueOf(epsilon.getAsDouble()).round(SHOWN),
        BigDecimal.valueOf(guarantee.failureProbability()).stripTrailingZeros(),
        guarantee.formula());
    if (guarantee.points() <= dimension) {
      add(
          "The points span at most %,d dimensions, so a basis fitted to them would be exact.",
          guarantee.points() - 1);
    }
  }

  void noReduction(long dimension, int ceiling, boolean ofInput, boolean forGuarantee) {
    add(
        "No reduction is possible: %,d dimensions are not fewer than the %,d of %s.",
        dimension, ceiling, ofInput ? "the input" : "the longest input");
    if (forGuarantee) {
      add("Allow a larger epsilon, or measure the distortion: typical pairs do far better.");
    }
  }

  void ranking(List<Candidate> ranked) {
    Candidate best = ranked.getFirst();
    if (best.isPossible()) {
      add(
          "Use %s: %s, it has the least modelled time times variance of the"
              + " transforms that are safe for any input.",
          best.name(),
          best.nonzeros() > 0
              ? String.format(Locale.ROOT, "for rows of %,d nonzeros", best.nonzeros())
              : String.format(Locale.ROOT, "in batches of %,d", best.batchSize()));
    } else {
      add("No reduction is possible: no transform gives that many outputs.");
    }
    ranked.forEach(candidate -> sentences.add(candidate.describe()));
    if (guarantee.norm() == Norm.L2) {
      add("srht without a preconditioner is faster, but distorts some sparse vectors more often.");
    }
    if (guarantee.norm() == Norm.L2 && best.nonzeros() > 0) {
      sparseMatrix(best.recipe().inputs(), best.recipe().outputs(), best.nonzeros());
    }
  }

  /** A unit vector x has the variance (2 + (1 / q - 3) sum of x^4) / m under a sparse matrix. */
  private void sparseMatrix(int inputs, int outputs, int nonzeros) {
    double density = 1 / Math.sqrt(inputs);
    add(
        "sparse without a preconditioner keeps no bound for sparse rows. One of %,d equal nonzeros"
            + " has %.2f times a Gaussian's variance, and %.0f%% of the columns map to zero, so that rows which differ only there coincide.",
        nonzeros,
        1 + (1 / density - 3) / (2.0 * nonzeros),
        100 * StrictMath.pow(1 - density, outputs));
  }

  void evidence(Candidate chosen) {
    TransformType type = chosen.recipe().type();
    if (type != TransformType.GAUSSIAN && type != TransformType.RADEMACHER) {
      add(
          "The bound is proved for dense matrices. For %s it rests on the variance, by which %,d"
              + " outputs count as %,d.",
          chosen.name(), chosen.recipe().outputs(), (long) chosen.effectiveOutputs());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    sentences.add(String.format(Locale.ROOT, format, values));
  }
}
