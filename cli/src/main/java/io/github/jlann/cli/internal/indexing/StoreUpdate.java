package io.github.jlann.cli.internal.indexing;

import static java.util.stream.Collectors.joining;

import io.github.jlann.cli.internal.export.ParquetExport;
import io.github.jlann.cli.internal.output.InfoReport;
import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.text.IdLines;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.Filter;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStore;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One all-or-nothing change to a store: it is committed by {@link #commit}, or else undone. */
public final class StoreUpdate implements Closeable {
  /**
   * What a change did.
   *
   * @param rows the rows or ids that were read
   * @param matched how many of them met an entry with their id
   * @param size the entries afterwards
   */
  public record Outcome(long rows, long matched, long size) {}

  private final VectorStore store;

  /** Takes over a store that is open for writing. */
  public StoreUpdate(VectorStore store) {
    this.store = store;
  }

  /**
   * Upserts the rows of a file. If it has no ids, they go on from the store's numbers.
   *
   * @param groupKey if given, other entries that share a value for it with a row are deleted
   */
  public Outcome load(EntryFile file, @Nullable String groupKey, Progress progress)
      throws IOException {
    if (file.export() != null) {
      try (ParquetExport.Entries entries = file.export().open(progress)) {
        return load(entries, file.path(), groupKey);
      }
    }
    try (VectorReader reader = VectorFiles.open(file.path(), file.options())) {
      return load(new FileEntries(reader, file.path(), store, progress), file.path(), groupKey);
    }
  }

  private Outcome load(EntrySource entries, Path file, @Nullable String groupKey)
      throws IOException {
    long before = store.size();
    EntrySource source = groupKey == null ? entries : new ReplacedGroups(entries, file, groupKey);
    long rows = store.load(source);
    if (rows == 0) {
      throw new BadInputException(file + ": it holds no vectors");
    }
    long matched = before + rows - store.size();
    if (source instanceof ReplacedGroups groups) {
      store.deleteAll(groups.leftOverIn(store));
    }
    return new Outcome(rows, matched, store.size());
  }

  public StoreInfo info() throws IOException {
    return store.info();
  }

  /** Applies a file of changes to metadata, and returns how many of its rows met an entry. */
  public long updateMetadata(MetadataFile file, Consumer<String> notes, Progress progress)
      throws IOException {
    return file.applyTo(store, notes, progress);
  }

  /**
   * Indexes the texts with today's analyser, in the language that the store was opened with or else
   * its own, and gives entries without a text their value for a key.
   */
  public StoreInfo indexTexts(Path index, @Nullable String key) throws IOException {
    if (key != null && store.count(Filter.exists(key)) == 0) {
      throw new BadInputException(
          index
              + ": no entry has "
              + Messages.quote(key)
              + "; its metadata keys are "
              + InfoReport.keys(info()));
    }
    if (info().analyzer().isPresent()) {
      // The analyser of another program would be replaced, and that program could not search.
      TextCheck.requireIndexed(info(), index);
    }
    store.indexTexts();
    if (key != null) {
      requireSound(index);
      store.forEach(Filter.exists(key), entry -> giveText(entry, entry.metadata().get(key)));
    }
    return info();
  }

  /** Entries that are written again get a fresh checksum, which would hide any damage. */
  private static void requireSound(Path index) throws IOException {
    List<String> problems = VectorStore.check(index);
    if (!problems.isEmpty()) {
      throw new IOException(
          index + ": " + problems.getFirst() + "; 'jlann check' names every damaged file");
    }
  }

  private void giveText(Entry entry, @Nullable Object value) {
    if (value == null || entry.text().isPresent()) {
      return;
    }
    List<?> lines = value instanceof List<?> list ? list : List.of(value);
    try {
      store.upsert(entry.withText(lines.stream().map(Object::toString).collect(joining("\n"))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes ids, those on the lines of a file, and what passes a filter. */
  public Outcome delete(
      List<String> ids, @Nullable Path file, @Nullable Filter filter, Consumer<String> notes)
      throws IOException {
    long before = store.size();
    UnknownIds unknown = new UnknownIds();
    try (VectorStore original = store.snapshot()) {
      IdLines.Sink deletion =
          readings -> {
            for (String id : readings) {
              if (original.get(id).isPresent()) {
                store.delete(id);
                return;
              }
            }
            unknown.add(readings.getFirst());
          };
      for (String id : ids) {
        deletion.accept(List.of(id));
      }
      if (file != null) {
        IdLines.read(file, notes, deletion);
      }
    }
    if (filter != null) {
      store.deleteMatching(filter);
    }
    unknown.tell(notes);
    long deleted = before - store.size();
    return new Outcome(deleted + unknown.count(), deleted, store.size());
  }

  /** Calibrates on the queries of a file, and returns how many of them the store keeps. */
  public int calibrate(Path file, ReadOptions options) throws IOException {
    float[][] sample = QuerySample.read(file, options, store.info());
    store.calibrateOn(sample);
    return sample.length;
  }

  /** Commits, and then waits for any merges. */
  public void commit() throws IOException {
    try {
      store.commit();
    } catch (IOException ignored) {
      // A merge may have filled the disk. Closing waits for it, commits again, and throws if need
      // be.
      store.close();
      return;
    }
    try {
      store.close();
    } catch (IOException e) {
      throw new IOException(
          "the change is committed, but a merge after it failed: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    store.rollback();
  }
}
