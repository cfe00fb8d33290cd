package io.github.jlann.eval.internal.distortion;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/**
 * Times short tasks that allocate next to nothing, once the JVM has compiled them.
 *
 * <p>A steady time alone does not show that. Until it is compiled, Vector API code runs at a steady
 * pace that is hundreds of times slower, but it then allocates every vector. So the clock starts
 * when the allocation stops, and stops when the time stands and the compiler's threads are idle.
 */
final class Stopwatch {
  /** What a compiled task may allocate in one run, for its threads and lambdas. */
  private static final long WARM_BYTES = 4096;

  /** The most to wait for the compiler in one task. */
  private static final long WARM_UP_NANOS = 10_000_000_000L;

  private static final long ROUND_NANOS = 60_000_000;
  private static final int ROUND_RUNS = 3;
  private static final long MAX_NANOS = 1_500_000_000;

  /** A smaller gain is noise. */
  private static final double GAIN = 0.9;

  private final ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private boolean gaveUp;

  /** Whether a task was still not compiled when its time ran out. Later ones are not waited for. */
  boolean gaveUp() {
    return gaveUp;
  }

  double bestMicros(Runnable task) {
    long best = warmUp(task);
    long start = System.nanoTime();
    while (true) {
      long others = nanosOfOtherThreads();
      long round = bestOfRound(task);
      boolean compiling = nanosOfOtherThreads() - others > ROUND_NANOS / 4;
      boolean gained = (double) round < GAIN * (double) best;
      best = Math.min(best, round);
      if (!(compiling || gained) || System.nanoTime() - start > MAX_NANOS) {
        return (double) best / 1e3;
      }
    }
  }

  /** Returns the time of the last run. */
  private long warmUp(Runnable task) {
    long start = System.nanoTime();
    while (true) {
      long allocated = threads.getCurrentThreadAllocatedBytes();
      long nanos = time(task);
      if (threads.getCurrentThreadAllocatedBytes() - allocated <= WARM_BYTES) {
        return nanos;
      }
      gaveUp |= System.nanoTime() - start > WARM_UP_NANOS;
      if (gaveUp) {
        return nanos;
      }
    }
  }

  private static long bestOfRound(Runnable task) {
    long start = System.nanoTime();
    long best = Long.MAX_VALUE;
    for (int runs = 0; runs < ROUND_RUNS || System.nanoTime() - start < ROUND_NANOS; runs++) {
      best = Math.min(best, time(task));
    }
    return best;
  }

  private static long time(Runnable task) {
    long start = System.nanoTime();
    task.run();
    return System.nanoTime() - start;
  }

  private long nanosOfOtherThreads() {
    return system.getProcessCpuTime() - threads.getCurrentThreadCpuTime();
  }
}
