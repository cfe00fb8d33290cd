package io.github.jlann.query.internal.pairs;

import static io.github.jlann.kernels.internal.product.ProductKernels.TILE_ROWS;

import io.github.jlann.embed.internal.product.BlockedProduct;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.code.HammingKernels;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.function.DoubleConsumer;

/**
 * {@value #BITS} random bits for each row, of which near rows share most. This is the universal
 * quantisation of Boufounos (2012): a row is projected on a Gaussian vector, the line is cut into
 * steps of one width from a random offset, and the bit says whether the row's step is odd.
 *
 * <p>Two projections that lie t apart have an edge between them with a probability of at most t /
 * width. So rows at a distance r differ in each bit, independently, with a probability of at most
 * {@code sqrt(2 / pi) r / width}. Unlike a sign, this does not depend on the rows' lengths or on a
 * centre.
 *
 * <p>Floats could not tell the steps apart far from the origin. So large values are first folded
 * back like a ruler, which never moves two rows apart.
 */
final class Signatures {
  static final int WORDS = 8;
  static final int BITS = WORDS * Long.SIZE;

  /** The bits of the first words, which are compared first. */
  static final int HEAD_BITS = HammingKernels.WORDS * Long.SIZE;

  /** As many as one array holds. */
  static final int MAX_ROWS = Integer.MAX_VALUE / WORDS - 1;

  /** The mean magnitude of a standard normal number. */
  private static final double MEAN_MAGNITUDE = Math.sqrt(2 / Math.PI);

  /** Adding 1.5 * 2^23 leaves the nearest integer in a float's low bits. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int BLOCK_ROWS = 8 * TILE_ROWS;

  /** Progress is reported after about this many values for each thread. */
  private static final int WAVE_VALUES = 1 << 23;

  private final JoinedRows rows;
  private final Geometry geometry;
  private final double width;
  private final BlockedProduct projection;
  private final float[] offsets = new float[BITS];
  private final long[] words;

  Signatures(JoinedRows rows, Geometry geometry, double width, SeededRandom random) {
    this.rows = rows;
    this.geometry = geometry;
    this.width = width;
    int dimension = rows.dimension();
    projection = BlockedProduct.ofRows(BITS, dimension, bit -> random.gaussians(dimension));
    for (int bit = 0; bit < BITS; bit++) {
      offsets[bit] = random.nextInt(1 << 24) * 0x1p-24f;
    }
    words = new long[rows.count() * WORDS];
  }

  /**
   * A bound on the probability that a bit differs between rows up to so many widths apart. Its last
   * term is several times what rounding typically adds, even if every value is at the fold.
   */
  static double flipBound(double widths, int dimension) {
    return MEAN_MAGNITUDE * widths + dimension * foldAt(dimension) * 0x1p-23;
  }

  /** About that probability at any distance; far out, by the first term of its Fourier series. */
  static double flipEstimate(double widths) {
    double square = Math.PI * Math.PI;
    return widths < 0.4
        ? MEAN_MAGNITUDE * widths
        : 0.5 - 4 / square * Math.exp(-square * widths * widths / 2);
  }

  /** In widths. Few dimensions need more room to keep far rows apart, and have less rounding. */
  private static double foldAt(int dimension) {
    return Math.max(1, 4096.0 / dimension);
  }

  /** Computes the signatures, and returns them with {@link #WORDS} words for each row in turn. */
  long[] compute(Workers workers, DoubleConsumer progress) {
    long perThread = Math.max(BLOCK_ROWS, WAVE_VALUES / Math.max(rows.dimension(), Long.SIZE));
    int wave = (int) Math.min(rows.count(), perThread * workers.threads());
    for (int first = 0; first < rows.count(); first += wave) {
      int start = first;
      int count = Math.min(wave, rows.count() - first);
      workers.forEach(
          count,
          BLOCK_ROWS,
          () -> {
            float[] values = new float[rows.dimension()];
            Matrix block = Matrix.allocate(BLOCK_ROWS, values.length);
            Matrix images = Matrix.allocate(BLOCK_ROWS, BITS);
            return (from, to) -> compute(start + from, to - from, values, block, images);
          });
      progress.accept((double) (first + count) / rows.count());
    }
    return words;
  }

  private void compute(int first, int count, float[] values, Matrix block, Matrix images) {
    for (int i = 0; i < count; i++) {
      rows.getInOrder(first + i, values);
      toFoldedWidths(values);
      block.setRow(i, values);
      images.setRow(i, offsets);
    }
    projection.multiplyAdd(block, Math.ceilDiv(count, TILE_ROWS) * TILE_ROWS, images);
    for (int i = 0; i < count; i++) {
      for (int word = 0; word < WORDS; word++) {
        words[(first + i) * WORDS + word] =
            parities(images.values(), images.at(i) + word * Long.SIZE);
      }
    }
  }

  private void toFoldedWidths(float[] values) {
    double scale = 1 / (geometry.normalises() ? width * geometry.lengthOf(values) : width);
    double edge = foldAt(values.length);
    for (int i = 0; i < values.length; i++) {
      double value = values[i] * scale;
      if (Math.abs(value) > edge) {
        double turns = value / (4 * edge);
        double inPeriod = (turns - Math.rint(turns)) * 4 * edge;
        value = 2 * Math.clamp(inPeriod, -edge, edge) - inPeriod;
      }
      values[i] = (float) value;
    }
  }

  private static long parities(float[] images, int at) {
    long word = 0;
    for (int bit = 0; bit < Long.SIZE; bit++) {
      word |= (Float.floatToRawIntBits(images[at + bit] + ROUNDER) & 1L) << bit;
    }
    return word;
  }
}
