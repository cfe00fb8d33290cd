package io.github.jlann.eval.internal;

/** Receives reports on the progress of long work. */
@FunctionalInterface
public interface Progress {
  /** Ignores everything. */
  Progress NONE = (step, share) -> {};

  /** The share is from 0 to 1, or NaN if it is unknown. */
  void report(String step, double share);
}
