package io.github.jlann.datasets.internal.truth;

/** The reference distances, computed in doubles. Smaller is nearer. */
public enum Distance {
  /** The l2 distance, not squared. */
  EUCLIDEAN,
  /** One minus the cosine; 1 if either vector is zero. */
  COSINE,
  /** Minus the dot product. */
  DOT,
  /** The l1 distance. */
  MANHATTAN;

  /** Returns the distance between two vectors of the same length. */
  public double between(float[] a, float[] b) {
    if (a.length != b.length) {
      throw new IllegalArgumentException("dimensions differ: " + a.length + " and " + b.length);
    }
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double difference = (double) a[i] - b[i];
      sum +=
          switch (this) {
            case EUCLIDEAN -> difference * difference;
            case MANHATTAN -> Math.abs(difference);
            case COSINE, DOT -> (double) a[i] * b[i];
          };
    }
    return finish(sum, this == COSINE ? length(a) * length(b) : 0);
  }

  /** Turns the sum over coordinates into the distance. Only the cosine uses the lengths. */
  double finish(double sum, double productOfLengths) {
    return switch (this) {
      case EUCLIDEAN -> Math.sqrt(sum);
      case MANHATTAN -> sum;
      case DOT -> 0 - sum; // unlike negation, never gives -0.0
      case COSINE -> productOfLengths == 0 ? 1 : Math.clamp(1 - sum / productOfLengths, 0.0, 2.0);
    };
  }

  static double length(float[] vector) {
    double sum = 0;
    for (float value : vector) {
      sum += (double) value * value;
    }
    return Math.sqrt(sum);
  }
}
