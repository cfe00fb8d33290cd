package io.github.jlann.store.internal.folder;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexWriter;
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
 * A locked folder that a backup or a restore copies a commit into. Like a commit of Lucene's, they
 * add files, then the one that lists them, and only then delete what the earlier commit needed.
 *
 * @param present the files that it held at first
 */
record CopyTarget(StoreFolder folder, Directory directory, Lock lock, Set<String> present)
    implements Closeable {
  /**
   * A file is copied under this name, which a writer would delete, and renamed once it is whole.
   */
  static final String PARTIAL = "_backup.tmp";

  /** Lucene's checksum covers a file's header, and with that the random id of its segment. */
  record Footer(long length, long checksum) {
    static Footer of(IndexInput in) throws IOException {
      return new Footer(in.length(), CodecUtil.retrieveChecksum(in));
    }
  }

  /** Refuses the source's own folder, and one with files that are not a store's. */
  static void check(StoreFolder target, StoreFolder source) throws IOException {
    if (Files.exists(target.path())
        && Files.exists(source.path())
        && Files.isSameFile(source.path(), target.path())) {
      throw target.refusal("is the store itself");
    }
    if (!target.holdsIndex()) {
      target.checkVacant();
    }
  }

  /** Refuses a folder that a writer has open. */
  static CopyTarget lock(StoreFolder folder) throws IOException {
    Directory directory = folder.opener().apply(folder.path());
    Lock lock = null;
    try {
      lock = folder.explaining(() -> directory.obtainLock(IndexWriter.WRITE_LOCK_NAME));
      return new CopyTarget(folder, directory, lock, Set.of(directory.listAll()));
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, lock, directory);
      throw t;
    }
  }

  /** Null for a file that is missing or was cut short. */
  @Nullable Footer footerOf(String file) throws IOException {
    if (!present.contains(file)) {
      return null;
    }
    try (IndexInput in = directory.openInput(file, IOContext.READONCE)) {
      return Footer.of(in);
    } catch (CorruptIndexException ignored) {
      return null;
    }
  }

  /** Whether a file that is present matches its checksum. */
  boolean isSound(String file) throws IOException {
    try (IndexInput in = directory.openInput(file, IOContext.READONCE)) {
      CodecUtil.checksumEntireFile(in);
      return true;
    } catch (CorruptIndexException ignored) {
      return false;
    }
  }

  /** Verifies the file on the way, so that damage never gets a fresh checksum. */
  void copy(IndexInput original, String name) throws IOException {
    if (present.contains(PARTIAL)) {
      IOUtils.deleteFilesIgnoringExceptions(directory, PARTIAL);
    }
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
      directory.rename(PARTIAL, name);
    } catch (Throwable t) {
      IOUtils.deleteFilesIgnoringExceptions(directory, PARTIAL);
      throw t;
    }
  }

  /** A writer reads every commit in a folder, so an old one must be gone before its files are. */
  void deleteAllBut(Set<String> kept) {
    List<String> stale =
        present.stream().filter(file -> isStoreFile(file) && !kept.contains(file)).toList();
    try {
      IOUtils.deleteFiles(directory, stale.stream().filter(StoreFolder::isCommit).toList());
      directory.syncMetaData();
    } catch (IOException ignored) {
      return; // The copy is whole, and the next one or a writer tries again.
    }
    IOUtils.deleteFilesIgnoringExceptions(
        directory, stale.stream().filter(file -> !StoreFolder.isCommit(file)).toList());
  }

  private static boolean isStoreFile(String name) {
    return StoreFolder.isCommit(name)
        || SampleFile.isName(name)
        || name.startsWith(IndexFileNames.PENDING_SEGMENTS)
        || IndexFileNames.CODEC_FILE_PATTERN.matcher(name).matches();
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(lock, directory);
  }
}
