package io.github.jlann.index.internal.sketch;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.rows.LengthRange;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A query in the form that one segment's cells and codes need: its {@link Frame point} and that
 * point's sketch. Reused from query to query by one thread.
 *
 * <p>Centroids and entries are ranked by a <em>key</em>, and a smaller key is nearer. Here it is
 * the squared distance between two points, and in a {@link ProductProbe} minus their dot product.
 * All that differs between the two is a method of this class, so that routing, codes and the graph
 * have one formula for both. With r an entry's residual and K the constant of its code, that is
 *
 * <pre>key = centroid key + constantWeight K - productWeight (estimate of q . r)</pre>
 */
public sealed class Probe permits ProductProbe {
  /** Squares of longer points would overflow. Rows are scaled to stay far below this. */
  private static final double MAX_LENGTH = 0x1p50;

  /**
   * A generous standard deviation for the float rounding in a point or sketch, relative to its
   * length: about eight times a float's precision.
   */
  static final float ROUNDING = 1e-6f;

  /**
   * A shared image gives a sketch as the difference of two vectors about as long as the origin. If
   * the point is this many times shorter than that, the subtraction loses six of a float's 24 bits.
   */
  private static final double MAX_CANCELLATION = 64;

  /** What a reader holds before its first query. It has no coordinates to change. */
  public static final Probe NONE = forSketches(0);

  final Frame frame;
  final float[] point;
  final float[] sketch;
  float sketchSquared;
  float length;

  /** The point equals the query times the first factor, minus the origin times the second. */
  double queryFactor, originFactor;

  /** The images that came with the query, if they are precise enough for this frame. */
  @Nullable QueryImages sharedImages;

  /** The rounding error grows with the lengths of the points plus this length. */
  private float roundingLength;

  private @Nullable SignLookup tables;
  private boolean tablesAreCurrent;

  Probe(Frame frame, int sketchDimension) {
    this.frame = frame;
    point = new float[frame.origin().length];
    sketch = new float[sketchDimension];
  }

  public static Probe of(Frame frame, int sketchDimension) {
    return frame.geometry().hasDistanceKeys()
        ? new Probe(frame, sketchDimension)
        : new ProductProbe(frame, sketchDimension);
  }

  /** A probe for plain distances between sketches, which takes its queries by {@link #setPoint}. */
  public static Probe forSketches(int dimension) {
    return of(new Frame(Geometry.EUCLIDEAN, 1, new float[dimension]), dimension);
  }

  /** Sets the query to a vector that is already a sketch. */
  public void setPoint(float[] values) {
    setSketch(values);
    length = (float) Math.sqrt(sketchSquared);
  }

  /**
   * Sets the query to a raw vector and computes its point. A call of {@code setSketch} must follow.
   *
   * @param images the query's images, if several segments share them
   * @return false if the query has no usable point, so that only an exact scan can answer it
   */
  public boolean place(float[] query, @Nullable QueryImages images) {
    assert query.length == point.length;
    double pointLength = placePoint(query, images);
    length = (float) pointLength;
    return pointLength < MAX_LENGTH;
  }

  /** Sets the point, its factors and the shared images. Returns its length, or NaN for no point. */
  double placePoint(float[] query, @Nullable QueryImages images) {
    queryFactor = frame.place(query, point);
    originFactor = 1;
    double pointLength = Frame.length(point);
    sharedImages = frame.originLength() <= MAX_CANCELLATION * pointLength ? images : null;
    roundingLength =
        frame.roundingLength() + (sharedImages == null ? 0 : (float) frame.originLength());
    return pointLength;
  }

  /** Sets the sketch to an image of {@link #point} that was computed elsewhere. */
  public void setSketch(float[] image) {
    System.arraycopy(image, 0, sketch, 0, sketch.length);
    measureSketch();
  }

  /** Computes the sketch, which is the image of {@link #point}. */
  public void setSketch(PointEmbedder embedder) {
    embedder.embed(this, sketch);
    measureSketch();
  }

  private void measureSketch() {
    tablesAreCurrent = false;
    sketchSquared = (float) DistanceKernels.BEST.squaredNorm(sketch, 0, sketch.length);
  }

  /** The metric of the keys. */
  public Geometry geometry() {
    return frame.geometry();
  }

  /** The query's point, which is the transform's input. */
  public float[] point() {
    return point;
  }

  public float[] sketch() {
    return sketch;
  }

  /** The squared length of the sketch. */
  public float sketchSquared() {
    return sketchSquared;
  }

  /**
   * The look-up tables of a sketch whose length is a multiple of 32. Routing, the cells and the
   * graph all copy them, so they are made once.
   */
  public SignLookup sketchTables() {
    if (tables == null) {
      tables = new SignLookup(sketch.length, 0);
    }
    if (!tablesAreCurrent) {
      tables.set(sketch);
      tablesAreCurrent = true;
    }
    return tables;
  }

  /**
   * The key of a row with this exact score, rounded up. A Manhattan distance is at least the
   * Euclidean one, so it gives only an upper bound.
   */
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

  /** Whether a cell's centroid is read from its bytes. */
  public boolean readsBytesOf(CellShape cell) {
    return cell.centroidStep() > 0;
  }

  /**
   * The key of a centroid in floats. {@code x} is the point or the sketch, as the centroids are.
   */
  public float centroidKey(float[] x, FloatRows centroids, int cell) {
    return DistanceKernels.BEST.squaredDistance(x, centroids.memory(), centroids.at(cell));
  }

  /** What is added to a centroid's key to give its cell's turn in the routing. */
  public float bonus(CellShape cell) {
    return 0;
  }

  /** A lower bound on the keys of a cell's primary entries, by the triangle inequality. */
  public float leastKey(CellShape cell, float centroidKey) {
    float gap = Math.max(0, (float) Math.sqrt(centroidKey) - cell.radius());
    return gap * gap - 10 * roundingDeviation(cell, centroidKey);
  }

  /**
   * Whether a scan that counts cells can pass over one, because all its entries lie beyond a limit.
   * A scan by distances has stopped long before that.
   */
  public boolean rulesOut(CellShape cell, float centroidKey, float limit) {
    return false;
  }

  /** Whether a centroid with this key equals the query's point, up to rounding. */
  public boolean coincides(float centroidKey) {
    float pointError = ROUNDING * length;
    return centroidKey <= pointError * pointError;
  }

  /** The standard deviation that float rounding alone adds to the keys in a cell. */
  public float roundingDeviation(CellShape cell, float centroidKey) {
    float extent = cell.centroidLength() + cell.entryRadius();
    float pointError = ROUNDING * (length + extent + roundingLength);
    return 2 * pointError * ((float) Math.sqrt(centroidKey) + cell.entryRadius() + pointError)
        + Float.MIN_NORMAL;
  }

  public float constantWeight() {
    return 1;
  }

  public float productWeight() {
    return 2;
  }

  /** The squared length of the vector whose product with a residual a sign code estimates. */
  public float squaredReach(float centroidKey) {
    return centroidKey;
  }

  /**
   * Nodes, and codes that are not signs, hold a sketch itself and give its distance from a
   * <em>target</em>. That is the query's sketch times this, among vectors of about the given
   * length.
   */
  public float stretchFor(float vectorLength) {
    return 1;
  }

  /** Writes the target for the residuals from a centroid: q - c, as |q - x| = |(q - c) - r|. */
  public void aim(float stretch, MemorySegment centroids, long at, float[] target) {
    DistanceKernels.BEST.subtract(sketch, centroids, at, target);
  }

  /**
   * The key of a residual or a node from its squared distance to the target.
   *
   * @param squares the sum of the squared lengths of the target and of the vector
   * @param centroidKey 0 for a node
   */
  public float keyAt(
      float squaredDistance, float stretch, float squares, float centroidKey, float alongMean) {
    return squaredDistance;
  }

  /**
   * The standard deviation of a node's key.
   *
   * @param lengthVariance the relative variance that the transform gives a squared length
   * @param rounding the variance of rounding each of the node's {@code width} coordinates
   */
  public float nodeDeviation(
      float key, float squaredLength, float lengthVariance, float rounding, int width) {
    return (float) Math.sqrt(key * ((double) lengthVariance * key + 4 * rounding))
        + rounding * (float) width;
  }

  /** What differences from this key are measured in, around the query's nearest cell. */
  public float unitOf(float key, CellShape nearest) {
    return key;
  }

  /** The squared distance within which an error in the sketch leaves rows in any order. */
  public float blurOf(float squaredSketchError, float rowLength) {
    return squaredSketchError;
  }
}
