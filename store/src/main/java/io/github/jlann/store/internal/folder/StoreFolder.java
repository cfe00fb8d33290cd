package io.github.jlann.store.internal.folder;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexFormatTooOldException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.Version;
import org.jspecify.annotations.Nullable;

/**
 * The folder of a store, and the rules for what may be in it.
 *
 * @param opener how Lucene reaches the folder or one within it
 * @param freeBytes measures the free space on its disk
 */
public record StoreFolder(Path path, IOFunction<Path, Directory> opener, LongSupplier freeBytes) {
  private static final String STAGING = "loading.tmp";

  /** A segment is searched fastest when it is mapped in one piece. */
  private static final long MAX_MAPPING = 1L << 40;

  /** Finds a file of JLANN's own formats in Lucene's description of an input. */
  private static final Pattern OWN_FILE = Pattern.compile("\\.(jl[a-z]|vec)[\"\\]]");

  public static StoreFolder at(Path path) {
    return at(path, false);
  }

  /** With {@code preloadCodes}, each segment's codes are read as it is opened. */
  public static StoreFolder at(Path path, boolean preloadCodes) {
    return new StoreFolder(path, folder -> map(folder, preloadCodes), () -> freeBytesAt(path));
  }

  private static Directory map(Path folder, boolean preloadCodes) throws IOException {
    MMapDirectory directory = new MMapDirectory(folder, MAX_MAPPING);
    directory.setReadAdvice(MMapDirectory.ADVISE_BY_CONTEXT);
    directory.setPreload((name, context) -> preloadCodes && name.endsWith(".jld"));
    return directory;
  }

  /** A file system that does not report its size counts as unlimited. */
  private static long freeBytesAt(Path path) {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      return Long.MAX_VALUE;
    }
    File file = path.toFile();
    long free = file.getUsableSpace();
    return free == 0 && file.getTotalSpace() == 0 ? Long.MAX_VALUE : free;
  }

  /** Where a load puts its entries until all have been read. */
  public Path staging() {
    return path.resolve(STAGING);
  }

  public boolean holdsIndex() throws IOException {
    return names().stream().anyMatch(StoreFolder::isCommit);
  }

  static boolean isCommit(String name) {
    return name.matches(IndexFileNames.SEGMENTS + "_[0-9a-z]{1,12}");
  }

  /** Opens the directory of an index that must be there already. */
  public Directory openExisting() throws IOException {
    if (!holdsIndex()) {
      throw new NoSuchFileException(
          path.toString(), null, Files.exists(path) ? "is not a JLANN index" : "no such index");
    }
    return opener.apply(path);
  }

  /**
   * Refuses a folder that holds other files, because Lucene deletes any whose names look like its
   * own.
   */
  public void checkVacant() throws IOException {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new FileAlreadyExistsException(path.toString(), null, "is a file, not a folder");
    }
    List<String> names = names();
    boolean abandoned =
        names.contains(IndexWriter.WRITE_LOCK_NAME)
            && names.stream().allMatch(StoreFolder::isUncommitted);
    if (!names.isEmpty() && !abandoned) {
      throw holdsIndex()
          ? occupied()
          : new FileAlreadyExistsException(
              path.toString(), null, "is not empty, and holds no index");
    }
  }

  IOException occupied() {
    return new FileAlreadyExistsException(path.toString(), null, "already holds an index");
  }

  /** What a writer leaves if it is killed before its first commit. */
  private static boolean isUncommitted(String name) {
    return name.equals(IndexWriter.WRITE_LOCK_NAME)
        || name.equals(STAGING)
        || SampleFile.isName(name)
        || name.startsWith(IndexFileNames.PENDING_SEGMENTS)
        || IndexFileNames.CODEC_FILE_PATTERN.matcher(name).matches();
  }

  /**
   * Leaves no trace of a store that was given up before its first commit. A writer that has failed
   * gave up its lock early, so the folder may belong to another by now.
   */
  public void removeIfUnused(Directory directory, boolean withFolder) throws IOException {
    if (!holdsOnlyLock()) {
      return;
    }
    try {
      try (Lock lock = directory.obtainLock(IndexWriter.WRITE_LOCK_NAME)) {
        if (!holdsOnlyLock()) {
          return;
        }
        Files.delete(path.resolve(IndexWriter.WRITE_LOCK_NAME));
      }
      if (withFolder) {
        Files.delete(path);
      }
    } catch (LockObtainFailedException | DirectoryNotEmptyException ignored) {
      // Another writer has come.
    }
  }

  /**
   * Deletes damaged commits before the last, which must be sound. A restore that was killed leaves
   * them, and Lucene's writer opens only if it can read every commit.
   */
  public void deleteDamagedCommits(Directory directory) throws IOException {
    if (names().stream().filter(StoreFolder::isCommit).count() < 2) {
      return;
    }
    try (Lock lock = explaining(() -> directory.obtainLock(IndexWriter.WRITE_LOCK_NAME))) {
      String last =
          explaining(() -> SegmentInfos.readLatestCommit(directory)).getSegmentsFileName();
      for (String name : names()) {
        if (isCommit(name) && !name.equals(last)) {
          try {
            SegmentInfos.readCommit(directory, name);
          } catch (IOException | IllegalArgumentException superseded) {
            directory.deleteFile(name);
          }
        }
      }
    }
  }

  private boolean holdsOnlyLock() throws IOException {
    return names().equals(List.of(IndexWriter.WRITE_LOCK_NAME));
  }

  private List<String> names() throws IOException {
    return Files.isDirectory(path) ? List.of(FSDirectory.listAll(path)) : List.of();
  }

  /** Runs the opening of an index, and rewords Lucene's exceptions for a user. */
  public <T> T explaining(IOSupplier<T> opening) throws IOException {
    try {
      return opening.get();
    } catch (LockObtainFailedException e) {
      throw refusal("is open in another writer", e);
    } catch (IndexFormatTooNewException e) {
      String needed =
          OWN_FILE.matcher(e.getResourceDescription()).find()
              ? "release of JLANN"
              : "Lucene than " + Version.LATEST;
      throw refusal("needs a newer " + needed + ": " + e.getMessage(), e);
    } catch (CorruptIndexException | IndexFormatTooOldException | EOFException e) {
      throw damaged(e);
    } catch (IllegalArgumentException e) {
      // Lucene throws this for a codec or format that it does not know.
      throw refusal(
          "is damaged, or needs a newer release of JLANN or Lucene: " + e.getMessage(), e);
    }
  }

  /** The exception for damage that was found in any way. */
  public IOException damaged(Throwable found) {
    return refusal(
        "is damaged: "
            + found.getMessage()
            + "; VectorStore.check or 'jlann check' names every damaged file",
        found);
  }

  IOException refusal(String reason) {
    return new FileSystemException(path.toString(), null, reason);
  }

  private IOException refusal(String reason, Throwable cause) {
    IOException refusal = refusal(reason);
    refusal.initCause(cause);
    return refusal;
  }

  public IllegalStateException closed(@Nullable Throwable failure) {
    return new IllegalStateException(
        "the store at "
            + path
            + " is closed"
            + (failure == null ? "" : " after a failure: " + failure),
        failure);
  }
}
