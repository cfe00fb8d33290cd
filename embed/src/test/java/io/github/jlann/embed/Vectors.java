package io.github.jlann.embed;

import java.util.Random;

/** Inputs and plain measures for the tests. */
final class Vectors {
  private Vectors() {}

  static float[][] gaussian(int count, int dimension, long seed) {
    Random random = new Random(seed);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    return rows;
  }

  static float[] unit(float[] x) {
    double length = length(x, Norm.L2);
    float[] unit = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      unit[i] = (float) (x[i] / length);
    }
    return unit;
  }

  static double length(float[] x, Norm norm) {
    return norm == Norm.L2 ? Math.sqrt(sumOfPowers(x, 2)) : sumOfPowers(x, 1);
  }

  static double sumOfPowers(float[] x, int power) {
    double sum = 0;
    for (float value : x) {
      sum += power == 1 ? Math.abs(value) : Math.pow(value, power);
    }
    return sum;
  }
}
