package io.github.jlann.query.internal.pairs;

/** Receives pairs, the lesser number first. */
@FunctionalInterface
public interface PairSink {
  void accept(int first, int second, float distance);
}
