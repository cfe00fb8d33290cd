package io.github.jlann.index.internal.sketch;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** A probe whose keys are squared distances between points. */
final class DistanceProbe extends Probe {
  /**
   * A shared image gives a sketch as the difference of two vectors about as long as the origin. If
   * the point is this many times shorter than that, the subtraction loses six of a float's 24 bits.
   */
  private static final double MAX_CANCELLATION = 64;

  /** The rounding error grows with the lengths of the points plus this length. */
  private float roundingLength;

  DistanceProbe(Frame frame, int sketchDimension) {
    super(frame, sketchDimension);
  }

  @Override
  double placePoint(float[] query, @Nullable QueryImages images) {
    queryFactor = frame.place(query, point);
    originFactor = 1;
    double pointLength = Frame.length(point);
    sharedImages = frame.originLength() <= MAX_CANCELLATION * pointLength ? images : null;
    roundingLength =
        frame.roundingLength() + (sharedImages == null ? 0 : (float) frame.originLength());
    return pointLength;
  }

  /** A Manhattan distance is at least the Euclidean one, so it gives only an upper bound. */
  @Override
  public float keyOf(double score) {
    double value = geometry().hasErrorBound() ? score : score * score;
    LengthRange lengths = frame.productLengths();
    if (lengths != null) {
      value = 1 - lengths.leastCosine(-score * queryFactor / frame.scale());
    }
    // Between unit vectors, the squared distance is 2 (1 - cosine).
    double factor = frame.scale() * frame.scale() * (geometry().normalises() ? 2 : 1);
    return Math.nextUp((float) (value * factor));
  }

  @Override
  public boolean readsBytesOf(CellShape cell) {
    return cell.centroidStep() > 0;
  }

  @Override
  public float centroidKey(float[] x, FloatRows centroids, int cell) {
    return DistanceKernels.BEST.squaredDistance(x, centroids.memory(), centroids.at(cell));
  }

  @Override
  public float bonus(CellShape cell) {
    return 0;
  }

  /** By the triangle inequality. */
  @Override
  public float leastKey(CellShape cell, float centroidKey) {
    float gap = Math.max(0, (float) Math.sqrt(centroidKey) - cell.radius());
    return gap * gap - 10 * roundingDeviation(cell, centroidKey);
  }

  @Override
  public boolean coincides(float centroidKey) {
    float pointError = ROUNDING * length;
    return centroidKey <= pointError * pointError;
  }

  @Override
  public float roundingDeviation(CellShape cell, float centroidKey) {
    float extent = cell.centroidLength() + cell.entryRadius();
    float pointError = ROUNDING * (length + extent + roundingLength);
    return 2 * pointError * ((float) Math.sqrt(centroidKey) + cell.entryRadius() + pointError)
        + Float.MIN_NORMAL;
  }

  @Override
  public float constantWeight() {
    return 1;
  }

  @Override
  public float productWeight() {
    return 2;
  }

  @Override
  public float squaredReach(float centroidKey) {
    return centroidKey;
  }

  @Override
  public float stretchFor(float vectorLength) {
    return 1;
  }

  /** The target is q - c, since |q - x| = |(q - c) - r|. */
  @Override
  public void aim(float stretch, MemorySegment centroids, long at, float[] target) {
    DistanceKernels.BEST.subtract(sketch, centroids, at, target);
  }

  @Override
  public float keyAt(
      float squaredDistance, float stretch, float squares, float centroidKey, float alongMean) {
    return squaredDistance;
  }

  @Override
  public float nodeDeviation(
      float key, float squaredLength, float lengthVariance, float rounding, int width) {
    return (float) Math.sqrt(key * ((double) lengthVariance * key + 4 * rounding))
        + rounding * (float) width;
  }

  @Override
  public float unitOf(float key, CellShape nearest) {
    return key;
  }

  @Override
  public float blurOf(float squaredSketchError, float rowLength) {
    return squaredSketchError;
  }

  @Override
  public float squaredDistanceIn(float key) {
    return key;
  }
}
