package io.github.jlann.embed;

import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.embed.internal.transform.TransformSpec;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Finds the output dimension that a guarantee needs, or the guarantee that a dimension gives, and
 * the transform to use.
 *
 * {@snippet :
 * TransformPlan plan =
 *     TransformPlanner.create().points(100_000).epsilon(0.3).inputDimension(16_384).plan();
 * Transform transform = plan.toBuilder().seed(7).build();
 * }
 *
 * <p>The guarantee is about the worst pair of any set of points, so it asks for far more dimensions
 * than a typical pair needs. Times come from a fixed model, so a plan is the same on every machine,
 * but a later release may choose differently: keep {@link Transform#save}, not the question.
 */
public final class TransformPlanner {
  private static final int UNKNOWN = 0;
  private static final double MIN_EPSILON = 1e-6;

  private long points = UNKNOWN;
  private double epsilon = UNKNOWN;
  private double failureProbability = 0.01;
  private int inputs = UNKNOWN;
  private int outputs = UNKNOWN;
  private int nonzeros = UNKNOWN;
  private int batchSize = 1000;
  private Norm norm = Norm.L2;

  private TransformPlanner() {}

  /** Starts a question. It needs either an epsilon or an output dimension. */
  public static TransformPlanner create() {
    return new TransformPlanner();
  }

  /** The number of points whose distances are all to be kept; at least 2. */
  public TransformPlanner points(long points) {
    this.points = checkAtLeast("number of points", points, 2);
    return this;
  }

  /**
   * The relative error allowed, from 1e-6 to below 1: of squared distances for l2, and of distances
   * for l1.
   */
  public TransformPlanner epsilon(double epsilon) {
    if (checkFraction("epsilon", epsilon) < MIN_EPSILON) {
      throw new IllegalArgumentException(
          "epsilon must be at least 1e-6, the rounding of floats, but is " + epsilon);
    }
    this.epsilon = epsilon;
    return this;
  }

  /** The probability, over the seed, that any pair has a larger error; 0.01 by default. */
  public TransformPlanner failureProbability(double failureProbability) {
    this.failureProbability = checkFraction("the failure probability", failureProbability);
    return this;
  }

  /** The length of the vectors that go in. Without it, no transform is chosen. */
  public TransformPlanner inputDimension(int inputDimension) {
    Recipe.checkDimension("input", inputDimension);
    inputs = inputDimension;
    return this;
  }

  /** The length of the vectors that come out, in place of an epsilon. */
  public TransformPlanner outputDimension(int outputDimension) {
    Recipe.checkDimension("output", outputDimension);
    outputs = outputDimension;
    return this;
  }

  /**
   * Says that the rows are sparse, with about this many nonzeros each, and will go through {@link
   * Transform#applySparse}. It changes the times. The guarantee holds however few they are.
   */
  public TransformPlanner nonzeros(int nonzeros) {
    this.nonzeros = (int) checkAtLeast("number of nonzeros", nonzeros, 1);
    return this;
  }

  /** The rows that will be embedded in one call; 1,000 by default. */
  public TransformPlanner batchSize(int batchSize) {
    this.batchSize = (int) checkAtLeast("batch size", batchSize, 1);
    return this;
  }

  /** The norm in which outputs will be measured; {@link Norm#L2} by default. */
  public TransformPlanner norm(Norm norm) {
    this.norm = Objects.requireNonNull(norm, "norm");
    return this;
  }

  /**
   * Answers the question.
   *
   * @throws IllegalArgumentException unless it has points and an epsilon, or else an output
   *     dimension with points or an input dimension
   */
  public TransformPlan plan() {
    checkComplete();
    Guarantee guarantee = new Guarantee(points, failureProbability, norm);
    Reasons reasons = new Reasons(guarantee);
    long dimension = epsilon == UNKNOWN ? outputs : guarantee.dimension(epsilon);
    if (epsilon != UNKNOWN) {
      reasons.bound(dimension, OptionalDouble.of(epsilon));
    }
    int ceiling = inputs == UNKNOWN ? TransformSpec.MAX_DIMENSION : inputs;
    Candidate chosen = null;
    if (dimension >= ceiling) {
      reasons.noReduction(dimension, ceiling, inputs != UNKNOWN, epsilon != UNKNOWN);
    } else if (inputs != UNKNOWN) {
      chosen = choose((int) dimension, reasons);
    }
    OptionalDouble error = epsilon == UNKNOWN ? OptionalDouble.empty() : OptionalDouble.of(epsilon);
    if (epsilon == UNKNOWN && points != UNKNOWN) {
      error = guarantee.epsilon(chosen == null ? outputs : chosen.effectiveOutputs());
      reasons.bound(outputs, error);
    }
    if (chosen == null) {
      boolean reduces = inputs == UNKNOWN && dimension < ceiling;
      return new TransformPlan(dimension, error, reduces, null, reasons.sentences());
    }
    if (points != UNKNOWN) {
      reasons.evidence(chosen);
    }
    return new TransformPlan(
        chosen.recipe().outputs(), error, true, chosen.recipe(), reasons.sentences());
  }

  private @Nullable Candidate choose(int dimension, Reasons reasons) {
    List<Candidate> ranked =
        Candidate.all(inputs, dimension, norm, batchSize, nonzeros).stream()
            .map(candidate -> epsilon == UNKNOWN ? candidate : candidate.widened())
            .sorted(Comparator.comparingDouble(Candidate::cost))
            .toList();
    reasons.ranking(ranked);
    return ranked.getFirst().isPossible() ? ranked.getFirst() : null;
  }

  private void checkComplete() {
    if ((epsilon == UNKNOWN) == (outputs == UNKNOWN)) {
      throw new IllegalArgumentException(
          "a plan needs either an epsilon or an output dimension, and finds the other");
    }
    if (points == UNKNOWN && epsilon != UNKNOWN) {
      throw new IllegalArgumentException("an epsilon needs the number of points that it holds for");
    }
    if (nonzeros > inputs) {
      throw new IllegalArgumentException(
          nonzeros + " nonzeros need an input dimension of at least as many");
    }
    if (points == UNKNOWN && inputs == UNKNOWN) {
      throw new IllegalArgumentException(
          "an output dimension needs the number of points, the input dimension or both");
    }
  }

  private static long checkAtLeast(String name, long value, int least) {
    if (value < least) {
      throw new IllegalArgumentException(
          "the " + name + " must be at least " + least + ", but is " + value);
    }
    return value;
  }

  private static double checkFraction(String name, double value) {
    if (!(value > 0 && value < 1)) {
      throw new IllegalArgumentException(name + " must be between 0 and 1, but is " + value);
    }
    return value;
  }
}
