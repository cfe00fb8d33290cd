package io.github.jlann.store.internal.folder;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.BufferedChecksumIndexInput;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.Lock;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Copies a store's last commit into another folder. Like a commit of Lucene's, it adds files, then
 * the one that lists them, and only then deletes what the earlier backup alone needed.
 */
public final class Backup {
  /**
   * A file is copied under this name, which a writer would delete, and renamed once it is whole.
   */
  private static final String PARTIAL = "_backup.tmp";

  private final OpenCommit commit;
  private final StoreFolder target;
  private final Directory directory;
  private final Lock lock;

  private Backup(OpenCommit commit, StoreFolder target, Directory directory, Lock lock) {
    this.commit = commit;
    this.target = target;
    this.directory = directory;
    this.lock = lock;
  }

  /** Returns the number of bytes that were copied. */
  public static long run(StoreFolder source, StoreFolder target) throws IOException {
    if (Files.exists(target.path()) && Files.isSameFile(source.path(), target.path())) {
      throw refusal(target, "is the store itself");
    }
    if (!target.holdsIndex()) {
      target.checkVacant();
    }
    try (Directory from = source.openExisting();
        OpenCommit commit = source.explaining(() -> OpenCommit.latest(from));
        Directory to = target.opener().apply(target.path());
        Lock lock = target.explaining(() -> to.obtainLock(IndexWriter.WRITE_LOCK_NAME))) {
      // A newer release may keep files that this one does not know of.
      StoreState.fromUserData(commit.infos().getUserData(), source.path());
      return new Backup(commit, target, to, lock).update();
    } catch (NoSuchFileException e) {
      if (e.getFile() != null && e.getFile().endsWith(".jlq")) {
        throw refusal(
            source, "has lost its sample of queries; calibrate it again, then back it up");
      }
      throw e;
    }
  }

  private long update() throws IOException {
    Set<String> present = Set.of(directory.listAll());
    SegmentInfos earlier =
        target.holdsIndex()
            ? target.explaining(() -> SegmentInfos.readLatestCommit(directory))
            : null;
    if (earlier != null) {
      checkSameStore(earlier);
    }
    List<String> missing = missingFiles(present, earlier);
    if (present.contains(PARTIAL)) {
      directory.deleteFile(PARTIAL);
    }
    long bytes = 0;
    for (String file : missing) {
      if (file.equals(commit.infos().getSegmentsFileName())) {
        assert file.equals(missing.getLast()) : "a commit comes after its files";
        directory.syncMetaData();
      }
      bytes += copy(file);
    }
    directory.syncMetaData();
    deleteStale(present);
    return bytes;
  }

  /** A writer reads every commit in a folder, so an old one must be gone before its files are. */
  private void deleteStale(Set<String> present) throws IOException {
    List<String> stale =
        present.stream()
            .filter(file -> isStoreFile(file) && !commit.files().containsKey(file))
            .toList();
    try {
      IOUtils.deleteFiles(directory, stale.stream().filter(StoreFolder::isCommit).toList());
      directory.syncMetaData();
    } catch (IOException ignored) {
      return; // The backup is whole, and the next one tries again.
    }
    IOUtils.deleteFilesIgnoringExceptions(
        directory, stale.stream().filter(file -> !StoreFolder.isCommit(file)).toList());
  }

  private void checkSameStore(SegmentInfos earlier) throws IOException {
    String id = StoreState.fromUserData(earlier.getUserData(), target.path()).id();
    // Format version 1 has no id.
    boolean same =
        id.isEmpty()
            ? commit.sharesAnIdWith(earlier)
            : id.equals(StoreState.fromUserData(commit.infos().getUserData(), target.path()).id());
    if (!same) {
      throw refusal(
          target,
          (id.isEmpty()
                  ? "holds a store of format version 1 that shares no segment with this one"
                  : "holds another store")
              + "; back up into an empty folder");
    }
    if (earlier.getGeneration() > commit.infos().getGeneration()) {
      throw diverged();
    }
  }

  private List<String> missingFiles(Set<String> present, @Nullable SegmentInfos earlier)
      throws IOException {
    Set<String> inUse = earlier == null ? Set.of() : Set.copyOf(earlier.files(true));
    List<String> missing = new ArrayList<>();
    for (String file : commit.files().keySet()) {
      Footer held = present.contains(file) ? footerOf(file) : null;
      if (!Footer.of(commit.input(file)).equals(held)) {
        // Names repeat when two copies of a store are written apart.
        if (held != null && inUse.contains(file)) {
          throw diverged();
        }
        missing.add(file);
      }
    }
    return missing;
  }

  /** Lucene's checksum covers a file's header, and with that the random id of its segment. */
  private record Footer(long length, long checksum) {
    static Footer of(IndexInput in) throws IOException {
      return new Footer(in.length(), CodecUtil.retrieveChecksum(in));
    }
  }

  /** Null for a file that was cut short, which is then copied again. */
  private @Nullable Footer footerOf(String file) throws IOException {
    try (IndexInput in = directory.openInput(file, IOContext.READONCE)) {
      return Footer.of(in);
    } catch (CorruptIndexException ignored) {
      return null;
    }
  }

  /** Verifies the file on the way, so that a damaged store never replaces a sound backup. */
  private long copy(String file) throws IOException {
    IndexInput original = commit.input(file);
    original.seek(0);
    ChecksumIndexInput in = new BufferedChecksumIndexInput(original);
    try {
      try (IndexOutput out = directory.createOutput(PARTIAL, IOContext.DEFAULT)) {
        out.copyBytes(in, in.length() - CodecUtil.footerLength());
        CodecUtil.checkFooter(in);
        CodecUtil.writeFooter(out);
      }
      directory.sync(List.of(PARTIAL));
      lock.ensureValid();
      directory.rename(PARTIAL, file);
    } catch (Throwable t) {
      IOUtils.deleteFilesIgnoringExceptions(directory, PARTIAL);
      throw t;
    }
    return in.length();
  }

  private static boolean isStoreFile(String name) {
    return StoreFolder.isCommit(name)
        || SampleFile.isName(name)
        || IndexFileNames.CODEC_FILE_PATTERN.matcher(name).matches();
  }

  private IOException diverged() {
    return refusal(target, "holds commits that the store does not; back up into an empty folder");
  }

  private static IOException refusal(StoreFolder folder, String reason) {
    return new FileSystemException(folder.path().toString(), null, reason);
  }
}
