package io.github.jlann.spark.internal.build;

import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import java.io.IOException;
import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The commit protocol of one build. Shards are never renamed, because an object store would copy
 * them.
 *
 * <ol>
 *   <li>The driver creates a marker file.
 *   <li>Each attempt of a task uploads to a folder of its own, so that no two share a file.
 *   <li>The driver writes the manifest, which lists one attempt of each task, into the marker. It
 *       deletes the markers of other builds, checks that there is no manifest yet, and renames its
 *       marker to the manifest.
 *   <li>The driver deletes the folders that the manifest does not list.
 * </ol>
 *
 * An attempt that ends before step 3 is deleted in step 4. One that ends later finds the marker
 * gone, and deletes itself.
 *
 * <p>Step 3 lets only one build commit, even where a rename replaces its target, as a local one
 * does. Of two builds, the one that lists the folder later deletes the other's marker. Either that
 * comes first, and the other has nothing to rename, or the rename came first, and the check finds
 * the manifest. There is no lock for a dead driver to leave behind.
 *
 * @param id tells this build's files from those of another in the same folder
 */
record PendingIndex(HadoopFolder folder, String id) implements Serializable {
  private static final int COMMIT_TRIES = 10;
  private static final Pattern MARKER = Pattern.compile("_building-\\p{XDigit}{16}");
  private static final Pattern LEFTOVER =
      Pattern.compile(MARKER.pattern() + "|shard-\\d+-\\p{XDigit}{16}-\\d+");

  /** Starts in a folder that is missing, or holds nothing but what unfinished builds have left. */
  static PendingIndex begin(HadoopFolder folder) throws IOException {
    checkNoIndex(folder);
    if (!folder.names().stream().allMatch(LEFTOVER.asMatchPredicate())) {
      throw new FileAlreadyExistsException(folder.toString(), null, "is not an empty folder");
    }
    long random = UUID.randomUUID().getLeastSignificantBits();
    PendingIndex pending = new PendingIndex(folder, HexFormat.of().toHexDigits(random));
    folder.write(pending.marker(), "");
    return pending;
  }

  private static void checkNoIndex(HadoopFolder folder) throws IOException {
    if (folder.has(Manifest.FILE)) {
      throw new FileAlreadyExistsException(folder.toString(), null, "already holds an index");
    }
  }

  private String marker() {
    return "_building-" + id;
  }

  private void checkRunning() throws IOException {
    if (!folder.has(marker())) {
      throw noLongerOpen();
    }
  }

  private IOException noLongerOpen() {
    return new FileSystemException(folder.toString(), null, "is no longer open to this build");
  }

  /** Copies a closed store in, and returns the name of its folder. */
  String upload(Path store, int partition, long attempt) throws IOException {
    String name = String.format(Locale.ROOT, "shard-%05d-%s-%d", partition, id, attempt);
    checkRunning();
    try {
      for (Path file : commitLast(store)) {
        folder.child(name).upload(file);
      }
      checkRunning();
      return name;
    } catch (Throwable t) {
      discard(name);
      throw t;
    }
  }

  /** Puts Lucene's commit file last, so that a partial copy cannot be opened as a store. */
  private static List<Path> commitLast(Path store) throws IOException {
    try (Stream<Path> files = Files.list(store)) {
      return files
          .filter(file -> !file.endsWith("write.lock"))
          .sorted(Comparator.comparing(f -> f.getFileName().toString().startsWith("segments_")))
          .toList();
    }
  }

  /** Makes the index visible, unless another build has finished first. */
  void commit(Manifest manifest) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        publish(manifest);
        break;
      } catch (IOException e) {
        boolean markerIsGone = !folder.has(marker());
        if (folder.has(Manifest.FILE) && Manifest.read(folder).equals(manifest)) {
          break; // The rename took effect, and only its reply was lost.
        }
        checkNoIndex(folder);
        if (!markerIsGone || tries == COMMIT_TRIES) {
          throw e;
        }
        // Two builds may have deleted each other's markers. A random pause lets one go first.
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(1_000_000L << tries));
      }
    }
    sweep(manifest.folders(), any -> true);
  }

  /** Step 3 of the protocol, whose order matters. */
  private void publish(Manifest manifest) throws IOException {
    folder.write(marker(), manifest.toJson());
    Set<String> names = Set.copyOf(folder.names());
    if (!names.containsAll(manifest.folders())) {
      throw noLongerOpen();
    }
    for (String name : names) {
      if (MARKER.matcher(name).matches() && !name.equals(marker())) {
        folder.delete(name);
      }
    }
    checkNoIndex(folder);
    folder.rename(marker(), Manifest.FILE);
  }

  /** Deletes this build's files, except those of a commit that took effect before it threw. */
  void abort(Throwable cause) {
    try {
      folder.delete(marker());
      List<String> listed = folder.has(Manifest.FILE) ? Manifest.read(folder).folders() : List.of();
      sweep(listed, name -> name.contains(id));
    } catch (IOException | RuntimeException e) {
      cause.addSuppressed(e);
    }
  }

  private void sweep(List<String> listed, Predicate<String> inScope) {
    Set<String> kept = Set.copyOf(listed);
    try {
      folder.names().stream()
          .filter(LEFTOVER.asMatchPredicate().and(inScope).and(name -> !kept.contains(name)))
          .sorted() // Markers first, so that a build which is still running clears up after itself.
          .forEach(this::discard);
    } catch (IOException e) {
      warn("what the manifest does not list", e);
    }
  }

  /** Readers ignore what the manifest does not list, so a failure to delete is only a warning. */
  private void discard(String name) {
    try {
      folder.delete(name);
    } catch (IOException e) {
      warn(name, e);
    }
  }

  private void warn(String what, IOException cause) {
    System.getLogger(PendingIndex.class.getName())
        .log(Level.WARNING, "could not delete " + what + " in " + folder, cause);
  }
}
