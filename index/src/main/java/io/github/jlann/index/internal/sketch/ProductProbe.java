package io.github.jlann.index.internal.sketch;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A probe whose keys are minus the dot products of points with the query's unit vector. Its own
 * point is that vector's component across the mean. A centroid's key leaves out the components
 * along the mean, which each entry adds for itself.
 */
final class ProductProbe extends Probe {
  /**
   * How far a cell's best row is assumed to stand out, in radii. Among some hundred rows in some
   * hundred dimensions, the best cosine with a random direction is of this order.
   */
  private static final float OPTIMISM = 0.1f;

  private float alongMean;
  private double keyOffset;

  ProductProbe(Frame frame, int sketchDimension) {
    super(frame, sketchDimension);
  }

  @Override
  double placePoint(float[] query, @Nullable QueryImages images) {
    double queryLength = Frame.length(query);
    if (queryLength == 0) {
      return Double.NaN;
    }
    double exactAlongMean = frame.splitDirection(query, queryLength, point);
    alongMean = (float) exactAlongMean;
    keyOffset = exactAlongMean * frame.originLength();
    queryFactor = 1 / queryLength;
    originFactor = frame.originLength() == 0 ? 0 : exactAlongMean / frame.originLength();
    sharedImages = images;
    return Frame.length(point);
  }

  @Override
  public float keyOf(double score) {
    return Math.nextUp((float) (score * (frame.scale() * queryFactor) + keyOffset));
  }

  @Override
  public boolean readsBytesOf(CellShape cell) {
    return false;
  }

  @Override
  public float centroidKey(float[] x, FloatRows centroids, int cell) {
    return -DistanceKernels.BEST.dot(x, centroids.memory(), centroids.at(cell));
  }

  @Override
  public float bonus(CellShape cell) {
    return outlyingKey(cell, OPTIMISM);
  }

  /** By the inequality of Cauchy and Schwarz. */
  @Override
  public float leastKey(CellShape cell, float centroidKey) {
    return centroidKey + outlyingKey(cell, 1) - 10 * roundingDeviation(cell, centroidKey);
  }

  /**
   * How far the key of a primary entry differs from its centroid's, if it has the most favourable
   * component along the mean in the cell, and a residual that points at the query and is {@code
   * share} times the cell's radius long.
   */
  private float outlyingKey(CellShape cell, float share) {
    return -Math.max(alongMean * cell.minAlongMean(), alongMean * cell.maxAlongMean())
        - share * length * cell.radius();
  }

  /** A spilled entry lies within twice the entries' radius of a primary one. */
  @Override
  public boolean rulesOut(CellShape cell, float centroidKey, float limit) {
    return leastKey(cell, centroidKey) - 2 * cell.entryRadius() > limit;
  }

  @Override
  public boolean coincides(float centroidKey) {
    return false;
  }

  @Override
  public float roundingDeviation(CellShape cell, float centroidKey) {
    return ROUNDING * (cell.centroidLength() + cell.entryRadius()) + Float.MIN_NORMAL;
  }

  @Override
  public float constantWeight() {
    return -alongMean;
  }

  @Override
  public float productWeight() {
    return 1;
  }

  @Override
  public float squaredReach(float centroidKey) {
    return length * length;
  }

  /** A target as long as the vectors keeps the terms of {@link #keyAt} from cancelling. */
  @Override
  public float stretchFor(float vectorLength) {
    return vectorLength + 0x1p-40f;
  }

  @Override
  public void aim(float stretch, MemorySegment centroids, long at, float[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] = stretch * sketch[i];
    }
  }

  /** For the target y and the vector v, 2 y . v = |y|^2 + |v|^2 - |y - v|^2. */
  @Override
  public float keyAt(
      float squaredDistance, float stretch, float squares, float centroidKey, float alongMean) {
    return centroidKey + (squaredDistance - squares) / (2 * stretch) - this.alongMean * alongMean;
  }

  @Override
  public float nodeDeviation(
      float key, float squaredLength, float lengthVariance, float rounding, int width) {
    return (float) Math.sqrt(sketchSquared * ((double) lengthVariance * squaredLength + rounding));
  }

  /** A product has no scale of its own, so it takes that of the products within a cell. */
  @Override
  public float unitOf(float key, CellShape nearest) {
    return length * (float) Math.sqrt(nearest.spread()) / 2;
  }

  /** The query is a direction, whose error is multiplied by a row's length. */
  @Override
  public float blurOf(float squaredSketchError, float rowLength) {
    return squaredSketchError * (rowLength * rowLength);
  }
}
