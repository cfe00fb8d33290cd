package io.github.jlann.index.internal;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.Arrays;

/** The one way by which the tests build a segment, with its points and centroids in doubles. */
public final class BuiltSegment {
  private final Segment.Sketched parts;
  private final float[][] rows;
  private final double[][] points;
  private final double[][] centroids;

  public BuiltSegment(float[][] rows, SegmentOptions options) {
    this(rows, options, Storage.MEMORY);
  }

  public BuiltSegment(float[][] rows, SegmentOptions options, Storage storage) {
    this.rows = rows;
    Workers workers = new Workers(2);
    parts =
        new SegmentBuilder(options, workers, storage, unused -> {})
            .build(CheckedRows.copyOf(rows, options.geometry(), workers))
            .sketched();
    points = Arrays.stream(rows).map(this::pointOf).toArray(double[][]::new);
    centroids = new double[cells().count()][];
    // Behind a rotation the table holds only the centroids' sketches; its transpose undoes it.
    double[][] rotation = cells().centroidsAreSketches() ? Naive.matrix(parts.transform()) : null;
    float[] stored = new float[cells().centroids().dimension()];
    for (int cell = 0; cell < centroids.length; cell++) {
      cells().centroids().get(cell, stored);
      centroids[cell] = rotation == null ? Naive.doubles(stored) : unrotated(rotation, stored);
    }
  }

  public static SegmentOptions options(
      Geometry geometry, CodeType code, TransformType transform, int width, long seed) {
    return new SegmentOptions(geometry, code, Norm.L2, transform, width, seed);
  }

  private static double[] unrotated(double[][] rotation, float[] sketch) {
    double[] point = new double[rotation[0].length];
    for (int output = 0; output < sketch.length; output++) {
      for (int input = 0; input < point.length; input++) {
        point[input] += rotation[output][input] * sketch[output];
      }
    }
    return point;
  }

  public Segment.Sketched parts() {
    return parts;
  }

  public CellTable cells() {
    return parts.cells();
  }

  public float[][] rows() {
    return rows;
  }

  public double[][] points() {
    return points;
  }

  public double[][] centroids() {
    return centroids;
  }

  /** A vector's point, by the definition in {@link Frame}. */
  public double[] pointOf(float[] vector) {
    Frame frame = parts.frame();
    double[] x = Naive.doubles(vector);
    double length = frame.geometry() == Geometry.COSINE ? Math.sqrt(Naive.dot(x, x)) : 1;
    Arrays.setAll(x, i -> x[i] / length * frame.scale() - frame.origin()[i]);
    return x;
  }

  /** The true key of a row, by the definition in {@link Probe}. */
  public double key(float[] query, int row) {
    if (parts.frame().geometry() != Geometry.DOT) {
      return Naive.squaredDistance(pointOf(query), points[row]);
    }
    double[] q = Naive.doubles(query);
    return -Naive.dot(q, points[row]) / Math.sqrt(Naive.dot(q, q));
  }

  /** A probe that holds this query and its sketch. */
  public Probe probe(float[] query) {
    Probe probe = Probe.of(parts.frame(), parts.transform().outputs());
    if (!probe.place(query, null)) {
      throw new IllegalArgumentException("the query has no point");
    }
    probe.setSketch(new PointEmbedder(parts.transform(), parts.map()));
    return probe;
  }
}
