package io.github.jlann.embed.internal.util;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs loops on a number of threads, the caller's among them. Ranges are cut the same way on any
 * number of threads, so results do not depend on it.
 */
public record Workers(int threads) {
  /** The body of a loop, over {@code from <= i < to}. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  public Workers {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
    }
  }

  /** One thread for each processor. */
  public static Workers all() {
    return new Workers(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Covers {@code count} items in ranges of {@code step}. Each thread asks for one body, which can
   * hold that thread's scratch space. If ranges fail, the first one's failure is thrown.
   */
  public void forEach(int count, int step, Supplier<Range> bodies) {
    Loop loop = new Loop(count, step, bodies);
    List<Thread> helpers = new ArrayList<>();
    try {
      for (int i = 1; i < Math.min(threads, loop.ranges); i++) {
        helpers.add(Thread.ofPlatform().daemon().name("jlann-worker").start(loop));
      }
      loop.run();
    } finally {
      helpers.forEach(Workers::joinUninterruptibly);
    }
    loop.throwFailure();
  }

  /** Helpers read the caller's arrays, so none may outlive the call. */
  private static void joinUninterruptibly(Thread helper) {
    boolean interrupted = false;
    while (helper.isAlive()) {
      try {
        helper.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class Loop implements Runnable {
    private final int count;
    private final int step;
    private final int ranges;
    private final Supplier<Range> bodies;
    private final AtomicInteger next = new AtomicInteger();
    private int failedRange = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Loop(int count, int step, Supplier<Range> bodies) {
      this.count = count;
      this.step = step;
      this.ranges = Math.ceilDiv(count, step);
      this.bodies = bodies;
    }

    @Override
    public void run() {
      int range = next.getAndIncrement();
      if (range >= ranges) {
        return;
      }
      try {
        Range body = bodies.get();
        for (; range < ranges; range = next.getAndIncrement()) {
          int from = range * step;
          body.run(from, from + Math.min(step, count - from));
        }
      } catch (RuntimeException | Error e) {
        fail(range, e);
      }
    }

    private synchronized void fail(int range, Throwable cause) {
      next.set(ranges);
      if (range < failedRange) {
        failedRange = range;
        failure = cause;
      }
    }

    synchronized void throwFailure() {
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
