package io.github.jlann.spark;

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
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The commit protocol of one build. It renames no shard, which on an object store would be a copy.
 *
 * <ol>
 *   <li>The driver creates a marker file.
 *   <li>Each attempt of a task uploads to a folder of its own, so that no two share a file.
 *   <li>The driver lists one attempt of each task in the marker, and renames that to the manifest.
 *   <li>The driver deletes the folders that the manifest does not list.
 * </ol>
 *
 * An attempt that ends before step 3 is deleted in step 4. One that ends later finds the marker
 * gone, and deletes itself.
 *
 * @param id tells this build's files from those of another in the same folder
 */
record PendingIndex(HadoopFolder folder, String id) implements Serializable {
  private static final Pattern LEFTOVER =
      Pattern.compile("_building-\\p{XDigit}{16}|shard-\\d+-\\p{XDigit}{16}-\\d+");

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
      throw new FileSystemException(folder.toString(), null, "is no longer open to this build");
    }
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

  /** A folder is no store until it has Lucene's commit file, so half a copy never opens. */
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
    checkNoIndex(folder);
    checkRunning();
    folder.write(marker(), manifest.toJson());
    folder.rename(marker(), Manifest.FILE);
    sweep(manifest.folders(), _ -> true);
  }

  /** Deletes this build's files. A commit can take effect and still throw, so that is checked. */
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

  /** No reader looks at what is not listed, so a failure to delete it fails no build. */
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
