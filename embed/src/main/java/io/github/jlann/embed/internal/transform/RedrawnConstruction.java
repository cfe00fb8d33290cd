package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.kernels.internal.util.SeededRandom;

/** The matrix of a {@link DenseConstruction} for l2, as a {@link RedrawnMatrix}. */
record RedrawnConstruction(Entries entries, int inputs, int outputs) implements Construction {
  /** The most entries. One dense vector, such as a fingerprint's probe, then takes seconds. */
  private static final long MAX_ENTRIES = 1L << 34;

  @Override
  public LinearMap draw(SeededRandom random) {
    return new RedrawnMatrix(
        entries, inputs, outputs, Construction.scale(Norm.L2, outputs), random);
  }

  @Override
  public double extraVariance() {
    return 0;
  }

  @Override
  public double nanos(int batchSize) {
    long size = (long) inputs * outputs;
    return size
        * (size > DenseMatrix.MAX_ENTRIES ? Rates.REDRAWN_ENTRY : Rates.floatEntry(batchSize));
  }

  @Override
  public double sparseNanos(int nonzeros) {
    return Rates.REDRAWN_ENTRY * nonzeros * outputs;
  }

  @Override
  public Limit limit() {
    return new Limit(MAX_ENTRIES / inputs, "its matrix would have over 2^34 entries; use srht");
  }
}
