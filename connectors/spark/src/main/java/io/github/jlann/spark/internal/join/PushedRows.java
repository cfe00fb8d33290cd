package io.github.jlann.spark.internal.join;

import io.github.jlann.spark.internal.task.Tasks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Turns rows that a search pushes into the iterator that Spark pulls. The search has a thread of
 * its own, and waits while a few blocks are unread. It is abandoned when the task ends, as after a
 * {@code limit}.
 */
final class PushedRows implements Iterator<Row>, TaskCompletionListener {
  @FunctionalInterface
  interface Search {
    void run() throws IOException;
  }

  private static final int BLOCK_ROWS = 1024, WAITING_BLOCKS = 4;

  /** How often a waiting side looks whether the other has given up. */
  private static final long POLL_MILLIS = 20;

  private final BlockingQueue<List<Row>> blocks = new ArrayBlockingQueue<>(WAITING_BLOCKS);
  private CompletableFuture<Void> running = CompletableFuture.completedFuture(null);
  private volatile boolean abandoned;
  private List<Row> filling = new ArrayList<>();
  private Iterator<Row> reading = Collections.emptyIterator();

  void start(Search search) {
    running =
        CompletableFuture.runAsync(
            () -> {
              try {
                search.run();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              handOver();
            },
            work -> Thread.ofPlatform().daemon().name("jlann-pairs").start(work));
  }

  /** For the search's thread. */
  void push(Row row) {
    filling.add(row);
    if (filling.size() == BLOCK_ROWS) {
      handOver();
    }
  }

  /** For the search's thread, which should call it now and then. */
  void stopIfAbandoned() {
    if (abandoned) {
      throw new CancellationException();
    }
  }

  private void handOver() {
    try {
      do {
        stopIfAbandoned();
      } while (!blocks.offer(filling, POLL_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    filling = new ArrayList<>();
  }

  @Override
  public boolean hasNext() {
    while (!reading.hasNext()) {
      Tasks.stopIfKilled();
      if (running.isDone() && blocks.isEmpty()) {
        running.join(); // Throws if the search has failed.
        return false;
      }
      try {
        List<Row> block = blocks.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        reading = block == null ? reading : block.iterator();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new TaskKilledException();
      }
    }
    return true;
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return reading.next();
  }

  @Override
  public void onTaskCompletion(TaskContext task) {
    abandoned = true;
    // A failure has either been thrown by hasNext, or concerns rows that nobody wants.
    running.exceptionally(failure -> null).join();
  }
}
