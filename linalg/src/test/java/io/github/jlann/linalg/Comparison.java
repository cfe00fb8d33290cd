package io.github.jlann.linalg;

import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseTran_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Times the applications against exact methods on one thread, for docs/linear-algebra.md. */
final class Comparison {
  private static final Workers ONE = new Workers(1);

  /** A method is repeated for this long, and its best time counts. */
  private static final long NANOS = 2_500_000_000L;

  private Comparison() {}

  public static void main(String[] args) {
    product(2048, 32_768, 2048);
    leastSquares(524_288, 128, 4096);
    lowRank(4000, 2000, 20, 60);
  }

  /** The second moments of variables that share four factors. */
  private static void product(int side, int inner, int m) {
    float[][] a =
        new RowProduct(Plain.gaussian(inner, 4, 1)).times(Plain.gaussian(side, 4, 2), ONE);
    float[][] noise = Plain.gaussian(side, inner, 3);
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < inner; j++) {
        a[i][j] += noise[i][j];
      }
    }
    float[][] b = Columns.transpose(a);
    DMatrixRMaj exact =
        Plain.of(time("product, SIMD", () -> new RowProduct(Columns.transpose(b)).times(a, ONE)));
    DMatrixRMaj sketched =
        Plain.of(time("  sketched", () -> Sketched.product(a, b, sketch(inner, m))));
    double error = Math.sqrt(Plain.squaredGap(sketched, exact));
    print("  error over |A B|", error / Math.sqrt(Plain.square(exact)));
    print("  error over |A| |B|", error / CommonOps_DDRM.trace(exact));
  }

  private static void leastSquares(int rows, int columns, int m) {
    float[][] a = Plain.gaussian(rows, columns, 1);
    float[] b = Plain.gaussian(1, rows, 2)[0];
    for (int i = 0; i < rows; i++) {
      b[i] += a[i][0] - a[i][1];
    }
    DMatrixRMaj wide = Plain.of(a);
    DMatrixRMaj target = Plain.column(b);
    DMatrixRMaj best =
        time("least squares, QR", () -> solve(new LinearSolverQrHouseTran_DDRM(), wide, target));
    time("  normal equations, SIMD floats", () -> normalEquations(a, b));
    float[] x = time("  sketched", () -> Sketched.leastSquares(a, b, sketch(rows, m)));
    double found = Plain.squaredGap(Plain.times(wide, Plain.column(x)), target);
    print(
        "  residual over least",
        Math.sqrt(found / Plain.squaredGap(Plain.times(wide, best), target)));
  }

  private static DMatrixRMaj normalEquations(float[][] a, float[] b) {
    float[][] columns = Columns.transpose(a);
    RowProduct product = new RowProduct(columns);
    return solve(
        LinearSolverFactory_DDRM.chol(columns.length),
        Plain.of(product.times(columns, ONE)),
        Plain.column(product.times(new float[][] {b}, ONE)[0]));
  }

  private static DMatrixRMaj solve(
      LinearSolverDense<DMatrixRMaj> solver, DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj x = new DMatrixRMaj(a.numCols, 1);
    solver.setA(a);
    solver.solve(b, x);
    return x;
  }

  /** Singular values fall as 1 / i. The exact method is spared the singular vectors. */
  private static void lowRank(int rows, int columns, int rank, int m) {
    float[][] a =
        Transform.builder(columns, columns)
            .seed(9)
            .build()
            .applyAll(Plain.gaussian(rows, columns, 1, j -> 1.0 / (j + 1)));
    double[] squares = time("low rank, eigenvalues of A^T A", () -> squaredSingularValues(a));
    LowRank found = time("  sketched", () -> Sketched.lowRank(a, rank, sketch(columns, m)));
    double least = Arrays.stream(squares).sorted().limit(columns - rank).sum();
    print("  error over least", Math.sqrt(Plain.squaredGap(Plain.of(found), Plain.of(a)) / least));
  }

  private static double[] squaredSingularValues(float[][] a) {
    float[][] columns = Columns.transpose(a);
    var eigen =
        DecompositionFactory_DDRM.eig(
            columns.length, /* computeVectors= */ false, /* isSymmetric= */ true);
    eigen.decompose(Plain.of(new RowProduct(columns).times(columns, ONE)));
    double[] squares = new double[columns.length];
    Arrays.setAll(squares, i -> eigen.getEigenvalue(i).real);
    return squares;
  }

  private static Transform sketch(int inputs, int outputs) {
    return Transform.builder(inputs, outputs)
        .type(TransformType.SRHT)
        .precondition(true)
        .threads(1)
        .build();
  }

  private static <T> T time(String name, Supplier<T> method) {
    long first = System.nanoTime();
    long best = Long.MAX_VALUE;
    T result;
    int runs = 0;
    do {
      long start = System.nanoTime();
      result = method.get();
      best = Math.min(best, System.nanoTime() - start);
    } while (++runs < 2 || System.nanoTime() - first < NANOS);
    print(name + ", seconds", (double) best / 1e9);
    return result;
  }

  private static void print(String name, double value) {
    System.out.println(String.format(Locale.ROOT, "%-45s %8.4f", name, value));
  }
}
