package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;

import io.github.jlann.embed.internal.transform.TransformSpec;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Codes that hold the residual's sketch A r itself, and are compared in the transform's norm, l2 or
 * l1. A slot holds these four floats, and then the m values as floats or as signed bytes:
 *
 * <ol>
 *   <li>for bytes, the factor that turns them into coordinates
 *   <li>for bytes, the norm of the error that rounding to them made
 *   <li>|r|^2
 *   <li>the point's component along the mean
 * </ol>
 *
 * @param bytes whether the values are rounded to bytes
 */
public record ReducedCodes(TransformSpec transform, boolean bytes) implements CodeFormat {
  static final int STEP = 0;
  static final int ROUNDING_ERROR = 4;
  static final int SQUARED_RESIDUAL = 8;
  static final int ALONG_MEAN = 12;
  static final int VALUES = 16;

  long slotBytes() {
    return VALUES + (long) transform.outputs() * (bytes ? 1 : Float.BYTES);
  }

  @Override
  public long blockBytes() {
    return BLOCK * slotBytes();
  }

  @Override
  public Writer newWriter(MemorySegment codes) {
    float[] residual = new float[transform.outputs()];
    byte[] rounded = new byte[residual.length];
    return (slot, sketch, centroidSketch, squaredResidual, alongMean) -> {
      long at = slot * slotBytes();
      for (int i = 0; i < residual.length; i++) {
        residual[i] = sketch[i] - centroidSketch[i];
      }
      codes.set(FLOAT, at + SQUARED_RESIDUAL, squaredResidual);
      codes.set(FLOAT, at + ALONG_MEAN, alongMean);
      if (bytes) {
        writeBytes(residual, rounded, codes, at);
      } else {
        MemorySegment.copy(residual, 0, codes, FLOAT, at + VALUES, residual.length);
      }
    };
  }

  private void writeBytes(float[] residual, byte[] rounded, MemorySegment codes, long at) {
    float largest = Float.MIN_NORMAL * Byte.MAX_VALUE;
    for (float value : residual) {
      largest = Math.max(largest, Math.abs(value));
    }
    float step = largest / Byte.MAX_VALUE;
    double absolute = 0;
    double squared = 0;
    for (int i = 0; i < residual.length; i++) {
      rounded[i] = (byte) Math.round(residual[i] / step);
      double error = residual[i] - step * rounded[i];
      absolute += Math.abs(error);
      squared += error * error;
    }
    double norm =
        switch (transform.norm()) {
          case L1 -> absolute;
          case L2 -> Math.sqrt(squared);
        };
    codes.set(FLOAT, at + STEP, step);
    codes.set(FLOAT, at + ROUNDING_ERROR, (float) norm);
    MemorySegment.copy(rounded, 0, codes, ValueLayout.JAVA_BYTE, at + VALUES, rounded.length);
  }

  @Override
  public Scanner newScanner(CodedCells table) {
    return new ReducedScanner(this, table);
  }
}
