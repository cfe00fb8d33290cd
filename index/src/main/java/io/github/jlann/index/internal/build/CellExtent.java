package io.github.jlann.index.internal.build;

import io.github.jlann.index.internal.CellShape;

/** Gathers the shape of a cell while its entries are written. */
final class CellExtent {
  private final float centreStep;
  private final float centreLength;
  private int members;
  private int guests;
  private double sum;
  private float farthestMember;
  private float farthestGuest;
  private float lowest = Float.POSITIVE_INFINITY;
  private float highest = Float.NEGATIVE_INFINITY;

  CellExtent(float centreStep, float centreLength) {
    this.centreStep = centreStep;
    this.centreLength = centreLength;
  }

  void addMember(float squaredResidual, float height) {
    members++;
    sum += squaredResidual;
    farthestMember = Math.max(farthestMember, squaredResidual);
    lowest = Math.min(lowest, height);
    highest = Math.max(highest, height);
  }

  void addGuest(float squaredResidual) {
    guests++;
    farthestGuest = Math.max(farthestGuest, squaredResidual);
  }

  CellShape toShape(int firstBlock) {
    float radius = (float) Math.sqrt(farthestMember);
    float reach = Math.max(radius, (float) Math.sqrt(farthestGuest));
    return new CellShape(
        firstBlock,
        members,
        members + guests,
        centreStep,
        centreLength,
        radius,
        reach,
        (float) (sum / members),
        lowest,
        highest);
  }
}
