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
  private final Probe probe;
  private final boolean l1;
  private final float lengthDeviation;
  private final float[] target;
  private final float[] estimates;

  ReducedScanner(ReducedCodes format, CodedCells table, Probe probe) {
    this.format = format;
    this.table = table;
    this.probe = probe;
    l1 = format.transform().norm() == Norm.L1;
    lengthDeviation = (float) lengthDeviation(format.transform());
    target = new float[probe.sketch().length];
    estimates = new float[table.maxSlots()];
  }

  /** The standard deviation of a sketch's norm, relative to the length that it estimates. */
  static double lengthDeviation(TransformSpec transform) {
    double gaussianVariance = transform.norm() == Norm.L1 ? Math.PI / 2 - 1 : 0.5;
    return Math.sqrt(
        Math.max(0, gaussianVariance / transform.outputs() + transform.extraVariance() / 4));
  }

  @Override
  public void start() {}

  @Override
  public void scan(
      int cell, int entries, float centroidKey, float deviations, float[] bounds, int at) {
    CellShape shape = table.shape(cell);
    float queryLength = (float) Math.sqrt(probe.squaredReach(centroidKey));
    float stretch = probe.stretchFor(shape.radius() / Math.max(queryLength, 0x1p-20f));
    probe.aim(
        stretch, table.centroidSketches().memory(), table.centroidSketches().at(cell), target);
    float slack = deviations * probe.roundingDeviation(shape, centroidKey);
    float shrink = 1 / (1 + deviations * lengthDeviation);
    MemorySegment codes = table.codes();
    for (int entry = 0; entry < entries; entry++) {
      long slot = ((long) shape.firstBlock() * BLOCK + entry) * format.slotBytes();
      float distance = distance(codes, slot);
      float least =
          Math.max(0, distance - codes.get(FLOAT, slot + ReducedCodes.ROUNDING_ERROR)) * shrink;
      float squares =
          square(stretch * queryLength) + codes.get(FLOAT, slot + ReducedCodes.SQUARED_RESIDUAL);
      float alongMean = codes.get(FLOAT, slot + ReducedCodes.ALONG_MEAN);
      estimates[entry] = probe.keyAt(square(distance), stretch, squares, centroidKey, alongMean);
      bounds[at + entry] =
          probe.keyAt(square(least), stretch, squares, centroidKey, alongMean) - slack;
    }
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
    return estimates[entry];
  }

  private static float square(float value) {
    return value * value;
  }
}
