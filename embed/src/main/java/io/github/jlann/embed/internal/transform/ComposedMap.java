package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.DenseProduct;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.embed.internal.product.Product;
import io.github.jlann.embed.internal.product.RowTableProduct;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.BitSet;

/**
 * G R H D (Bamberger and Krahmer, corollary 1 and theorem 4): a sampled Hadamard transform down to
 * n coordinates, then a dense m x n matrix. For l2, G holds signs over sqrt(m); for l1, normal
 * values times sqrt(pi / 2) / m.
 */
final class ComposedMap implements LinearMap {
  private final SampledHadamard sampler;
  private final Product dense;

  ComposedMap(int inputs, int sampled, int outputs, Norm norm, SeededRandom random) {
    // G's scale is folded into the signs of D, where it costs nothing.
    sampler = new SampledHadamard(inputs, sampled, Construction.scale(norm, outputs), random);
    dense = norm == Norm.L2 ? signs(outputs, sampled, random) : gaussians(outputs, sampled, random);
  }

  private static Product signs(int outputs, int inputs, SeededRandom random) {
    long[] bits = new long[Math.ceilDiv(outputs * inputs, Long.SIZE)];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = random.nextLong();
    }
    return RowTableProduct.fastest(BitSet.valueOf(bits), outputs, inputs);
  }

  private static Product gaussians(int outputs, int inputs, SeededRandom random) {
    Matrix g = Matrix.allocate(outputs, inputs);
    for (int row = 0; row < outputs; row++) {
      g.setRow(row, random.gaussians(inputs));
    }
    return new DenseProduct(g, outputs, inputs);
  }

  @Override
  public int blockRows() {
    return dense.blockRows();
  }

  @Override
  public Block newBlock(int maxRows) {
    float[] scratch = sampler.newScratch();
    Matrix sampled = Matrix.allocate(maxRows, dense.paddedInputs());
    Matrix images = Matrix.allocate(maxRows, dense.paddedOutputs());
    Product.Multiplier multiplier = dense.newMultiplier(maxRows);
    return new Block() {
      @Override
      public void load(int row, float[] x) {
        sampler.apply(x, scratch, sampled.values(), sampled.at(row));
      }

      @Override
      public Matrix finish(int rows) {
        images.clear(rows, dense.paddedOutputs());
        multiplier.multiplyAdd(sampled, rows, images);
        return images;
      }
    };
  }
}
