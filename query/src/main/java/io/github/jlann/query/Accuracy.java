package io.github.jlann.query;

import io.github.jlann.query.internal.plan.Goal;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How sure a search must be of finding the true neighbours. Distances are exact regardless. */
public final class Accuracy {
  private static final String UNAUDITED = " unaudited";

  /** That of a search for the k nearest: a recall of 0.95. */
  public static final Accuracy DEFAULT = recall(0.95);

  /** That of a search within a radius: a miss probability of 0.0001. */
  public static final Accuracy DEFAULT_FOR_RADIUS = missProbability(1e-4);

  private static final Accuracy EXACT = new Accuracy(Goal.EXACT, "exact", Double.NaN);

  private static final Pattern TEXT =
      Pattern.compile("exact|(recall|effort|miss probability) +([-+.0-9eE]+)( +unaudited)?");

  final Goal goal;

  private final String name;
  private final double value;

  private Accuracy(Goal goal, String name, double value) {
    this.goal = goal;
    this.name = name;
    this.value = value;
  }

  /**
   * Finds this share of the true neighbours, on average over the queries that arrive. The effort
   * comes from the index's calibration. Some queries are also audited against a far more accurate
   * search, and the effort is raised for as long as they fall short; see {@link AuditReport}.
   *
   * @param recall above 0 and at most 1
   */
  public static Accuracy recall(double recall) {
    if (!(recall > 0 && recall <= 1)) {
      throw new IllegalArgumentException("recall must be above 0 and at most 1, but is " + recall);
    }
    return new Accuracy(
        recall == 1 ? Goal.EXACT : new Goal.Recall(recall, Goal.Role.AUDITED), "recall", recall);
  }

  /**
   * This recall without the audit: always the calibrated effort, so that every answer repeats. The
   * recall then holds for queries that resemble the rows or those given to {@link
   * VectorIndex#calibratedOn}. No other accuracy is audited, so any other is returned as it is.
   */
  public Accuracy unaudited() {
    return goal instanceof Goal.Recall recall && recall.role() == Goal.Role.AUDITED
        ? new Accuracy(new Goal.Recall(value, Goal.Role.UNAUDITED), name, value)
        : this;
  }

  /**
   * Works at a fixed level, with no promise. More is slower and better, and enough is exact.
   *
   * @param effort at least 1
   */
  public static Accuracy effort(int effort) {
    if (effort < 1) {
      throw new IllegalArgumentException("effort must be at least 1, but is " + effort);
    }
    return new Accuracy(new Goal.AtEffort(effort), "effort", effort);
  }

  /**
   * Misses each true neighbour with at most this probability, for any rows and any query that was
   * chosen without knowledge of the seed. It needs no calibration. The bound is proved for Gaussian
   * transforms and measured for the fast ones.
   *
   * @param probability at least 0 and below 1
   */
  public static Accuracy missProbability(double probability) {
    if (!(probability >= 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "miss probability must be at least 0 and below 1, but is " + probability);
    }
    return new Accuracy(
        probability == 0 ? Goal.EXACT : new Goal.MissProbability(probability),
        "miss probability",
        probability);
  }

  /** Compares the query with every row. */
  public static Accuracy exact() {
    return EXACT;
  }

  /**
   * Reads what {@link #toString} writes: {@code recall 0.95}, {@code recall 0.95 unaudited}, {@code
   * effort 12}, {@code miss probability 0.0001} or {@code exact}.
   *
   * @throws IllegalArgumentException for any other text
   */
  public static Accuracy parse(String text) {
    Matcher parts = TEXT.matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not 'recall R', 'effort E', 'miss probability P' or 'exact'");
    }
    Accuracy accuracy =
        switch (parts.group(1)) {
          case null -> EXACT;
          case "recall" -> recall(Double.parseDouble(parts.group(2)));
          case "effort" -> effort(Integer.parseInt(parts.group(2)));
          default -> missProbability(Double.parseDouble(parts.group(2)));
        };
    return parts.group(3) == null ? accuracy : accuracy.unaudited();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Accuracy that
        && goal.equals(that.goal)
        && name.equals(that.name)
        && Double.compare(value, that.value) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + Double.hashCode(value);
  }

  @Override
  public String toString() {
    if (Double.isNaN(value)) {
      return name;
    }
    return name
        + " "
        + BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        + (goal instanceof Goal.Recall recall && recall.role() == Goal.Role.UNAUDITED
            ? UNAUDITED
            : "");
  }
}
