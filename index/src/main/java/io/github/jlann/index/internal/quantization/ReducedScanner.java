package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;

/**
 * Estimates keys from {@link ReducedCodes}, by the l2 or l1 distance between the sketch of a
 * residual and the probe's {@linkplain Probe#aim target}.
 */
final class ReducedScanner implements CodeFormat.Scanner {
  private static final DistanceKernels KERNELS = DistanceKernels.BEST;

  private final ReducedCodes format;
  private final CodedCells table;
  private Probe probe = Probe.NONE;
  private final boolean l1;
  private final float lengthDeviation;
  private final float[] target;

  // Of the last scan.
  private long firstSlot;
  private float centroidKey;
  private float stretch;
  private float squaredTarget;

  ReducedScanner(ReducedCodes format, CodedCells table) {
    this.format = format;
    this.table = table;
    l1 = format.transform().norm() == Norm.L1;
    lengthDeviation = (float) lengthDeviation(format.transform());
    target = new float[format.transform().outputs()];
  }

  /** The standard deviation of a sketch's norm, relative to the length that it estimates. */
  static double lengthDeviation(TransformSpec transform) {
    double gaussianVariance = transform.norm() == Norm.L1 ? Math.PI / 2 - 1 : 0.5;
    return Math.sqrt(
        Math.max(0, gaussianVariance / transform.outputs() + transform.extraVariance() / 4));
  }

  @Override
  public void start(Probe query) {
    probe = query;
  }

  @Override
  public void scan(
      int cell, int from, int to, float centroidKey, float deviations, float[] bounds, int at) {
    CellShape shape = table.shape(cell);
    float queryLength = (float) Math.sqrt(probe.squaredReach(centroidKey));
    stretch = probe.stretchFor(shape.radius() / Math.max(queryLength, 0x1p-20f));
    probe.aim(
        stretch, table.centroidSketches().memory(), table.centroidSketches().at(cell), target);
    float slack = deviations * probe.roundingDeviation(shape, centroidKey);
    float shrink = 1 / (1 + deviations * lengthDeviation);
    firstSlot = (long) shape.firstBlock() * BLOCK;
    this.centroidKey = centroidKey;
    squaredTarget = square(stretch * queryLength);
    MemorySegment codes = table.codes();
    for (int entry = from; entry < to; entry++) {
      long slot = (firstSlot + entry) * format.slotBytes();
      float least = distance(codes, slot) - codes.get(FLOAT, slot + ReducedCodes.ROUNDING_ERROR);
      bounds[at + entry - from] = keyAt(Math.max(0, least) * shrink, slot) - slack;
    }
  }

  private float keyAt(float distance, long slot) {
    float squares = squaredTarget + table.codes().get(FLOAT, slot + ReducedCodes.SQUARED_RESIDUAL);
    float alongMean = table.codes().get(FLOAT, slot + ReducedCodes.ALONG_MEAN);
    return probe.keyAt(square(distance), stretch, squares, centroidKey, alongMean);
  }

  private float distance(MemorySegment codes, long slot) {
    long values = slot + ReducedCodes.VALUES;
    if (format.bytes()) {
      float step = codes.get(FLOAT, slot + ReducedCodes.STEP);
      return l1
          ? KERNELS.l1DistanceToBytes(target, codes, values, step)
          : (float) Math.sqrt(KERNELS.squaredDistanceToBytes(target, codes, values, step));
    }
    return l1
        ? KERNELS.l1Distance(target, codes, values)
        : (float) Math.sqrt(KERNELS.squaredDistance(target, codes, values));
  }

  @Override
  public float estimate(int entry, float bound) {
    long slot = (firstSlot + entry) * format.slotBytes();
    return keyAt(distance(table.codes(), slot), slot);
  }

  private static float square(float value) {
    return value * value;
  }
}
