package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.DenseMatrix;
import io.github.jlann.kernels.internal.util.SeededRandom;

/** A matrix of independent entries with variance 1, scaled. */
record DenseConstruction(Entries entries, int inputs, int outputs, Norm norm)
    implements Construction {
  @Override
  public LinearMap draw(SeededRandom random) {
    double scale = Construction.scale(norm, outputs);
    return new DenseMatrix(outputs, inputs, unused -> entries.draw(inputs, scale, random));
  }

  @Override
  public double extraVariance() {
    return 0;
  }

  @Override
  public double nanos(int batchSize) {
    return Rates.floatEntry(batchSize) * inputs * outputs;
  }

  @Override
  public double sparseNanos(int nonzeros) {
    return Rates.COLUMN_ENTRY * nonzeros * outputs;
  }

  @Override
  public long storedEntries() {
    return (long) inputs * outputs;
  }

  @Override
  public Limit limit() {
    return new Limit(
        DenseMatrix.MAX_ENTRIES / inputs,
        "its matrix would take more than 1 GiB; " + Settings.leanerTypes(norm));
  }
}
