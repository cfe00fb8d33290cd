package io.github.jlann.testing;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.provider.Arguments;

/** How far sweeps and repetitions go. The Maven profile {@code long} runs them in full. */
public final class Sweeps {
  private static final boolean LONG = Boolean.getBoolean("jlann.long");

  private Sweeps() {}

  /** The first value in an ordinary run, and the second in the profile {@code long}. */
  public static <T> T usualOrLong(T usual, T full) {
    return LONG ? full : usual;
  }

  /**
   * Pairs of values: all of them in the profile {@code long}, and otherwise the black squares of
   * that chessboard, which still hold every value.
   */
  public static List<Arguments> pairs(List<?> firsts, List<?> seconds) {
    List<Arguments> pairs = new ArrayList<>();
    for (int i = 0; i < firsts.size(); i++) {
      for (int j = 0; j < seconds.size(); j++) {
        if (LONG || (i + j) % 2 == 0) {
          pairs.add(Arguments.of(firsts.get(i), seconds.get(j)));
        }
      }
    }
    return pairs;
  }
}
