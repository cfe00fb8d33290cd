package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.code.SignScan;
import java.lang.foreign.MemorySegment;

/**
 * RaBitQ codes (Gao and Long, SIGMOD 2024), at one bit a coordinate, with any transform A in place
 * of the paper's rotation. The code of a residual r is its signs s = sign(A r) and the factor f =
 * |r|^2 / |A r|_1. For any vector y, the estimate of y . r is then f (A y) . s.
 *
 * <p>A block is a run of columns, each with four bytes for each of 16 codes:
 *
 * <ol>
 *   <li>m / 32 columns of sign words; bit b of word w is set if coordinate 32 w + b is not negative
 *   <li>f
 *   <li>|r|^2, the constant term when the scan rounds A (q - c)
 *   <li>|r|^2 + 2 f (A c) . s, the constant term when the scan rounds A q; under the dot product,
 *       the point's component along the mean instead
 * </ol>
 *
 * @param transform the map A; its output dimension m is a multiple of 32
 * @param geometry the metric of the keys
 * @param byteColumns whether the signs are instead laid out for a {@link SignLookup}, in the same
 *     room. Both layouts work on every processor.
 */
public record SignCodes(TransformSpec transform, Geometry geometry, boolean byteColumns)
    implements CodeFormat {
  // The float columns, counted from the end of the sign words.
  static final int FACTOR = 0;
  static final int AROUND_CENTROID = 1;
  static final int AROUND_ORIGIN = 2;
  static final int FLOAT_COLUMNS = 3;

  /** Read at each build, so that tests meet both layouts on any processor. */
  private static final String LAYOUT_PROPERTY = "jlann.signLayout";

  /** The tables of a longer query would have to be rounded more coarsely than its bit planes. */
  private static final int MAX_TABLE_LENGTH = 4096;

  private static final long COLUMN_BYTES = (long) BLOCK * Integer.BYTES;

  /** Keeps products finite when a residual's sketch consists only of rounding error. */
  private static final float MAX_FACTOR = 0x1p50f;

  public SignCodes {
    assert transform.outputs() % Integer.SIZE == 0;
  }

  /** Codes in the layout that this processor scans fastest, unless a test has chosen one. */
  public SignCodes(TransformSpec transform, Geometry geometry) {
    this(transform, geometry, prefersTables() && transform.outputs() <= MAX_TABLE_LENGTH);
  }

  /**
   * Codes for plain distances between sketches, whose coordinates a transform has already mixed.
   */
  public static SignCodes ofSketches(int width) {
    return new SignCodes(
        new TransformSpec(TransformType.ROTATION, width, width, Norm.L2, 0), Geometry.EUCLIDEAN);
  }

  private static boolean prefersTables() {
    String layout = System.getProperty(LAYOUT_PROPERTY);
    return switch (layout) {
      case null -> SignCodeKernels.BEST.prefersLookups();
      case "planes" -> false;
      case "tables" -> true;
      default ->
          throw new IllegalArgumentException(
              LAYOUT_PROPERTY + " must be planes or tables, not " + layout);
    };
  }

  RoundedQuery newQuery() {
    return byteColumns ? new TableQuery(transform.outputs()) : new PlaneQuery(words());
  }

  /** The factor f of a residual. */
  public static float factor(float squaredResidual, float sketchL1Norm) {
    return sketchL1Norm > 0 ? Math.min(MAX_FACTOR, squaredResidual / sketchL1Norm) : 0;
  }

  int words() {
    return transform.outputs() / Integer.SIZE;
  }

  /**
   * The variance of (A y) . s for a unit vector y that is orthogonal to r; any other direction has
   * less.
   *
   * <p>It is 1 for a Gaussian A. Other transforms differ only in the part of s that is parallel to
   * A r, which holds 2 / pi of its squared length. That part adds more or less variance according
   * to how much A distorts lengths, and none under a rotation, which leaves 1 - 2 / pi.
   */
  public static double variance(TransformSpec transform) {
    int outputs = transform.outputs();
    double extra = transform.extraVariance();
    double variance = 1 + outputs * extra / Math.PI;
    // With orthogonal rows, the remaining variance falls on the m - 1 directions other than r.
    return extra < 0 ? variance * outputs / (outputs - 1) : variance;
  }

  @Override
  public long blockBytes() {
    return SignScan.blockBytes(words());
  }

  /** The byte offset of a slot's value in a column. The float columns follow the sign words. */
  long position(long slot, int column) {
    return slot / BLOCK * blockBytes() + column * COLUMN_BYTES + slot % BLOCK * Integer.BYTES;
  }

  @Override
  public Writer newWriter(MemorySegment codes) {
    int[] words = new int[words()];
    float[] sums = new float[2];
    return (slot, sketch, centroidSketch, squaredResidual, alongMean) -> {
      SignCodeKernels.BEST.signs(sketch, centroidSketch, words, sums);
      long first = position(slot, 0);
      if (byteColumns) {
        SignLookup.writeSigns(words, (int) (slot % BLOCK), codes, slot / BLOCK * blockBytes());
      } else {
        for (int w = 0; w < words.length; w++) {
          codes.set(INT, first + w * COLUMN_BYTES, words[w]);
        }
      }
      float factor = factor(squaredResidual, sums[0]);
      long floats = first + words.length * COLUMN_BYTES;
      codes.set(FLOAT, floats + FACTOR * COLUMN_BYTES, factor);
      codes.set(FLOAT, floats + AROUND_CENTROID * COLUMN_BYTES, squaredResidual);
      codes.set(
          FLOAT,
          floats + AROUND_ORIGIN * COLUMN_BYTES,
          geometry.codeConstant(squaredResidual, factor, sums[1], alongMean));
    };
  }

  @Override
  public Scanner newScanner(CodedCells table) {
    return new SignScanner(this, table);
  }
}
