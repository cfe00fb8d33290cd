package io.github.jlann.testing;

/** How far sweeps and repetitions go. The Maven profile {@code long} runs them in full. */
public final class Sweeps {
  private static final boolean LONG = Boolean.getBoolean("jlann.long");

  private Sweeps() {}

  /** The first value in an ordinary run, and the second in the profile {@code long}. */
  public static <T> T usualOrLong(T usual, T full) {
    return LONG ? full : usual;
  }
}
