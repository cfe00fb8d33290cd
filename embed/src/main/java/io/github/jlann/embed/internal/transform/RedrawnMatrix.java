package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.transform.TransformKernels;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of signs or thirds that sparse vectors use without its being stored. Entry (i, j) comes
 * from draw i N + j of the stream, and SplitMix64 can go straight to any draw. So each nonzero
 * draws its own column, and the image has the very bits that a {@link DenseMatrix} gives.
 *
 * <p>The first dense vector has the matrix stored after all, if it is not too large for that.
 */
final class RedrawnMatrix implements LinearMap {
  private final ProductKernels kernels = ProductKernels.BEST.fused();
  private final Entries entries;
  private final int inputs;
  private final int outputs;
  private final double scale;
  private final SeededRandom random;

  /** The first draw of each row. Further rows fill the last register, and are never read. */
  private final long[] rowStarts;

  private @Nullable DenseMatrix stored;

  /** Keeps the stream, from which nothing more may be drawn. */
  RedrawnMatrix(Entries entries, int inputs, int outputs, double scale, SeededRandom random) {
    this.entries = entries;
    this.inputs = inputs;
    this.outputs = outputs;
    this.scale = scale;
    this.random = random;
    int padded = Math.ceilDiv(outputs, TransformKernels.STRIP) * TransformKernels.STRIP;
    rowStarts = LongStream.range(0, padded).map(row -> row * inputs).toArray();
  }

  /** One thread's scratch space for a row or a column: the entries at these places from a start. */
  private final class Line {
    private final long[] places;
    private final long[] draws;
    private final float[] values;

    Line(long[] places) {
      this.places = places;
      draws = new long[places.length];
      values = new float[places.length];
    }

    float[] from(long start) {
      random.peek(start, places, draws);
      entries.convert(draws, scale, values);
      return values;
    }
  }

  @Override
  public SparseBlock newSparseBlock(int unused) {
    Line column = new Line(rowStarts);
    float[] y = new float[rowStarts.length];
    return (indices, values) -> {
      Arrays.fill(y, 0);
      for (int i = 0; i < indices.length; i++) {
        addColumn(indices[i], values[i], column, y);
      }
      return y;
    };
  }

  private void addColumn(int input, float factor, Line column, float[] y) {
    if (factor != 0) {
      kernels.addScaled(y, 0, factor, column.from(input), 0, y, 0, y.length);
    }
  }

  @Override
  public int blockRows() {
    return isStorable() ? stored().blockRows() : 1;
  }

  @Override
  public Block newBlock(int maxRows) {
    return isStorable() ? stored().newBlock(maxRows) : newRedrawingBlock(maxRows);
  }

  private boolean isStorable() {
    return (long) inputs * outputs <= DenseMatrix.MAX_ENTRIES;
  }

  private synchronized DenseMatrix stored() {
    if (stored == null) {
      Line row = new Line(LongStream.range(0, inputs).toArray());
      stored = new DenseMatrix(outputs, inputs, i -> row.from(rowStarts[i]));
    }
    return stored;
  }

  private Block newRedrawingBlock(int maxRows) {
    Line column = new Line(rowStarts);
    float[] y = new float[rowStarts.length];
    Matrix images = Matrix.allocate(maxRows, y.length);
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        Arrays.fill(y, 0);
        for (int input = 0; input < inputs; input++) {
          addColumn(input, x[input], column, y);
        }
        images.setRow(row, y);
      }

      @Override
      public Matrix finish(int rows) {
        return images;
      }
    };
  }
}
