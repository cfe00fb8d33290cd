package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.rows.Rounder;
import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.folder.QueryCalibration;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.folder.UndoneCommits;
import io.github.jlann.store.internal.merge.BackgroundMerges;
import io.github.jlann.store.internal.read.Damage;
import io.github.jlann.store.internal.read.StoreAccess;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.Views;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one writer of a store, which {@link Changes} go through. A change is checked whole before any
 * of it is applied, and commits and readers see all of it or none. {@link WriterLifecycle} says
 * what happens if applying it fails.
 */
public final class StoreWriter {
  private static final double MAX_BUFFER_MB = 128;

  /** The buffer is at most this share of the heap's limit. */
  private static final int BUFFER_DIVISOR = 8;

  /** A generous ratio of a flushed segment's size, with its codes, to that of its buffer. */
  static final int FLUSH_GROWTH = 3;

  /** Room for a commit, and for the smallest segment, whose files each take a disk block. */
  private static final long MIN_RESERVE_BYTES = 1 << 18;

  private final StoreFolder folder;
  private final Rounder rounder;
  private final Analyzers analyzers;
  private final boolean madeFolder;
  private final BackgroundMerges merges;
  private final IndexWriter writer;
  private final WriterLifecycle lifecycle;
  private final Flusher flusher;
  private final Samples samples;
  private final ReentrantLock lock = new ReentrantLock();
  private final KeyLimit keyLimit = new KeyLimit(() -> read(View::keys));

  private volatile StoreState state;

  /** The last state that Lucene was given to commit. */
  private StoreState recorded;

  /** Decides the store's state once its folder is locked. */
  @FunctionalInterface
  public interface Start {
    /** {@code stored} is null if there is no store yet. */
    StoreState from(@Nullable StoreState stored) throws IOException;
  }

  public StoreWriter(
      StoreFolder folder,
      boolean replace,
      Start start,
      Analyzers analyzers,
      FlushPolicy flushes,
      Function<StoreWriter, SegmentFactory> factory)
      throws IOException {
    this.folder = folder;
    this.analyzers = analyzers;
    madeFolder = !Files.exists(folder.path());

    Directory directory = folder.opener().apply(folder.path());
    merges = new BackgroundMerges(folder.path(), directory, folder.freeBytes());
    IndexWriter opened = null;
    try {
      // A writer deletes files that it does not know, so other indexes are refused first.
      StoreState.ofLastCommit(folder, directory);
      folder.deleteDamagedCommits(directory);
      IndexWriterConfig config =
          config(factory.apply(this).roundedBy(this::afterRounding))
              .setOpenMode(
                  replace
                      ? IndexWriterConfig.OpenMode.CREATE
                      : IndexWriterConfig.OpenMode.CREATE_OR_APPEND);
      writer = opened = folder.explaining(() -> merges.openWriter(config));
      lifecycle = new WriterLifecycle(folder, writer);
      reserve(0);
      StoreState stored = StoreState.ofLastCommit(folder, directory);
      state = start.from(replace ? null : stored);
      rounder = new Rounder(state.options().rounding(), state.geometry());
      recorded = state;
      if (replace || stored == null) {
        recorded = state = state.withAnalyzer(analyzers.forNewStore()).replacing(stored);
        giveToLucene(state);
      }
      samples =
          new Samples(
              folder,
              directory,
              stored == null ? QueryCalibration.NONE : stored.calibration(),
              state.calibration());
      IOUtils.rm(folder.staging());
      flusher = new Flusher(this, writer, lifecycle, flushes, firstView());
      merges.afterEach(flusher::flushInBackground);
      merges.allow(state.isCurrent());
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(
          t, opened == null ? null : opened::rollback, directory);
      throw t;
    }
  }

  private View firstView() throws IOException {
    DirectoryReader reader = openReader();
    try {
      View first = new View(reader, state);
      first.segments().cacheSizes();
      return first;
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, reader);
      throw t;
    }
  }

  /** Vectors are rounded as they come in, so that reads agree before and after a flush. */
  Rounder afterRounding() {
    return Rounder.after(state.options().rounding());
  }

  static IndexWriterConfig config(SegmentFactory factory) {
    double heapMb = Runtime.getRuntime().maxMemory() / (double) (1 << 20);
    return new IndexWriterConfig()
        .setCodec(StoreAccess.get().format(factory).toCodec())
        .setRAMBufferSizeMB(Math.min(MAX_BUFFER_MB, heapMb / BUFFER_DIVISOR))
        .setUseCompoundFile(false);
  }

  public StoreState state() {
    return state;
  }

  /** The queries that new segments are calibrated on, or null for their own rows. */
  public float @Nullable [][] sample() {
    return samples.current();
  }

  Samples samples() {
    return samples;
  }

  /** Held for a change or a commit. No read takes it. */
  public ReentrantLock lock() {
    return lock;
  }

  void apply(Update update) throws IOException {
    assert lock.isHeldByCurrentThread();
    merges.allow(true);
    flusher.add(update);
    state = update.after();
    lifecycle.acceptChange();
  }

  /** Whether the store has this very vector under the entry's id. */
  boolean holdsVectorOf(Entry entry) throws IOException {
    return read(unused -> flusher.recent().holdsVectorOf(entry));
  }

  Load newLoad(Rounder rounding) {
    return new Load(this, writer, folder, rounding);
  }

  /** Runs a part of a change on the current view. */
  public <T> T read(IOFunction<View, T> action) throws IOException {
    View view;
    try {
      view = views().acquire();
    } catch (AlreadyClosedException e) {
      throw folder.closed(null);
    }
    try {
      return Damage.explaining(folder, view, action);
    } finally {
      views().releaseAndWait(view);
    }
  }

  KeyLimit keyLimit() {
    return keyLimit;
  }

  Rounder rounder() {
    return rounder;
  }

  Analyzers analyzers() {
    return analyzers;
  }

  /** Applies a change that {@link RecentChanges} cannot show. It returns the next state. */
  void change(IOSupplier<StoreState> action) throws IOException {
    merges.allow(true);
    flusher.flush(() -> action.get().upgraded());
    lifecycle.acceptChange();
  }

  /** Writes the recent changes to a segment, and publishes it with what merges have made. */
  public void flush() throws IOException {
    flusher.flush();
  }

  /** Tells the writer of a read, without waiting for it. */
  public void noteRead() {
    flusher.noteRead();
  }

  /** See {@link Flusher#awaitBacklog}. */
  public void awaitBacklog() throws IOException {
    flusher.awaitBacklog();
  }

  /**
   * Keeps merges out of the disk space that the next flush and commit need, as a failed flush
   * closes the store.
   *
   * @param otherBytes what is about to be written besides
   */
  void reserve(long otherBytes) {
    try {
      long deletionBitmaps = writer.getPendingNumDocs() / Byte.SIZE;
      merges.reserve(
          MIN_RESERVE_BYTES + FLUSH_GROWTH * writer.ramBytesUsed() + deletionBitmaps + otherBytes);
    } catch (AlreadyClosedException e) {
      // The writer needs no more room, and its next use reports why it is closed.
    }
  }

  /** Makes a state the one that the next commit records, and returns it. */
  StoreState record(StoreState next) {
    state = next;
    if (!next.equals(recorded)) {
      recorded = next;
      giveToLucene(next);
    }
    return next;
  }

  private void giveToLucene(StoreState next) {
    writer.setLiveCommitData(
        UndoneCommits.carriedOver(writer.getLiveCommitData(), next.toUserData()).entrySet());
  }

  public void commit() throws IOException {
    flush();
    record(state.with(state.calibration().retaining(read(view -> view.segments().ids()))));
    reserve(0);
    lifecycle.commit();
    samples.afterCommit(state.calibration());
    try {
      flush(); // A commit can end merges, whose inputs keep their files until then.
    } catch (IOException | IllegalStateException ignored) {
      // The commit stands. The store is closed, and its next call says why.
    }
  }

  void awaitMerges() {
    merges.awaitRunning();
  }

  /** Needs no lock: a merge only takes what has been flushed, and publishes nothing by itself. */
  public void mergeAll() throws IOException {
    Compaction compaction = read(Compaction::of);
    AtomicReference<@Nullable IOException> dropped = new AtomicReference<>();
    lifecycle.run(() -> merges.compact(writer).ifPresent(dropped::set));
    flusher.publishMerges();
    IOException reason = dropped.get();
    if (reason != null && !read(compaction::isCompleteIn)) {
      throw new IOException(
          "the store at "
              + folder.path()
              + " could not be compacted, but stays open with all of its entries: "
              + reason.getMessage(),
          reason);
    }
  }

  DirectoryReader openReader() throws IOException {
    return folder.explaining(() -> DirectoryReader.open(writer));
  }

  public Views views() {
    return flusher.views();
  }

  public void checkOpen() {
    if (merges.isAborted()) {
      throw folder.closed(null);
    }
    lifecycle.checkOpen();
  }

  /** Begins a rollback without the lock: a load, a compaction and all merges end soon after. */
  public void abort() {
    merges.abort();
  }

  public void close(boolean commit) throws IOException {
    reserve(0);
    IOUtils.close(
        flusher::stop,
        commit ? this::commitAndClose : null,
        lifecycle::rollback,
        samples::afterRollback,
        () -> folder.removeIfUnused(writer.getDirectory(), madeFolder),
        writer.getDirectory());
  }

  private void commitAndClose() throws IOException {
    lifecycle.commitAndClose(
        () -> {
          flusher.applyRest();
          record(state);
          reserve(0);
        },
        merges::awaitRunning);
    samples.afterCommit(state.calibration());
  }
}
