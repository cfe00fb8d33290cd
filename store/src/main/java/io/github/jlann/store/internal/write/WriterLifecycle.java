package io.github.jlann.store.internal.write;

import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.Uninterrupted;
import io.github.jlann.store.internal.merge.CommitWriteException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IORunnable;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Commits and closes a Lucene writer, and decides what each failure costs. One that may have left a
 * change half applied rolls the writer back to its last commit, and closes it.
 */
final class WriterLifecycle {
  private final StoreFolder folder;
  private final IndexWriter writer;
  private volatile @Nullable Throwable failure;
  private volatile boolean hasUncommittedChanges;
  private boolean rolledBack;

  WriterLifecycle(StoreFolder folder, IndexWriter writer) {
    this.folder = folder;
    this.writer = writer;
  }

  void checkOpen() {
    Throwable cause = failure == null ? writer.getTragicException() : failure;
    if (cause != null) {
      throw folder.closed(cause);
    }
  }

  /** Runs work on the writer, safe from interrupts. If it fails, the writer is rolled back. */
  void run(IORunnable action) throws IOException {
    Uninterrupted.run(
        () -> {
          try {
            action.run();
          } catch (Throwable t) {
            throw failed(t);
          }
        });
  }

  /** Notes a change that would be lost without a commit. */
  void acceptChange() {
    hasUncommittedChanges = true;
  }

  /**
   * Commits. A failed sync is never tried again, as the operating system may have discarded the
   * pages and would then report success.
   */
  void commit() throws IOException {
    try {
      runCommit(writer::commit);
    } catch (CommitWriteException e) {
      throw new IOException(
          "the store at "
              + folder.path()
              + " could not commit, but stays open with its changes: "
              + e.getCause(),
          e);
    }
  }

  private void runCommit(IORunnable commit) throws IOException {
    Uninterrupted.run(
        () -> {
          try {
            commit.run();
          } catch (Throwable t) {
            if (t instanceof CommitWriteException harmless && writer.getTragicException() == null) {
              throw harmless;
            }
            throw failed(t);
          }
        });
    hasUncommittedChanges = false;
  }

  /** Commits, waits for merges and closes. It throws if any accepted change is lost. */
  void commitAndClose(IORunnable lastChanges, Runnable awaitMerges) throws IOException {
    Throwable earlier = failure;
    if (earlier != null) {
      if (hasUncommittedChanges) {
        throw backAtLastCommit(earlier);
      }
      return;
    }
    run(lastChanges);
    try {
      // The changes come first, so that they depend neither on a merge nor on the room it leaves.
      try {
        runCommit(writer::commit);
      } catch (CommitWriteException ignored) {
        // Under a quota, a merge that the commit has started can fill the disk until it fails.
        run(awaitMerges::run);
        runCommit(writer::commit);
      }
      runCommit(writer::close);
    } catch (CommitWriteException e) {
      // With nothing else to record, only the work of merges is lost.
      if (hasUncommittedChanges || !folder.holdsIndex()) {
        throw failed(e);
      }
    }
    // Lucene closes without an exception if a merge has already failed tragically.
    if (writer.getTragicException() != null) {
      throw failed(writer.getTragicException());
    }
  }

  /** Closes the writer if it is still open, and deletes the files that no commit refers to. */
  synchronized void rollback() throws IOException {
    if (!rolledBack) {
      rolledBack = true;
      Uninterrupted.run(
          () -> {
            writer.rollback();
            if (failure != null || writer.getTragicException() != null) {
              IOUtils.closeWhileHandlingException(() -> deleteLeftovers(writer.getDirectory()));
            }
          });
    }
  }

  /**
   * A writer deletes nothing after a tragic failure, and after any other it keeps the files of its
   * open readers. A new one deletes them as it opens.
   */
  private void deleteLeftovers(Directory directory) throws IOException {
    // Without the lock file, the folder has been deleted and may now be someone else's.
    if (Files.exists(folder.path().resolve(IndexWriter.WRITE_LOCK_NAME))) {
      new IndexWriter(directory, new IndexWriterConfig()).rollback();
    }
  }

  /** Rolls back after a failure, and returns the exception to throw. */
  IOException failed(Throwable thrown) {
    Throwable cause = Objects.requireNonNullElse(writer.getTragicException(), thrown);
    if (failure == null) {
      failure = cause;
    }
    IOUtils.closeWhileHandlingException(this::rollback);
    if (cause instanceof Error error) {
      throw error;
    }
    return backAtLastCommit(cause);
  }

  private IOException backAtLastCommit(Throwable cause) {
    return new IOException(
        "the store at " + folder.path() + " is closed, and back at its last commit: " + cause,
        cause);
  }
}
