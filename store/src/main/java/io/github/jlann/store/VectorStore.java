package io.github.jlann.store;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.internal.folder.Restore;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.read.Copies;
import io.github.jlann.store.internal.read.Damage;
import io.github.jlann.store.internal.read.StoreAccess;
import io.github.jlann.store.internal.read.StoreCheck;
import io.github.jlann.store.internal.read.ValueCounts;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.session.SavedIndexes;
import io.github.jlann.store.internal.session.Session;
import io.github.jlann.store.internal.text.Analyzers;
import io.github.jlann.store.internal.write.Changes;
import io.github.jlann.store.internal.write.MetadataPatch;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A durable set of vectors with ids and metadata, in a folder.
 *
 * {@snippet :
 * try (VectorStore store = VectorStore.builder().metric(Metric.COSINE).open(folder)) {
 *   store.upsert(Entry.of("a", vector).withMetadata(Map.of("year", 2024)));
 *   store.commit();
 *   List<Hit> near = store.search(query, 10, Accuracy.recall(0.99), Filter.atLeast("year", 2020));
 * }
 * }
 *
 * <p>It is safe for concurrent use. One instance at a time can write to a folder, and its own reads
 * see each change as soon as the call has returned, without waiting for any write. Changes become
 * durable, and visible to other instances, with {@link #commit} or {@link #close}; after a crash
 * the store is at its last commit.
 *
 * <p>Each call takes effect whole or not at all. A bad vector gets an {@link
 * IllegalArgumentException} and changes nothing. If new entries cannot be written, as on a full
 * disk, the store goes back to its last commit and closes. A merge that cannot be written is
 * dropped, and the store stays open. A closed store throws {@link IllegalStateException}, as a
 * read-only one does on a write. A read that runs into a damaged file throws an {@link
 * IOException}.
 */
public final class VectorStore extends StoreSearches implements Closeable {

  static {
    StoreAccess.install(new Access());
  }

  VectorStore(Session session, Workers workers, Analyzers analyzers) {
    super(session, workers, analyzers);
  }

  /** Starts to open or create a store. */
  public static VectorStoreBuilder builder() {
    return new VectorStoreBuilder();
  }

  /**
   * Opens a store for writing, or creates one with the defaults; see {@link
   * VectorStoreBuilder#open}.
   */
  public static VectorStore open(Path folder) throws IOException {
    return builder().open(folder);
  }

  /** Opens a store's last commit for reading; see {@link VectorStoreBuilder#openReadOnly}. */
  public static VectorStore openReadOnly(Path folder) throws IOException {
    return builder().openReadOnly(folder);
  }

  /** Whether a folder holds a commit. */
  public static boolean exists(Path folder) throws IOException {
    return StoreFolder.at(folder).holdsIndex();
  }

  /**
   * Saves an index, without a rebuild, as a store in an empty or missing folder. Its ids are the
   * row numbers, and it keeps the queries of {@link VectorIndex#calibratedOn}.
   */
  public static void save(VectorIndex index, Path folder) throws IOException {
    SavedIndexes.save(index, StoreFolder.at(folder));
  }

  /**
   * Maps a saved index back, with the same answers. Its files stay open until it is closed or
   * garbage collected.
   *
   * @throws FileSystemException if the store has been changed since, so that ids are not row
   *     numbers
   */
  public static VectorIndex map(Path folder) throws IOException {
    return SavedIndexes.map(StoreFolder.at(folder));
  }

  /** Reads all of the last commit, and describes each damaged file by name. Empty means sound. */
  public static List<String> check(Path folder) throws IOException {
    return StoreCheck.run(StoreFolder.at(folder));
  }

  /**
   * Makes a {@linkplain #backup backup} the next commit of a folder, which is empty or missing, or
   * holds the store in any state, even damaged. The backup is verified first, and is not changed.
   * If this fails or is killed, the folder is at its own commit or at the backup's. Readers of the
   * folder follow at their next {@link #refresh}.
   *
   * @throws FileSystemException if the backup is damaged, or the folder is open in a writer or
   *     holds other files or another store
   */
  public static void restore(Path backup, Path folder) throws IOException {
    Restore.run(StoreFolder.at(backup), StoreFolder.at(folder));
  }

  /** Adds a vector, or replaces the whole entry with that id. The first one sets the dimension. */
  public void upsert(String id, float[] vector) throws IOException {
    upsert(Entry.of(id, vector));
  }

  /** Adds an entry, or replaces the one with its id. */
  public void upsert(Entry entry) throws IOException {
    session.apply(changes -> changes.upsert(List.of(entry), false));
  }

  /** Adds or replaces entries. Of those with one id, the last stays. */
  public void upsertAll(Collection<Entry> entries) throws IOException {
    List<Entry> copy = List.copyOf(entries);
    session.apply(changes -> changes.upsert(copy, true));
  }

  /**
   * As {@link #upsertAll}, for any number of entries, which become one segment. The heap holds a
   * buffer of up to 128 MB and a few dozen bytes for each, and the disk needs about a quarter more
   * than they end up taking. Searches go on meanwhile, and other writes wait. If the source throws,
   * nothing changes.
   *
   * @return the number of entries that were read
   * @throws java.io.InterruptedIOException if the thread is interrupted while it reads the source
   */
  public long load(EntrySource source) throws IOException {
    return session.change(changes -> changes.load(source));
  }

  /** Deletes the entry with this id, if there is one. */
  public void delete(String id) throws IOException {
    deleteAll(List.of(id));
  }

  /** Deletes the entries with these ids. Unknown ids are ignored. */
  public void deleteAll(Collection<String> ids) throws IOException {
    session.apply(changes -> changes.delete(ids));
  }

  /** Deletes the entries that pass a filter, and returns their number. */
  public long deleteMatching(Filter filter) throws IOException {
    return replaceMatching(filter, List.of());
  }

  /**
   * Deletes the entries that pass a filter and upserts others, such as all chunks of a document, in
   * one step: no read or commit sees a part of it.
   *
   * @return the number of entries that passed
   */
  public long replaceMatching(Filter filter, Collection<Entry> entries) throws IOException {
    List<Entry> copy = List.copyOf(entries);
    return session.change(changes -> changes.replaceMatching(filter, copy));
  }

  /**
   * Sets some metadata keys of an entry and removes others. The other keys, the text and every bit
   * of the vector stay. The entry is written again, so its segment is verified as in {@link
   * #forEach}.
   *
   * @return whether there is an entry with this id
   * @throws IllegalArgumentException as {@link Entry#withMetadata} does, or if a key is in both
   * @throws IllegalStateException if the entry has a text, and the store was not opened with its
   *     own {@linkplain VectorStoreBuilder#analyzer analyser}
   */
  public boolean updateMetadata(String id, Map<String, ?> set, Collection<String> remove)
      throws IOException {
    MetadataPatch patch = MetadataPatch.of(set, remove);
    return session.change(
            changes -> changes.patch(view -> view.locate(id).stream().toList(), patch))
        > 0;
  }

  /**
   * The same for all entries that pass a filter, in one step. For many, it costs what a {@link
   * #load} of them does.
   *
   * @return the number of entries that passed
   */
  public long updateMetadata(Filter filter, Map<String, ?> set, Collection<String> remove)
      throws IOException {
    MetadataPatch patch = MetadataPatch.of(set, remove);
    return session.change(changes -> changes.patch(view -> view.parts(filter), patch));
  }

  /**
   * Indexes the texts with the {@linkplain VectorStoreBuilder#language language} or analyser that
   * the store was opened with, unless that has been done. If neither was set, it moves a store of
   * an earlier release, or with a program's own analyser, to the default one. It verifies the
   * store, is a {@link #load} of the entries that have a text, and is durable once committed.
   */
  public void indexTexts() throws IOException {
    session.apply(Changes::indexTexts);
  }

  /**
   * Makes {@link Accuracy#recall} hold for queries like these from the first one on, in all present
   * and future segments. Up to 1,920 are kept, in place of any earlier ones. Like any change, it is
   * durable once committed. Searches go on meanwhile; other writes wait, as this does for merges.
   */
  public void calibrateOn(float[][] queries) throws IOException {
    session.calibrate(queries, workers);
  }

  /**
   * Makes every change so far durable. If only the record of the commit or of deletions cannot be
   * written, this throws but the store stays open, and it can be called again.
   */
  public void commit() throws IOException {
    session.commit();
  }

  /**
   * Commits, and merges everything into one segment, which is the smallest and fastest form.
   *
   * @throws IOException if the disk has no room for that segment; the store then stays open
   */
  public void compact() throws IOException {
    session.compact();
  }

  /**
   * Copies the last commit of the store's folder, while any process goes on writing. The target is
   * empty, missing or an earlier backup, of which only what is new is copied, and which stays whole
   * if this fails or is killed. The result is a store like any other.
   *
   * @return the number of bytes that were copied
   * @throws FileSystemException if the target holds other files, another store or later commits
   */
  public long backup(Path target) throws IOException {
    return session.backup(StoreFolder.at(target));
  }

  /** The entry with an id, if there is one. */
  public Optional<Entry> get(String id) throws IOException {
    return session.read(view -> view.get(id));
  }

  /** The number of entries. */
  public long size() throws IOException {
    return session.read(View::size);
  }

  /** The number of entries that pass a filter. */
  public long count(Filter filter) throws IOException {
    return session.read(view -> View.count(view.parts(filter)));
  }

  /**
   * For each value of a metadata key, the number of entries that have it and pass a filter; the
   * most frequent comes first. Each element of a list counts as a value. Equal numbers count
   * together, under the type of one of them. It reads every entry that it counts.
   */
  public Map<Object, Long> countByValue(String key, Filter filter) throws IOException {
    return session.read(view -> ValueCounts.of(view, key, filter));
  }

  /**
   * Hands over the entries that pass a filter, in no particular order. So that a copy does not take
   * damage along, it verifies a segment when it first reads from it, and whenever it reads half of
   * it.
   */
  public void forEach(Filter filter, Consumer<Entry> action) throws IOException {
    session.visit(
        view ->
            Copies.forEachEntry(
                view, filter, entry -> Damage.callBack(() -> action.accept(entry))));
  }

  /** One more than the greatest id that has ever been a whole number, for numbering new entries. */
  public long nextNumber() throws IOException {
    return session.read(view -> view.state().nextNumber());
  }

  /** The store's metric, dimension, sizes and segments. */
  public StoreInfo info() throws IOException {
    return session.read(StoreInfo::new);
  }

  /**
   * A read-only store that stays as this one is now, so that several reads agree. Close it after
   * use.
   */
  public VectorStore snapshot() throws IOException {
    return new VectorStore(session.snapshot(), workers, analyzers);
  }

  /**
   * Moves a store that was opened read-only on to the latest commit, even if its folder has been
   * rebuilt or restored. If that fails, it stays at the commit that it had. Any other stays as it
   * is.
   */
  public void refresh() throws IOException {
    session.refresh();
  }

  /**
   * Closes the store, and discards every change since the last commit. Merges, and a load or
   * compaction in another thread, are aborted.
   */
  public void rollback() throws IOException {
    session.close(false);
  }

  /**
   * Commits, waits for merges and closes. Searches that have begun run to their end.
   *
   * @throws IOException if changes are lost, also through an earlier failure in any thread
   */
  @Override
  public void close() throws IOException {
    session.close(true);
  }
}
