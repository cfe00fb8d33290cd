package io.github.jlann.store.internal.read;

import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.StandardDirectoryReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Opens views of a folder's latest commit, while another process may be writing it.
 *
 * <p>Lucene recognises a commit by its version, and a segment by its name. Both repeat when a
 * folder is rebuilt, or restored from a backup. So this compares their random ids instead, and
 * opens the store afresh unless the new commit continues the old one.
 */
final class Commits implements Closeable {
  private final StoreFolder folder;
  private final Consumer<StoreState> check;
  private @Nullable Directory directory;

  /** Where the folder's path led when the directory was opened. A symbolic link can be moved. */
  private @Nullable Path realPath;

  /** {@code check} throws for a state that the caller must not see. */
  Commits(StoreFolder folder, Consumer<StoreState> check) {
    this.check = check;
    this.folder = folder;
  }

  /** Opens the latest commit, and shares nothing with earlier views. */
  View open() throws IOException {
    Directory opened = folder.openExisting();
    try {
      Path resolved = folder.path().toRealPath();
      View view = checked(folder.explaining(() -> openLatest(opened)));
      // Files that are open stay readable without their directory.
      IOUtils.closeWhileHandlingException(directory);
      directory = opened;
      realPath = resolved;
      return view;
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, opened);
      throw t;
    }
  }

  private View checked(View view) {
    try {
      check.accept(view.state());
      return view;
    } catch (RuntimeException e) {
      IOUtils.closeWhileSuppressingExceptions(e, view.reader());
      throw e;
    }
  }

  private View openLatest(Directory source) throws IOException {
    while (true) {
      DirectoryReader reader = DirectoryReader.open(source);
      long generation = commitOf(reader).getGeneration();
      try {
        return viewOf(reader, null);
      } catch (NoSuchFileException | FileNotFoundException e) {
        // A writer deletes a commit's files once it has made the next.
        if (SegmentInfos.getLastCommitGeneration(source) == generation) {
          throw e;
        }
      }
    }
  }

  /** Opens the latest commit, or returns null if that is the one of {@code previous}. */
  @Nullable View after(View previous) throws IOException {
    DirectoryReader old = previous.reader();
    try {
      if (folder.path().toRealPath().equals(realPath)) {
        if (Arrays.equals(
            SegmentInfos.readLatestCommit(old.directory()).getId(), commitOf(old).getId())) {
          return null;
        }
        DirectoryReader next = DirectoryReader.openIfChanged(old);
        if (next != null && continues(commitOf(old), commitOf(next))) {
          return checked(viewOf(next, previous));
        }
        IOUtils.close(next);
      }
    } catch (IOException | IllegalStateException | IllegalArgumentException e) {
      // Either this is another store, or opening it afresh fails too and explains why.
    }
    return open();
  }

  /** Whether all that Lucene reuses from a reader of the old commit is right for the new one. */
  private static boolean continues(SegmentInfos old, SegmentInfos next) {
    Map<String, SegmentCommitInfo> byName = new HashMap<>();
    old.forEach(segment -> byName.put(segment.info.name, segment));
    for (SegmentCommitInfo now : next) {
      SegmentCommitInfo before = byName.get(now.info.name);
      boolean reusable =
          before == null
              || Arrays.equals(before.getId(), now.getId())
              || (Arrays.equals(before.info.getId(), now.info.getId())
                  && before.getDelGen() < now.getDelGen());
      if (!reusable) {
        return false;
      }
    }
    return true;
  }

  private static SegmentInfos commitOf(DirectoryReader reader) {
    return ((StandardDirectoryReader) reader).getSegmentInfos();
  }

  private View viewOf(DirectoryReader reader, @Nullable View previous) throws IOException {
    try {
      StoreState state = StoreState.fromUserData(commitOf(reader).getUserData(), folder.path());
      View view =
          previous == null
              ? new View(reader, state)
              : new View(previous.segments().next(reader, state));
      view.segments().cacheSizes();
      return view;
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, reader);
      throw t;
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(directory);
  }
}
