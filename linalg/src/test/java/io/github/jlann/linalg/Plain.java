package io.github.jlann.linalg;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** Test matrices, and exact arithmetic on them in doubles. */
final class Plain {
  private Plain() {}

  static float[][] gaussian(int rows, int columns, long seed) {
    return gaussian(rows, columns, seed, unused -> 1);
  }

  static float[][] gaussian(int rows, int columns, long seed, IntToDoubleFunction columnScale) {
    Random random = new Random(seed);
    float[][] matrix = new float[rows][columns];
    for (float[] row : matrix) {
      for (int j = 0; j < columns; j++) {
        row[j] = (float) (random.nextGaussian() * columnScale.applyAsDouble(j));
      }
    }
    return matrix;
  }

  static DMatrixRMaj of(float[]... rows) {
    return Factorisations.toDoubles(rows);
  }

  static DMatrixRMaj column(float[] values) {
    return CommonOps_DDRM.transpose(of(values), null);
  }

  static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  static DMatrixRMaj of(LowRank approximation) {
    DMatrixRMaj scaled = of(approximation.u());
    CommonOps_DDRM.multCols(scaled, of(approximation.singularValues()).data);
    return times(scaled, of(approximation.vTransposed()));
  }

  static double square(DMatrixRMaj a) {
    return Math.pow(NormOps_DDRM.fastNormF(a), 2);
  }

  static double squaredGap(DMatrixRMaj a, DMatrixRMaj b) {
    return square(CommonOps_DDRM.subtract(a, b, null));
  }
}
