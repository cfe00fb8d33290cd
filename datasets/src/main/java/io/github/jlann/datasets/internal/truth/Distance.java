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
    double squaresOfA = 0;
    double squaresOfB = 0;
    for (int i = 0; i < a.length; i++) {
      double difference = (double) a[i] - b[i];
      sum +=
          switch (this) {
            case EUCLIDEAN -> difference * difference;
            case MANHATTAN -> Math.abs(difference);
            case COSINE, DOT -> (double) a[i] * b[i];
          };
      squaresOfA += (double) a[i] * a[i];
      squaresOfB += (double) b[i] * b[i];
    }
    double lengths = Math.sqrt(squaresOfA) * Math.sqrt(squaresOfB);
    return switch (this) {
      case EUCLIDEAN -> Math.sqrt(sum);
      case MANHATTAN -> sum;
      case DOT -> 0 - sum; // unlike negation, never gives -0.0
      case COSINE -> lengths == 0 ? 1 : Math.clamp(1 - sum / lengths, 0.0, 2.0);
    };
  }
}
