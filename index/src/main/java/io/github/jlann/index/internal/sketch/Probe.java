package io.github.jlann.index.internal.sketch;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A query in the form that one segment's cells and codes need: its {@link Frame point} and that
 * point's sketch. Reused from query to query by one thread.
 *
 * <p>Centroids and entries are ranked by a <em>key</em>, and a smaller key is nearer. It is either
 * a squared distance ({@link DistanceProbe}) or minus a dot product ({@link ProductProbe}). All
 * that differs between the two is a method here, so that routing, codes and the graph have one
 * formula for both. With r an entry's residual and K the constant of its code, that is
 *
 * <pre>key = centroid key + constantWeight K - productWeight (estimate of q . r)</pre>
 */
public abstract sealed class Probe permits DistanceProbe, ProductProbe {
  /** Squares of longer points would overflow. Rows are scaled to stay far below this. */
  private static final double MAX_LENGTH = 0x1p50;

  /**
   * A generous standard deviation for the float rounding in a point or sketch, relative to its
   * length: about eight times a float's precision.
   */
  static final float ROUNDING = 1e-6f;

  final Frame frame;
  final float[] point;
  final float[] sketch;
  float sketchSquared;
  float length;

  /** The point equals the query times the first factor, minus the origin times the second. */
  double queryFactor, originFactor;

  /** The images that came with the query, if they are precise enough for this frame. */
  @Nullable QueryImages sharedImages;

  private @Nullable SignLookup tables;
  private boolean tablesAreCurrent;

  Probe(Frame frame, int sketchDimension) {
    this.frame = frame;
    point = new float[frame.origin().length];
    sketch = new float[sketchDimension];
  }

  public static Probe of(Frame frame, int sketchDimension) {
    return frame.geometry().hasDistanceKeys()
        ? new DistanceProbe(frame, sketchDimension)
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
  abstract double placePoint(float[] query, @Nullable QueryImages images);

  /** Sets the sketch to an image of {@link #point} that was computed elsewhere. */
  public void setSketch(float[] image) {
    System.arraycopy(image, 0, sketch, 0, sketch.length);
    measureSketch();
  }

  /** Computes the sketch, which is the image of {@link #point}. */
  public void setSketch(PointEmbedder embedder) {
    embedder.embed(sketch);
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

  /** The key of a row with this exact score, rounded up. */
  public abstract float keyOf(double score);

  // Cells.

  /** Whether a centroid that is also stored as bytes is read from those. */
  public abstract boolean readsBytesOf(CellShape cell);

  /**
   * The key of a centroid in floats. {@code x} is the point or the sketch, as the centroids are.
   */
  public abstract float centroidKey(float[] x, FloatRows centroids, int cell);

  /** What is added to a centroid's key to give its cell's turn in the routing. */
  public abstract float bonus(CellShape cell);

  /** A lower bound on the keys of a cell's primary entries. */
  public abstract float leastKey(CellShape cell, float centroidKey);

  /** Whether a centroid with this key equals the query's point, up to rounding. */
  public abstract boolean coincides(float centroidKey);

  /** The standard deviation that float rounding alone adds to the keys in a cell. */
  public abstract float roundingDeviation(CellShape cell, float centroidKey);

  // Sign codes.

  public abstract float constantWeight();

  public abstract float productWeight();

  /** The squared length of the vector whose product with a residual is estimated. */
  public abstract float squaredReach(float centroidKey);

  // Codes and nodes that hold a sketch itself, and so give its distance from a target.

  /** What the query is multiplied by to be a target among vectors of about this length. */
  public abstract float stretchFor(float vectorLength);

  /** Writes the target for the residuals from a centroid, given the centroid's sketch. */
  public abstract void aim(float stretch, MemorySegment centroids, long at, float[] target);

  /**
   * The key of a residual or a node from its squared distance to the target.
   *
   * @param centroidKey 0 for a node
   * @param squares the sum of the squared lengths of the target and of the vector
   */
  public abstract float keyAt(
      float squaredDistance, float stretch, float squares, float centroidKey, float alongMean);

  /**
   * The standard deviation of a node's key.
   *
   * @param lengthVariance the relative variance that the transform gives a squared length
   * @param rounding the variance of rounding each of the node's {@code width} coordinates
   */
  public abstract float nodeDeviation(
      float key, float squaredLength, float lengthVariance, float rounding, int width);

  // The scale of keys near the query's nearest cell.

  /** What differences from this key are measured in. */
  public abstract float unitOf(float key, CellShape nearest);

  /** The squared distance within which an error in the sketch leaves rows in any order. */
  public abstract float blurOf(float squaredSketchError, float rowLength);

  /** The part of a key that is a squared distance: all or nothing. */
  public abstract float squaredDistanceIn(float key);
}
