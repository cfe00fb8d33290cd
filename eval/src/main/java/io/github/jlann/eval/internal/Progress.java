package io.github.jlann.eval.internal;

/** Hears how long work is coming along. */
@FunctionalInterface
public interface Progress {
  /** Ignores everything. */
  Progress NONE = (_, _) -> {};

  /** The share is from 0 to 1, or NaN if it is unknown. */
  void report(String step, double share);
}
