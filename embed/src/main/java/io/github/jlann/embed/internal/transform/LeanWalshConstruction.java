package io.github.jlann.embed.internal.transform;

import static io.github.jlann.kernels.internal.transform.TransformKernels.STRIP;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.LeanWalsh;
import io.github.jlann.embed.internal.stage.Padding;
import io.github.jlann.kernels.internal.util.SeededRandom;

/**
 * R A D (Liberty, Ailon and Singer): a lean Walsh matrix A with as many levels as leave 2 m values,
 * and at least one, then a second map R. The paper's R is the BCH map, which would confine m to the
 * root of what is left. Here it is R H D for l2 and P H D for l1.
 */
record LeanWalshConstruction(int inputs, int outputs, Norm norm, int seedSize)
    implements Construction {
  @Override
  public int span() {
    int forOutputs = Math.ceilDiv(outputs, seedSize - 1) * seedSize;
    return Padding.powerOfTwo(Math.max(inputs, Math.max(forOutputs, seedSize * STRIP)));
  }

  private int levels() {
    int levels = 1;
    while (LeanWalsh.power(seedSize, levels + 1) <= span() / STRIP
        && LeanWalsh.outputs(span(), seedSize, levels + 1) >= 2 * outputs) {
      levels++;
    }
    return levels;
  }

  private int left() {
    return LeanWalsh.outputs(span(), seedSize, levels());
  }

  private Construction second() {
    return norm == Norm.L2
        ? new SampledConstruction(/* fourier= */ false, left(), outputs)
        : SparseConstruction.fjlt(
            left(), outputs, norm, SparseConstruction.densityAfterSpreading(left(), outputs, norm));
  }

  @Override
  public LinearMap draw(SeededRandom random) {
    return new LeanWalsh(inputs, span(), seedSize, levels(), random).then(second().draw(random));
  }

  @Override
  public double extraVariance() {
    return 2.0 / left() - 2.0 / span() + second().extraVariance();
  }

  @Override
  public double nanos(int batchSize) {
    return Rates.LEAN_VALUE * span() + second().nanos(batchSize);
  }

  @Override
  public Limit limit() {
    return second().limit();
  }
}
