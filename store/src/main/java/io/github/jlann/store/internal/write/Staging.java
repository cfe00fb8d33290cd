package io.github.jlann.store.internal.write;

import io.github.jlann.index.internal.build.SegmentBuilder;
import io.github.jlann.index.internal.rows.Rounder;
import io.github.jlann.index.internal.rows.RowType;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.Entry;
import io.github.jlann.store.EntrySource;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.folder.Uninterrupted;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.ThreadInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * Collects a load's entries in a temporary Lucene index without codes. The store then merges that
 * into one new segment, so cells and codes are built once, from a file, and only after every row
 * has been validated. The merge deletes each {@link StagedSegment} as it passes it.
 */
final class Staging implements Closeable {
  /**
   * One segment is on disk twice while it is merged. So each holds at most the earlier ones' size
   * divided by this, unless it is small anyway.
   */
  private static final int SEGMENT_DIVISOR = 8;

  private static final long SMALL_SEGMENT_BYTES = 4 << 20;

  private final StoreFolder folder;
  private final Analyzers analyzers;
  private final KeyLimit keyLimit;
  private final Path path;
  private final Directory directory;
  private final IndexWriter writer;
  private StoreState state;
  private final List<StagedSegment> segments = new ArrayList<>();
  private long count;
  private long flushedBytes;
  private boolean idsAreRows = true;

  Staging(
      StoreFolder folder, StoreState state, Rounder rounder, Analyzers analyzers, KeyLimit keyLimit)
      throws IOException {
    this.folder = folder;
    this.state = state;
    this.analyzers = analyzers;
    this.keyLimit = keyLimit;
    keyLimit.beginChange();
    path = folder.staging();
    directory = new Unsynced(folder.opener().apply(path));
    SegmentFactory uncoded =
        (field, rows, context) -> CalibratedSegment.uncoded(rows, state.options());
    try {
      writer =
          new IndexWriter(
              directory,
              StoreWriter.config(uncoded.roundedBy(() -> rounder))
                  .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
                  .setMergePolicy(NoMergePolicy.INSTANCE));
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, directory, () -> IOUtils.rm(path));
      if (t instanceof Exception e && isInterrupt(e)) {
        throw interrupted(e);
      }
      throw t;
    }
  }

  /**
   * Stages all of a source, and returns the segments in order.
   *
   * @param beforeWriting is given the size of the buffer whenever that may be flushed, and may
   *     throw to end the load
   */
  CodecReader[] read(EntrySource source, LongConsumer beforeWriting) throws IOException {
    try {
      addAll(source, beforeWriting);
      beforeWrite(beforeWriting);
      if (!idsAreRows) {
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
          RepeatedIds.keepLast(reader, writer, () -> beforeWrite(beforeWriting));
        }
      }
      // An open writer would keep every segment's files open.
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        writer.close();
        for (LeafReaderContext leaf : reader.leaves()) {
          segments.add(new StagedSegment((SegmentReader) leaf.reader(), directory));
        }
      }
      return segments.toArray(CodecReader[]::new);
    } catch (IOException | RuntimeException e) {
      if (isInterrupt(e)) {
        throw interrupted(e);
      }
      throw e;
    }
  }

  private void beforeWrite(LongConsumer listener) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted(null);
    }
    listener.accept(writer.ramBytesUsed());
  }

  /** Whether this is one of the exceptions, all without a message, that an interrupt causes. */
  private static boolean isInterrupt(Exception e) {
    return e instanceof ClosedByInterruptException
        || e instanceof ThreadInterruptedException
        || (e instanceof ClosedChannelException && Thread.currentThread().isInterrupted());
  }

  private InterruptedIOException interrupted(@Nullable Exception cause) {
    Thread.currentThread().interrupt();
    InterruptedIOException interrupted =
        new InterruptedIOException(
            "the load into "
                + folder.path()
                + " was interrupted after "
                + count
                + " entries, and changed nothing");
    interrupted.initCause(cause);
    return interrupted;
  }

  private void addAll(EntrySource source, LongConsumer beforeWriting) throws IOException {
    for (Entry entry = source.next(); entry != null; entry = source.next()) {
      beforeWrite(beforeWriting);
      state = state.admit(entry, count);
      keyLimit.admit(entry);
      idsAreRows = idsAreRows && entry.id().equals(Long.toString(count));
      writer.addDocument(state.documentOf(entry, analyzers));
      count++;
      if (writer.ramBytesUsed() > Math.max(SMALL_SEGMENT_BYTES, flushedBytes / SEGMENT_DIVISOR)) {
        flushedBytes += writer.ramBytesUsed();
        writer.flush();
      }
    }
  }

  /** The entries that were read, repeated ids included. */
  long count() {
    return count;
  }

  /** The store's state once it has these entries. */
  StoreState state(boolean storeIsEmpty) {
    return state.withIdsAreRows(idsAreRows && storeIsEmpty);
  }

  /** The size of what has been {@link #read}. */
  long bytes() {
    return segments.stream().mapToLong(StagedSegment::bytes).sum();
  }

  /**
   * About how much more room the merge needs at its peak. At first that is a copy of the ids and
   * metadata, and of one segment's vectors. Later it is the codes, and their temporary files.
   */
  long bytesToMerge() {
    long others = 0;
    long largestVectors = 0;
    long entries = 0;
    for (StagedSegment segment : segments) {
      others += segment.bytes() - segment.vectorBytes();
      largestVectors = Math.max(largestVectors, segment.vectorBytes());
      entries += segment.numDocs();
    }
    // A row has two entries, each of a bit a dimension and 16 bytes more.
    long codes = 2 * entries * (state.dimension() / Byte.SIZE + 16);
    long index =
        2 * codes
            + (state.options().graph()
                ? entries * SegmentBuilder.peakGraphBytesPerRow(state.dimension(), entries)
                : 0);
    if (segments.stream().allMatch(segment -> segment.hasOnly(segments.getFirst().rowType()))) {
      return Math.max(others + largestVectors, index);
    }
    // Rows of several types are read twice, so none can be deleted early.
    return others + mixedVectorBytes(entries) + index;
  }

  /** The merge takes the smallest type, and so needs no more than floats or any scaled one. */
  private long mixedVectorBytes(long entries) {
    return segments.stream()
        .map(StagedSegment::rowType)
        .filter(RowType::isScaled)
        .distinct()
        .mapToLong(type -> segments.stream().mapToLong(part -> part.vectorBytesAs(type)).sum())
        .reduce(entries * state.dimension() * Float.BYTES, Math::min);
  }

  /** A folder that cannot be deleted now is left to the next writer. */
  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(
        () ->
            Uninterrupted.run(
                () ->
                    IOUtils.close(
                        () -> IOUtils.close(segments),
                        writer::rollback,
                        directory,
                        () -> IOUtils.rm(path))));
  }

  /** Nothing here has to survive a crash. */
  private static final class Unsynced extends FilterDirectory {
    Unsynced(Directory directory) {
      super(directory);
    }

    @Override
    public void sync(Collection<String> names) {}

    @Override
    public void syncMetaData() {}
  }
}
