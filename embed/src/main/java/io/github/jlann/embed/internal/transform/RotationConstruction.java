package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.kernels.internal.util.SeededRandom;

/** What is known of a {@link RotationMap} before it is drawn. */
record RotationConstruction(int inputs, int outputs) implements Construction {
  RotationConstruction {
    if (outputs < inputs) {
      throw new IllegalArgumentException(
          "a rotation cannot reduce " + inputs + " dimensions to " + outputs + "; use composed");
    }
  }

  @Override
  public LinearMap draw(SeededRandom random) {
    return new RotationMap(inputs, outputs, random);
  }

  @Override
  public double extraVariance() {
    return -2.0 / outputs;
  }

  @Override
  public double nanos(int batchSize) {
    return Rates.MIXED_VALUE * inputs;
  }
}
