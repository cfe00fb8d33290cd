package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.kernels.internal.util.SeededRandom;

/**
 * The map of Johnson and Lindenstrauss: Gaussian rows made orthonormal, and scaled. With more
 * outputs than inputs it is the columns that are orthonormal.
 */
record OrthogonalConstruction(int inputs, int outputs, Norm norm) implements Construction {
  /** The most steps of Gram-Schmidt, which take about ten seconds. */
  private static final long MAX_STEPS = 1L << 35;

  @Override
  public LinearMap draw(SeededRandom random) {
    float[][] basis = new float[Math.min(inputs, outputs)][];
    for (int i = 0; i < basis.length; i++) {
      basis[i] = nextUnitVector(basis, i, random);
    }
    double scale =
        norm == Norm.L2
            ? Math.sqrt((double) length() / outputs)
            : 1 / (outputs * meanCoordinate(length()));
    return new DenseMatrix(
        outputs,
        inputs,
        row -> Entries.scaled(outputs <= inputs ? basis[row] : column(basis, row), scale));
  }

  private int length() {
    return Math.max(inputs, outputs);
  }

  private float[] nextUnitVector(float[][] basis, int count, SeededRandom random) {
    float[] x = random.gaussians(length());
    double before;
    double after = dot(x, x);
    do { // When most of x cancels, rounding is a large part of what is left, so it is done again.
      before = after;
      for (int i = 0; i < count; i++) {
        subtract(x, (float) dot(x, basis[i]), basis[i]);
      }
      after = dot(x, x);
    } while (after < before / 4);
    return Entries.scaled(x, 1 / Math.sqrt(after));
  }

  /**
   * Sums in a fixed order, unlike the kernels, because the matrix must have the same bits on every
   * processor.
   */
  private static double dot(float[] x, float[] y) {
    double a = 0, b = 0, c = 0, d = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  private static void subtract(float[] x, float factor, float[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] -= factor * y[i];
    }
  }

  private static float[] column(float[][] rows, int index) {
    float[] column = new float[rows.length];
    for (int i = 0; i < rows.length; i++) {
      column[i] = rows[i][index];
    }
    return column;
  }

  /** The mean absolute value of a coordinate of a random unit vector. */
  private static double meanCoordinate(int dimension) {
    double mean = dimension % 2 == 1 ? 1 : 2 / Math.PI;
    for (int lower = 2 - dimension % 2; lower < dimension; lower += 2) {
      mean *= lower / (lower + 1.0);
    }
    return mean;
  }

  @Override
  public double extraVariance() {
    return -2.0 / length();
  }

  @Override
  public double nanos(int batchSize) {
    return dense().nanos(batchSize);
  }

  @Override
  public double sparseNanos(int nonzeros) {
    return dense().sparseNanos(nonzeros);
  }

  @Override
  public long storedEntries() {
    return dense().storedEntries();
  }

  @Override
  public Limit limit() {
    long reducing = (long) Math.sqrt((double) MAX_STEPS / inputs);
    long most = reducing < inputs ? reducing : MAX_STEPS / inputs / inputs;
    boolean gaussianFits = outputs <= dense().limit().outputs();
    String advice = gaussianFits ? "gaussian is nearly the same" : Settings.leanerTypes(norm);
    return most < dense().limit().outputs()
        ? new Limit(most, "drawing it would take over 2^35 steps; " + advice)
        : dense().limit();
  }

  private Construction dense() {
    return new DenseConstruction(Entries.NORMAL, inputs, outputs, norm);
  }
}
