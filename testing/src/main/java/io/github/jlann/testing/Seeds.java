package io.github.jlann.testing;

import java.util.SplittableRandom;

/** The seeds of {@link Statistical} tests, which {@code -Djlann.seed=N} changes all at once. */
public final class Seeds {
  private static final long RUN = Long.parseLong(System.getProperty("jlann.seed", "0"));

  private Seeds() {}

  /** This run's seed for one of a test's random streams. Streams and runs are unrelated. */
  public static long seed(long stream) {
    return new SplittableRandom(new SplittableRandom(RUN).nextLong() + stream).nextLong();
  }
}
