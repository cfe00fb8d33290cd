package io.github.jlann.eval.internal.distortion;

/** Times a short task in a JVM that may not have compiled it yet. */
final class Stopwatch {
  /** A task counts as warm when its best time has stood for this long, and for a few runs. */
  private static final long STEADY_NANOS = 60_000_000;

  private static final int STEADY_RUNS = 3;
  private static final long MAX_NANOS = 1_500_000_000;

  /** A smaller gain is noise. */
  private static final double GAIN = 0.9;

  private Stopwatch() {}

  static double bestMicros(Runnable task) {
    long start = System.nanoTime();
    long best = Long.MAX_VALUE;
    long steadySince = start;
    int steadyRuns = 0;
    long now = start;
    while (now - start < MAX_NANOS
        && (now - steadySince < STEADY_NANOS || steadyRuns < STEADY_RUNS)) {
      long before = now;
      task.run();
      now = System.nanoTime();
      steadyRuns++;
      if ((double) (now - before) < GAIN * (double) best) {
        steadySince = now;
        steadyRuns = 0;
      }
      best = Math.min(best, now - before);
    }
    return (double) best / 1e3;
  }
}
