package io.github.jlann.embed.internal.transform;

import static io.github.jlann.kernels.internal.transform.TransformKernels.STRIP;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.Padding;
import io.github.jlann.embed.internal.stage.TrimmedHadamard;
import io.github.jlann.embed.internal.stage.TrimmedHartley;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.Arrays;

/**
 * R H D, or R F D with the real Fourier matrix: m rows drawn without replacement, of which only
 * those are computed.
 */
record SampledConstruction(boolean fourier, int inputs, int outputs) implements Construction {
  @Override
  public int span() {
    int least = fourier ? TrimmedHartley.MIN_LENGTH : 1;
    return Math.max(least, Padding.powerOfTwo(Math.max(inputs, outputs)));
  }

  @Override
  public LinearMap draw(SeededRandom random) {
    int[] rows = random.sample(outputs, span());
    Arrays.sort(rows);
    double scale = 1 / Math.sqrt(outputs);
    return fourier
        ? new TrimmedHartley(inputs, span(), rows, scale, random)
        : new TrimmedHadamard(inputs, rows, scale, random);
  }

  @Override
  public double extraVariance() {
    return -2.0 / span();
  }

  @Override
  public double nanos(int batchSize) {
    if (fourier) {
      int blocks = TrimmedHartley.blockCount(span(), outputs);
      return Rates.HARTLEY_VALUE_LEVEL * span() * Integer.numberOfTrailingZeros(blocks)
          + Rates.HARTLEY_OUTPUT * outputs * span() / (blocks * STRIP);
    }
    int block = TrimmedHadamard.blockLength(inputs, outputs);
    return Math.ceilDiv(inputs, block) * (Rates.hadamard(block, block) + Rates.PICK * outputs);
  }
}
