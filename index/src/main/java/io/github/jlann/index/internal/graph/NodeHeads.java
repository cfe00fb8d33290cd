package io.github.jlann.index.internal.graph;

import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * The part of each node that describes its own row, in memory with one record every {@code stride}
 * bytes. A head holds:
 *
 * <pre>
 * int    the row
 * int    its primary cell
 * float  the step that a byte of the sketch counts
 * float  the rounded sketch's squared length
 * float  the point's component along the mean, under the dot product
 * 12 bytes of zeros
 * byte^width  the sketch, rounded, and padded with zeros to a multiple of 32
 * </pre>
 */
public record NodeHeads(MemorySegment memory, int width, int stride) {
  private static final int ROW = 0,
      CELL = 4,
      STEP = 8,
      SQUARED_LENGTH = 12,
      ALONG_MEAN = 16,
      SKETCH = 32;

  public NodeHeads {
    assert width % Integer.SIZE == 0 && stride >= bytes(width);
  }

  /** The size of a head. */
  public static int bytes(int width) {
    return SKETCH + width;
  }

  public int count() {
    return (int) (memory.byteSize() / stride);
  }

  /** Where a node starts. */
  public long at(int node) {
    return (long) node * stride;
  }

  public int row(int node) {
    return memory.get(INT, at(node) + ROW);
  }

  public int cell(int node) {
    return memory.get(INT, at(node) + CELL);
  }

  public float step(int node) {
    return memory.get(FLOAT, at(node) + STEP);
  }

  public float squaredLength(int node) {
    return memory.get(FLOAT, at(node) + SQUARED_LENGTH);
  }

  public float alongMean(int node) {
    return memory.get(FLOAT, at(node) + ALONG_MEAN);
  }

  /** The squared distance from a padded sketch to a node's rounded one. */
  public float squaredDistance(float[] sketch, int node) {
    return DistanceKernels.BEST.squaredDistanceToBytes(
        sketch, memory, at(node) + SKETCH, step(node));
  }

  /** Writes a node's rounded sketch. */
  public void readSketch(int node, float[] out) {
    DistanceKernels.BEST.widenBytes(memory, at(node) + SKETCH, step(node), 0, out);
  }

  /** Writes a head. {@code scratch} has the width. */
  public void write(int node, int row, int cell, float[] sketch, float alongMean, byte[] scratch) {
    float largest = Float.MIN_NORMAL * Byte.MAX_VALUE;
    for (float value : sketch) {
      largest = Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    float step = largest / Byte.MAX_VALUE;
    float scale = 1 / step;
    int squares = 0;
    for (int i = 0; i < width; i++) {
      int rounded = Math.round(sketch[i] * scale);
      scratch[i] = (byte) rounded;
      squares += rounded * rounded;
    }
    memory.set(INT, at(node) + ROW, row);
    memory.set(INT, at(node) + CELL, cell);
    memory.set(FLOAT, at(node) + STEP, step);
    memory.set(FLOAT, at(node) + SQUARED_LENGTH, step * step * (float) squares);
    memory.set(FLOAT, at(node) + ALONG_MEAN, alongMean);
    MemorySegment.copy(scratch, 0, memory, ValueLayout.JAVA_BYTE, at(node) + SKETCH, width);
  }
}
