package io.github.jlann.testing;

/** Distances in doubles, by plain loops that share no code with the product. */
public final class Distances {
  private Distances() {}

  /** The distance under a constant of {@code Metric}, which this module cannot depend on. */
  public static double between(Enum<?> metric, float[] a, float[] b) {
    return switch (metric.name()) {
      case "EUCLIDEAN" -> Math.sqrt(squared(a, b));
      case "COSINE" -> cosine(a, b);
      case "DOT" -> -dot(a, b);
      case "MANHATTAN" -> manhattan(a, b);
      default -> throw new IllegalArgumentException(metric + " is not a metric");
    };
  }

  public static double squared(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double difference = (double) a[i] - b[i];
      sum += difference * difference;
    }
    return sum;
  }

  private static double cosine(float[] a, float[] b) {
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      ab += (double) a[i] * b[i];
      aa += (double) a[i] * a[i];
      bb += (double) b[i] * b[i];
    }
    return 1 - ab / Math.sqrt(aa * bb);
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  private static double manhattan(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs((double) a[i] - b[i]);
    }
    return sum;
  }
}
