package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.Padding;
import io.github.jlann.kernels.internal.util.SeededRandom;

/** What is known of a {@link ComposedMap} before it is drawn. */
record ComposedConstruction(int inputs, int outputs, Norm norm) implements Construction {
  /** The most outputs, at which a Gaussian G takes 512 MiB. */
  private static final int MAX_OUTPUTS = 8192;

  @Override
  public LinearMap draw(SeededRandom random) {
    return new ComposedMap(inputs, sampled(), outputs, norm, random);
  }

  /**
   * The number n of coordinates that R samples: 4 m while G is small enough to be cheap, falling to
   * 2 m.
   */
  private int sampled() {
    return Math.min(Padding.powerOfTwo(inputs), Math.clamp(512, 2 * outputs, 4 * outputs));
  }

  @Override
  public double extraVariance() {
    return 2.0 / sampled() - 2.0 / Padding.powerOfTwo(inputs);
  }

  @Override
  public double nanos(int batchSize) {
    double perEntry = norm == Norm.L1 ? Rates.floatEntry(batchSize) : Rates.SIGN_ENTRY;
    return Rates.MIXED_VALUE * inputs + perEntry * outputs * sampled();
  }

  @Override
  public Limit limit() {
    return new Limit(MAX_OUTPUTS, "its dense stage grows with m^2; srht has none");
  }
}
