package io.github.jlann.kernels.internal.util;

/** The binomial distribution, as the probability of each count. */
public final class Binomial {
  private Binomial() {}

  /** The probability of each count. It goes by logarithms, as the first terms may underflow. */
  public static double[] terms(int trials, double p) {
    double[] terms = new double[trials + 1];
    double log = trials * StrictMath.log1p(-p);
    for (int count = 0; count <= trials; count++) {
      terms[count] = StrictMath.exp(log);
      log += StrictMath.log((trials - count) / (count + 1.0) * p / (1 - p));
    }
    return terms;
  }

  /** The least count that is exceeded with at most a probability. */
  public static int limitFor(double[] terms, double probability) {
    int limit = terms.length - 1;
    for (double tail = terms[limit]; limit > 0 && tail <= probability; tail += terms[limit]) {
      limit--;
    }
    return limit;
  }
}
