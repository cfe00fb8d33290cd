package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignScan;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;

/**
 * {@link SignCodes} of a few sketches around one centre, which a build makes for a moment to
 * estimate the distances among them. For one thread.
 */
public final class ResidualCodes {
  private static final long COLUMN_BYTES = (long) BLOCK * Integer.BYTES;

  private final MemorySegment codes;
  private final long blockBytes;
  private final PlaneQuery query;
  private final float[] residual;
  private final int[] words;
  private final float[] sums = new float[2];

  /** The width is a multiple of 32. */
  public ResidualCodes(int width, int slots) {
    blockBytes = SignScan.blockBytes(width / Integer.SIZE);
    codes = NativeMemory.allocate(Math.ceilDiv(slots, BLOCK) * blockBytes);
    query = new PlaneQuery(width / Integer.SIZE);
    words = new int[width / Integer.SIZE];
    residual = new float[width];
  }

  /** Codes a sketch that is so far from the centre. Returns false if the two are equal. */
  public boolean set(int slot, float[] sketch, float[] centre, float squaredDistance) {
    SignCodeKernels.BEST.signs(sketch, centre, words, sums);
    long at = slot / BLOCK * blockBytes + (long) (slot % BLOCK) * Integer.BYTES;
    for (int word : words) {
      codes.set(INT, at, word);
      at += COLUMN_BYTES;
    }
    codes.set(
        FLOAT, at + SignCodes.FACTOR * COLUMN_BYTES, SignCodes.factor(squaredDistance, sums[0]));
    codes.set(FLOAT, at + SignCodes.AROUND_CENTROID * COLUMN_BYTES, squaredDistance);
    return sums[0] > 0;
  }

  /** Estimates the squared distances from a sketch to those in some slots, and in their blocks. */
  public void estimateFrom(
      float[] sketch, float[] centre, float squaredDistance, int from, int to, float[] estimates) {
    for (int i = 0; i < residual.length; i++) {
      residual[i] = sketch[i] - centre[i];
    }
    query.round(residual, squaredDistance);
    query.scoreAs(squaredDistance, SignCodes.AROUND_CENTROID, 1, 2, 0);
    int first = from / BLOCK;
    query.scan(
        codes, first * blockBytes, Math.ceilDiv(to, BLOCK) - first, estimates, first * BLOCK);
  }
}
