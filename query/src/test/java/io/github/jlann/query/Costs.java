package io.github.jlann.query;

import java.util.Arrays;
import java.util.function.ToLongFunction;

/** What searches cost. */
final class Costs {
  private Costs() {}

  static double mean(Neighbors[] answers, ToLongFunction<Neighbors> cost) {
    return Arrays.stream(answers).mapToLong(cost).average().orElseThrow();
  }
}
