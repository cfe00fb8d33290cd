package io.github.jlann.kernels.internal.distance;

import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.SHORT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Distances and widening, without SIMD. */
final class ScalarDistanceKernels implements DistanceKernels {
  @Override
  public double squaredNorm(float[] x, int at, int length) {
    double sum = 0;
    for (int i = at; i < at + length; i++) {
      sum += (double) x[i] * x[i];
    }
    return sum;
  }

  @Override
  public boolean areWhole(float[] x) {
    for (float value : x) {
      if (value != Math.rint(value)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public float squaredDistance(float[] x, MemorySegment rows, long at) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += square(x[i] - value(rows, at, i));
    }
    return sum;
  }

  @Override
  public float dot(float[] x, MemorySegment rows, long at) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * value(rows, at, i);
    }
    return sum;
  }

  @Override
  public float l1Distance(float[] x, MemorySegment rows, long at) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Math.abs(x[i] - value(rows, at, i));
    }
    return sum;
  }

  @Override
  public float squaredDistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += square(x[i] - scale * rows.get(ValueLayout.JAVA_BYTE, at + i));
    }
    return sum;
  }

  @Override
  public float l1DistanceToBytes(float[] x, MemorySegment rows, long at, float scale) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Math.abs(x[i] - scale * rows.get(ValueLayout.JAVA_BYTE, at + i));
    }
    return sum;
  }

  @Override
  public void dotAndSquares(float[] x, MemorySegment rows, long at, float[] sums) {
    float dot = 0, squares = 0;
    for (int i = 0; i < x.length; i++) {
      float value = value(rows, at, i);
      dot += x[i] * value;
      squares += value * value;
    }
    sums[0] = dot;
    sums[1] = squares;
  }

  @Override
  public float subtract(float[] x, MemorySegment rows, long at, float[] out) {
    float sum = 0;
    for (int i = 0; i < x.length; i++) {
      out[i] = x[i] - value(rows, at, i);
      sum += square(out[i]);
    }
    return sum;
  }

  @Override
  public double exactSquaredDistance(double[] x, MemorySegment rows, long at) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      double difference = x[i] - value(rows, at, i);
      sum += difference * difference;
    }
    return sum;
  }

  @Override
  public double exactDot(double[] x, MemorySegment rows, long at) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * value(rows, at, i);
    }
    return sum;
  }

  @Override
  public double exactL1Distance(double[] x, MemorySegment rows, long at) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Math.abs(x[i] - value(rows, at, i));
    }
    return sum;
  }

  @Override
  public double exactDotWithUnit(double[] x, MemorySegment rows, long at) {
    double dot = 0, squares = 0;
    for (int i = 0; i < x.length; i++) {
      double value = value(rows, at, i);
      dot += x[i] * value;
      squares += value * value;
    }
    return dot / Math.sqrt(squares);
  }

  @Override
  public void widenBytes(MemorySegment rows, long at, float scale, float bias, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = scale * rows.get(ValueLayout.JAVA_BYTE, at + i) + bias;
    }
  }

  @Override
  public void widenFloat16(MemorySegment rows, long at, float scale, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = scale * Float.float16ToFloat(rows.get(SHORT, at + 2L * i));
    }
  }

  @Override
  public void widenBfloat16(MemorySegment rows, long at, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Float.intBitsToFloat(rows.get(SHORT, at + 2L * i) << Short.SIZE);
    }
  }

  static float value(MemorySegment rows, long at, int i) {
    return rows.get(FLOAT, at + (long) Float.BYTES * i);
  }

  static float square(float value) {
    return value * value;
  }
}
