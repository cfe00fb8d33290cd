package io.github.jlann.index.internal.quantization;

import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.index.internal.sketch.Probe;
import java.lang.foreign.MemorySegment;

/**
 * How the sketch of a residual is stored as a code, and how an entry's {@link Probe key} is
 * estimated from that code.
 */
public interface CodeFormat {
  /** The size of a block of 16 codes. */
  long blockBytes();

  /** Makes one thread's writer into {@code codes}. */
  Writer newWriter(MemorySegment codes);

  /** Makes one thread's reader of a table in this format, for one query at a time. */
  Scanner newScanner(CodedCells table);

  /** Encodes points. */
  @FunctionalInterface
  interface Writer {
    /**
     * Writes the code of {@code sketch - centroidSketch}.
     *
     * @param squaredResidual the squared distance from the point to the centroid, before the
     *     transform
     * @param alongMean the point's {@link Frame#alongMean component along the mean}; used under the
     *     dot product only
     */
    void write(
        long slot, float[] sketch, float[] centroidSketch, float squaredResidual, float alongMean);
  }

  /** Estimates the keys of a cell's entries. Allocates nothing. */
  interface Scanner {
    /** Takes in a query with its sketch. The probe must not change until the last scan for it. */
    void start(Probe probe);

    /**
     * Writes a lower bound on the key of each of a cell's entries in a range, which starts with a
     * block, from {@code bounds[at]} on. A bound is the estimate minus {@code deviations} standard
     * deviations of its error, which is about normal. It may write up to the end of the last block,
     * so {@code bounds} needs room for that.
     */
    void scan(
        int cell, int from, int to, float centroidKey, float deviations, float[] bounds, int at);

    /**
     * The estimated key of an entry of the last scan, counted from the start of its cell, given the
     * bound that the scan wrote for it.
     */
    float estimate(int entry, float bound);
  }
}
