package io.github.jlann.store.internal.write;

import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.folder.Uninterrupted;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.Views;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns {@link RecentChanges} into segments, and publishes those. A full buffer is flushed in the
 * background while the next one fills, and a writer that fills that too waits.
 */
final class Flusher {
  private final StoreWriter store;
  private final IndexWriter lucene;
  private final WriterLifecycle lifecycle;
  private final Views views;
  private final FlushPolicy policy;
  private final RecentChanges recent;

  /**
   * Held from giving Lucene a change until its reader is published, so that no reader has half of
   * one. A thread that also needs the writer's lock takes that first.
   */
  private final ReentrantLock lock = new ReentrantLock(true);

  private boolean stopped;

  /** Takes over one reference to the first view. */
  Flusher(
      StoreWriter store,
      IndexWriter lucene,
      WriterLifecycle lifecycle,
      FlushPolicy policy,
      View first) {
    this.policy = policy;
    this.store = store;
    this.lucene = lucene;
    this.lifecycle = lifecycle;
    views = new Views(first);
    recent = new RecentChanges(views, first, policy);
  }

  Views views() {
    return views;
  }

  RecentChanges recent() {
    return recent;
  }

  /** Shows an update to readers. One that would fill a buffer by itself goes straight to Lucene. */
  void add(Update update) throws IOException {
    if (update.fills(policy)) {
      if (hasBacklog()) {
        flush(); // Searches would scan it for as long as the update takes.
      }
      policy.noteFlush();
      flush(() -> update.applyTo(lucene));
      return;
    }
    ChangeBuffer blocking = recent.blocking();
    if (blocking != null) {
      blocking.await();
      store.checkOpen();
      flushIfFull();
    }
    try {
      recent.add(update);
    } catch (Throwable t) {
      throw lifecycle.failed(t);
    }
    flushIfFull();
  }

  private void flushIfFull() {
    if (recent.freezeIfFull()) {
      flushInBackground();
    }
  }

  /** Keeps the buffers small from now on. It takes no lock. */
  void noteRead() {
    if (policy.noteRead()) {
      var unused = Uninterrupted.start(this::flushIfFull);
    }
  }

  private boolean hasBacklog() throws IOException {
    View view = views.acquire();
    try {
      return policy.isBacklog(view.state().dimension(), view.recentRows());
    } finally {
      views.release(view);
    }
  }

  /** If far more rows are buffered than reads would have allowed, waits until they have codes. */
  void awaitBacklog() throws IOException {
    if (hasBacklog()) {
      policy.noteRead();
      flushIfFull();
      ChangeBuffer due = recent.lastDue();
      if (due != null) {
        due.await();
      }
    }
  }

  /**
   * Flushes the frozen buffers, if any, and publishes what merges have made. A failure closes the
   * store, whose later calls report it.
   */
  void flushInBackground() {
    var unused =
        Uninterrupted.start(
            () -> {
              publishMerges();
              flushIfFull();
            });
  }

  /** As {@link #flushInBackground}, but it waits. It needs no lock. */
  void publishMerges() throws IOException {
    publish(null);
  }

  /** Flushes every change so far. The caller holds the writer's lock. */
  void flush() throws IOException {
    flush(store::state);
  }

  /** The same, with a further change that writes to Lucene and returns the store's next state. */
  void flush(IOSupplier<StoreState> change) throws IOException {
    recent.freeze();
    publish(change);
  }

  private void publish(@Nullable IOSupplier<StoreState> change) throws IOException {
    lock.lock();
    try {
      if (!stopped) {
        store.checkOpen();
        lifecycle.run(() -> applyAndPublish(change));
      }
    } catch (Throwable t) {
      recent.stop();
      throw t;
    } finally {
      lock.unlock();
    }
  }

  private void applyAndPublish(@Nullable IOSupplier<StoreState> change) throws IOException {
    int buffers = applyFrozen();
    StoreState changed = change == null ? null : store.record(change.get());
    if (buffers > 0 || change != null) {
      store.reserve(0); // After a merge, this would undo what a load has reserved.
    }
    View previous = views.acquire();
    try {
      DirectoryReader reader = DirectoryReader.openIfChanged(previous.reader(), lucene);
      if (reader == null) {
        recent.flushed(buffers, previous.segments(), changed);
        return;
      }
      View next = new View(previous.segments().next(reader, store.state()));
      try {
        next.segments().prepare(previous.segments());
        recent.flushed(buffers, next.segments(), changed);
      } finally {
        views.releaseAndWait(next);
      }
    } finally {
      views.releaseAndWait(previous);
    }
  }

  private int applyFrozen() throws IOException {
    List<ChangeBuffer> buffers = recent.frozen();
    for (ChangeBuffer buffer : buffers) {
      buffer.applyTo(lucene, () -> store.reserve(0));
    }
    return buffers.size();
  }

  /** Waits for a flush that is running, ends all later ones, and closes the views. */
  void stop() throws IOException {
    lock.lock();
    try {
      stopped = true;
      recent.stop();
      views.close();
    } finally {
      lock.unlock();
    }
  }

  /** Gives Lucene what is left after {@link #stop}, for a last commit. */
  void applyRest() throws IOException {
    recent.freeze();
    applyFrozen();
  }
}
