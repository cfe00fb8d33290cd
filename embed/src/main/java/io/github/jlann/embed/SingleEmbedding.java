package io.github.jlann.embed;

import static io.github.jlann.kernels.internal.util.VectorChecks.UNNUMBERED;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.kernels.internal.concurrent.Pool;
import io.github.jlann.kernels.internal.util.VectorChecks;

/** Takes one dense or sparse vector at a time through a map, from any thread. */
final class SingleEmbedding {
  private final int inputs;
  private final int outputs;
  private final Pool<LinearMap.Block> dense;
  private final Pool<LinearMap.SparseBlock> sparse;

  SingleEmbedding(int inputs, int outputs, LinearMap map) {
    this.inputs = inputs;
    this.outputs = outputs;
    dense = new Pool<>(() -> map.newBlock(1));
    sparse = new Pool<>(() -> map.newSparseBlock(inputs));
  }

  void embed(float[] vector, float[] image) {
    VectorChecks.checkDimension(vector, inputs, "vector", UNNUMBERED);
    VectorChecks.checkDimension(image, outputs, "output array", UNNUMBERED);
    LinearMap.Block block = dense.take();
    block.load(0, vector);
    block.finish(1).getRow(0, image);
    dense.give(block);
    if (!BulkEmbedding.isFinite(image)) {
      VectorChecks.checkFinite(vector, "vector", UNNUMBERED);
      throw BulkEmbedding.overflow("vector", UNNUMBERED);
    }
  }

  /** Errors call the vector by this noun and number. */
  void embedSparse(int[] indices, float[] values, float[] image, String noun, long number) {
    VectorChecks.checkSparse(indices, values, inputs, noun, number);
    VectorChecks.checkDimension(image, outputs, "output array", UNNUMBERED);
    LinearMap.SparseBlock block = sparse.take();
    System.arraycopy(block.apply(indices, values), 0, image, 0, outputs);
    sparse.give(block);
    if (!BulkEmbedding.isFinite(image)) {
      throw BulkEmbedding.overflow(noun, number);
    }
  }
}
