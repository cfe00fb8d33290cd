package io.github.jlann.store.internal.folder;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Runs Lucene's file work on a thread that nobody interrupts. Java closes a file channel whose user
 * is interrupted, so one cancelled request would otherwise cost the whole store its lock and
 * writer.
 */
public final class Uninterrupted {
  /** Long enough to serve a run of writes; a closed store should leave no thread behind. */
  private static final long IDLE_MILLIS = 500;

  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_MILLIS,
          TimeUnit.MILLISECONDS,
          new SynchronousQueue<>(),
          Thread.ofPlatform().daemon().name("jlann-store").factory());

  private Uninterrupted() {}

  /** Waits for the action, and leaves the caller's interrupt status as it would have been. */
  public static void run(IORunnable action) throws IOException {
    Throwable thrown = start(action).join();
    if (thrown != null) {
      throw IOUtils.rethrowAlways(thrown);
    }
  }

  /** Starts the action. The result is what it has thrown, or null. */
  public static CompletableFuture<@Nullable Throwable> start(IORunnable action) {
    CompletableFuture<@Nullable Throwable> failure = new CompletableFuture<>();
    THREADS.execute(
        () -> {
          try {
            action.run();
            failure.complete(null);
          } catch (Throwable t) {
            failure.complete(t);
          }
        });
    return failure;
  }
}
