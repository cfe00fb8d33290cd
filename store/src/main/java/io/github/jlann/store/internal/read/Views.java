package io.github.jlann.store.internal.read;

import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.folder.Uninterrupted;
import java.io.Closeable;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Holds a store's current view, which a read takes without a lock. An older view stays open until
 * its last user releases it. The audit of recall is here too, as it outlives each view.
 */
public final class Views implements Closeable {
  /** Null unless these views follow a folder. */
  private final @Nullable Commits commits;

  /** The views of the writer that has opened the segments, or null if none has. */
  private final @Nullable Views writing;

  /** The readers that are being closed in the background. */
  private final Queue<CompletableFuture<?>> closing = new ConcurrentLinkedQueue<>();

  private volatile @Nullable View current;
  private volatile RecallAudit audit;

  /** The views that a writer will publish. They take over one reference to the first. */
  public Views(View first) {
    current = first;
    commits = null;
    writing = this;
    audit = new RecallAudit();
  }

  private Views(View first, @Nullable Commits commits, @Nullable Views writing, RecallAudit audit) {
    current = first;
    this.commits = commits;
    this.writing = writing;
    this.audit = audit;
  }

  /** The commits of a folder, which another process may be writing. */
  public static Views ofCommits(StoreFolder folder, Consumer<StoreState> check) throws IOException {
    Commits commits = new Commits(folder, check);
    return new Views(commits.open(), commits, null, new RecallAudit());
  }

  /** Views that stay at an acquired one, whose reference they take over, and share this audit. */
  public Views fixedAt(View view) {
    return new Views(view, null, writing, audit);
  }

  public RecallAudit audit() {
    return audit;
  }

  /** The current view, which the caller must {@link #release}. */
  public View acquire() {
    while (true) {
      View view = current();
      if (view.segments().tryRetain()) {
        return view;
      }
    }
  }

  private View current() {
    View view = current;
    if (view == null) {
      throw new AlreadyClosedException("the views are closed");
    }
    return view;
  }

  /**
   * Gives a view back. Closing one of its readers takes the monitor of Lucene's writer, which a
   * commit holds while it syncs. So the last user leaves that to another thread.
   */
  public void release(View view) throws IOException {
    Views owner = writing;
    if (owner == null) {
      releaseAndWait(view);
    } else if (view.segments().release()) {
      // If this fails, files stay behind, and the next writer deletes them.
      owner.closing.removeIf(CompletableFuture::isDone);
      owner.closing.add(Uninterrupted.start(view.reader()::close));
    }
  }

  /** As {@link #release}, but the last user returns only once the reader is closed. */
  public void releaseAndWait(View view) throws IOException {
    if (view.segments().release()) {
      Uninterrupted.run(view.reader()::close);
    }
  }

  /** Makes a view the current one, and takes over one reference to it. */
  public synchronized void publish(View next) throws IOException {
    View previous = current();
    if (!next.state().calibration().file().equals(previous.state().calibration().file())) {
      // What the audit has learnt is a correction to the previous calibration.
      audit = new RecallAudit();
    }
    current = next;
    releaseAndWait(previous);
  }

  /** Moves on to the latest commit, if these views follow a folder. */
  public void refresh() throws IOException {
    if (commits != null) {
      synchronized (this) {
        View next = commits.after(current());
        if (next != null) {
          publish(next);
        }
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    View last = current;
    if (last != null) {
      current = null;
      closing.forEach(CompletableFuture::join);
      boolean isWriters = equals(writing);
      IOUtils.close(
          () -> {
            if (isWriters) {
              releaseAndWait(last);
            } else {
              release(last);
            }
          },
          commits);
    }
  }
}
