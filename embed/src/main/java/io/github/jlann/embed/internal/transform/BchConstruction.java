package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.HadamardRounds;
import io.github.jlann.embed.internal.stage.TrimmedHadamard;
import io.github.jlann.kernels.internal.util.SeededRandom;

/**
 * B D (H D)^r (Ailon and Liberty, sections 5 and 6), with the paper's delta at 1/4. B is copies of
 * a dual BCH code matrix, side by side. An input shorter than one copy is padded, which keeps m
 * within the regime. A long one is mixed in blocks of about m^(2 + delta), as in appendix A.
 */
record BchConstruction(int inputs, int outputs, Norm norm) implements Construction {
  private static final int INVERSE_DELTA = 4;

  @Override
  public LinearMap draw(SeededRandom random) {
    // A Hadamard row with a number below the code's length repeats with that period.
    return new HadamardRounds(inputs, block(), rounds(), random)
        .then(
            new TrimmedHadamard(
                padded(), DualBch.rows(outputs), Construction.scale(norm, outputs), random));
  }

  private int rounds() {
    return norm == Norm.L2 ? INVERSE_DELTA / 2 : INVERSE_DELTA;
  }

  private int block() {
    int degree = DualBch.degree(outputs);
    int code = 1 << (2 * degree);
    int beta = Preconditioned.paddedLength(code << Math.ceilDiv(degree, INVERSE_DELTA));
    return Math.clamp(Preconditioned.paddedLength(inputs), code, beta);
  }

  private int padded() {
    return Math.ceilDiv(inputs, block()) * block();
  }

  @Override
  public double extraVariance() {
    return -2.0 / padded();
  }

  @Override
  public double nanos(int batchSize) {
    return rounds() * Rates.hadamard(padded(), block())
        + new SampledConstruction(/* fourier= */ false, padded(), outputs).nanos(batchSize);
  }

  @Override
  public Limit limit() {
    return new Limit(DualBch.MAX_ROWS, "it pads the input to m^2 values, and 2^20 is the most");
  }
}
