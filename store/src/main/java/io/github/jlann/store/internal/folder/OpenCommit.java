package io.github.jlann.store.internal.folder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.IOUtils;

/**
 * A commit with all of its files open, so that they stay readable when a writer in any process
 * deletes them. For one thread.
 *
 * @param files by name; the last is the one that lists the others
 */
record OpenCommit(SegmentInfos infos, StoreState state, SequencedMap<String, IndexInput> files)
    implements Closeable {
  /** Starts again if a writer commits and deletes a file before it is open. */
  static OpenCommit latest(StoreFolder folder, Directory directory) throws IOException {
    SegmentInfos.FindSegmentsFile<OpenCommit> finder =
        new SegmentInfos.FindSegmentsFile<>(directory) {
          @Override
          protected OpenCommit doBody(String name) throws IOException {
            return open(folder, directory, name);
          }
        };
    try {
      return folder.explaining(finder::run);
    } catch (NoSuchFileException e) {
      if (e.getFile() != null && e.getFile().endsWith(".jlq")) {
        throw folder.refusal("has lost its sample of queries; calibrate it again, then copy it");
      }
      throw e;
    }
  }

  private static OpenCommit open(StoreFolder folder, Directory directory, String name)
      throws IOException {
    SequencedMap<String, IndexInput> files = new LinkedHashMap<>();
    try {
      IndexInput list = directory.openInput(name, IOContext.READONCE);
      files.put(name, list);
      SegmentInfos infos = SegmentInfos.readCommit(directory, name);
      // This refuses a newer release's store, which may have files that this one does not know of.
      StoreState state = StoreState.fromUserData(infos.getUserData(), folder.path());
      List<String> names = new ArrayList<>(infos.files(false));
      QueryCalibration.fileIn(infos.getUserData()).ifPresent(names::add);
      for (String file : names) {
        files.put(file, directory.openInput(file, IOContext.READONCE));
      }
      files.putLast(name, list);
      return new OpenCommit(infos, state, files);
    } catch (Throwable t) {
      IOUtils.closeWhileHandlingException(files.values());
      throw t;
    }
  }

  IndexInput input(String file) {
    return Objects.requireNonNull(files.get(file), file);
  }

  /** Whether another commit is this one, or has one of its segments. */
  boolean sharesAnIdWith(SegmentInfos other) {
    for (SegmentCommitInfo own : infos) {
      for (SegmentCommitInfo segment : other) {
        if (Arrays.equals(own.info.getId(), segment.info.getId())) {
          return true;
        }
      }
    }
    return Arrays.equals(infos.getId(), other.getId());
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files.values());
  }
}
