package io.github.jlann.embed;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.util.VectorChecks;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Takes many rows through a map, in blocks on several threads. */
final class BulkEmbedding {
  /** Floats that a stream holds for each thread, unless one block takes more. */
  private static final int STREAM_FLOATS = 1 << 20;

  private final int inputs;
  private final int outputs;
  private final LinearMap map;
  private final Pool<LinearMap.Block> blocks;

  BulkEmbedding(int inputs, int outputs, LinearMap map) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.map = map;
    blocks = new Pool<>(() -> map.newBlock(map.blockRows()));
  }

  /** Embeds the first {@code count} rows. Errors number them from {@code firstNumber}. */
  float[][] embed(float[][] rows, int count, long firstNumber, Workers workers) {
    float[][] images = new float[count][];
    embed(rows, count, firstNumber, i -> images[i] = new float[outputs], workers);
    return images;
  }

  /** Embeds rows into arrays that exist. */
  void embed(float[][] rows, float[][] images, Workers workers) {
    if (images.length != rows.length) {
      throw new IllegalArgumentException(
          "there are " + rows.length + " rows, but " + images.length + " output arrays");
    }
    for (int i = 0; i < images.length; i++) {
      VectorChecks.checkDimension(images[i], outputs, "output array", i);
    }
    embed(rows, rows.length, 0, i -> images[i], workers);
  }

  private void embed(
      float[][] rows, int count, long firstNumber, IntFunction<float[]> images, Workers workers) {
    workers.forEach(
        count,
        map.blockRows(),
        () -> (from, to) -> embedBlock(rows, from, to, firstNumber, images));
  }

  private void embedBlock(
      float[][] rows, int from, int to, long firstNumber, IntFunction<float[]> images) {
    LinearMap.Block block = blocks.take();
    for (int i = from; i < to; i++) {
      VectorChecks.checkDimension(rows[i], inputs, "row", firstNumber + i);
      block.load(i - from, rows[i]);
    }
    Matrix finished = block.finish(to - from);
    for (int i = from; i < to; i++) {
      float[] image = images.apply(i);
      finished.getRow(i - from, image);
      if (!isFinite(image)) {
        VectorChecks.checkFinite(rows[i], "row", firstNumber + i);
        throw overflow("row", firstNumber + i);
      }
    }
    blocks.give(block);
  }

  void stream(Iterator<float[]> rows, Consumer<float[]> sink, Workers workers) {
    int blocksPerThread = Math.max(1, STREAM_FLOATS / map.blockRows() / (inputs + outputs));
    int threads = Math.min(workers.threads(), Workers.all().threads());
    float[][] batch = new float[blocksPerThread * map.blockRows() * threads][];
    for (long done = 0; rows.hasNext(); ) {
      int count = 0;
      for (; count < batch.length && rows.hasNext(); count++) {
        float[] row = rows.next();
        VectorChecks.checkDimension(row, inputs, "row", done + count);
        batch[count] = row.clone(); // The iterator may hand out the same array again.
      }
      for (float[] image : embed(batch, count, done, workers)) {
        sink.accept(image);
      }
      done += count;
    }
  }

  /** A NaN or an infinity always reaches the image, which is shorter and so cheaper to check. */
  static boolean isFinite(float[] image) {
    return Double.isFinite(DistanceKernels.BEST.squaredNorm(image, 0, image.length));
  }

  static IllegalArgumentException overflow(String noun, long number) {
    return VectorChecks.refusal(noun, number, "is too large: its image overflows a float");
  }
}
