package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.sketch.CellShape;

/** Measures the radii and other statistics of a cell while its entries are written. */
final class CellExtent {
  private final float centroidStep;
  private final float centroidLength;
  private int primaries;
  private int spills;
  private double sum;
  private float farthestPrimary;
  private float farthestSpilled;
  private float minAlongMean = Float.POSITIVE_INFINITY;
  private float maxAlongMean = Float.NEGATIVE_INFINITY;

  CellExtent(float centroidStep, float centroidLength) {
    this.centroidStep = centroidStep;
    this.centroidLength = centroidLength;
  }

  void addPrimary(float squaredResidual, float alongMean) {
    primaries++;
    sum += squaredResidual;
    farthestPrimary = Math.max(farthestPrimary, squaredResidual);
    minAlongMean = Math.min(minAlongMean, alongMean);
    maxAlongMean = Math.max(maxAlongMean, alongMean);
  }

  void addSpilled(float squaredResidual) {
    spills++;
    farthestSpilled = Math.max(farthestSpilled, squaredResidual);
  }

  CellShape toShape(int firstBlock) {
    assert primaries > 0 : "a cell without primary entries is dropped";
    float radius = (float) Math.sqrt(farthestPrimary);
    float entryRadius = Math.max(radius, (float) Math.sqrt(farthestSpilled));
    return new CellShape(
        firstBlock,
        primaries,
        primaries + spills,
        centroidStep,
        centroidLength,
        radius,
        entryRadius,
        (float) (sum / primaries),
        minAlongMean,
        maxAlongMean);
  }
}
