package io.github.jlann.embed;

import java.util.OptionalDouble;

/**
 * The Johnson-Lindenstrauss lemma with its constants. Under a Gaussian matrix, one distance leaves
 * 1 +- epsilon on one side with probability at most exp(-m rate); the union bound covers both sides
 * of every pair. For l2, where epsilon bounds squared distances, the rate is Achlioptas's, which
 * holds for signs too. For l1 it is that of Gaussian concentration.
 */
record Guarantee(long points, double failureProbability, Norm norm) {
  private static final int BISECTIONS = 60;

  /** The least m. */
  long dimension(double epsilon) {
    return (long) Math.ceil(logOfEvents() / rate(epsilon));
  }

  /** The least epsilon, if it is below 1. */
  OptionalDouble epsilon(double dimension) {
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (logOfEvents() / rate(middle) <= dimension) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high < 1 ? OptionalDouble.of(high) : OptionalDouble.empty();
  }

  String formula() {
    return norm == Norm.L2
        ? "m >= 2 ln(n (n - 1) / p) / (epsilon^2 / 2 - epsilon^3 / 3)"
        : "m >= pi ln(n (n - 1) / p) / epsilon^2";
  }

  private double logOfEvents() {
    return StrictMath.log(points * (points - 1.0)) - StrictMath.log(failureProbability);
  }

  private double rate(double epsilon) {
    return epsilon * epsilon * (norm == Norm.L2 ? 1.0 / 4 - epsilon / 6 : 1 / Math.PI);
  }
}
