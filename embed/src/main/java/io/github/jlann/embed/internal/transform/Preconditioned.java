package io.github.jlann.embed.internal.transform;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.stage.HadamardRounds;
import io.github.jlann.embed.internal.stage.Padding;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.function.IntFunction;

/** Rounds of H D over the whole padded input, then a construction that needs its input spread. */
record Preconditioned(int inputs, int length, int rounds, Construction rest)
    implements Construction {
  /** Shorter Hadamard transforms give too few distinct values to pass for random rotations. */
  private static final int MIN_LENGTH = 64;

  /** {@code rest} gives the construction for a number of inputs. */
  static Construction of(int inputs, int rounds, IntFunction<Construction> rest) {
    int length = Math.max(paddedLength(inputs), rest.apply(inputs).span());
    return new Preconditioned(inputs, length, rounds, rest.apply(length));
  }

  static int paddedLength(int inputs) {
    return Math.max(MIN_LENGTH, Padding.powerOfTwo(inputs));
  }

  @Override
  public LinearMap draw(SeededRandom random) {
    return new HadamardRounds(inputs, length, rounds, random).then(rest.draw(random));
  }

  @Override
  public double extraVariance() {
    return rest.extraVariance();
  }

  @Override
  public double nanos(int batchSize) {
    return rounds * Rates.hadamard(length, length) + rest.nanos(batchSize);
  }

  @Override
  public long storedEntries() {
    return rest.storedEntries();
  }

  @Override
  public Limit limit() {
    return rest.limit();
  }
}
