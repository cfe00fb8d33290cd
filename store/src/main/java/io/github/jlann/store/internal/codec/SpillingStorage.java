package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.kernels.internal.memory.NativeArena;
import io.github.jlann.store.internal.codec.io.Inputs;
import io.github.jlann.store.internal.codec.io.Outputs;
import io.github.jlann.store.internal.codec.rows.InputRows;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a flush or merge. Large runs go through temporary files. Closing it deletes those
 * and frees all memory, so the segment must have been written by then.
 */
final class SpillingStorage implements Storage, Closeable {
  private static final int MIN_WINDOW_BYTES = 64 << 10;

  private final NativeArena memory = new NativeArena();
  private final SegmentWriteState state;
  private final long largestInMemory;
  private final List<Spill> spills = new ArrayList<>();

  SpillingStorage(SegmentWriteState state, long largestInMemory) {
    this.state = state;
    this.largestInMemory = largestInMemory;
  }

  @Override
  public MemorySegment allocate(long bytes) {
    return memory.allocate(bytes);
  }

  @Override
  public int windowBytes() {
    return Math.clamp(largestInMemory, MIN_WINDOW_BYTES, WINDOW_BYTES);
  }

  @Override
  public long largestInMemory() {
    return largestInMemory;
  }

  @Override
  public Storage temporary(Allocator scratch) {
    return this;
  }

  @Override
  public Run newRun(long bytes) {
    if (bytes <= largestInMemory) {
      return Storage.super.newRun(bytes);
    }
    Spill spill =
        new Spill(
            unchecked(
                () ->
                    state.directory.createTempOutput(
                        state.segmentInfo.name, "jlann", state.context)));
    spills.add(spill);
    return spill;
  }

  @Override
  public void close() throws IOException {
    try (memory) {
      IOUtils.close(spills);
    }
  }

  private static <T> T unchecked(IOSupplier<T> action) {
    try {
      return action.get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Spill implements Run, Closeable {
    private final IndexOutput out;
    private final WholeFileMappings mappings = new WholeFileMappings(state.directory);
    private NativeArena bufferMemory = new NativeArena();
    private MemorySegment buffer = MemorySegment.NULL;
    private MemorySegment window = MemorySegment.NULL;
    private @Nullable IndexInput in;

    Spill(IndexOutput out) {
      this.out = out;
    }

    @Override
    public MemorySegment nextWindow(long bytes) {
      return unchecked(
          () -> {
            Outputs.write(window, out);
            if (buffer.byteSize() < bytes) {
              // Windows end on whole cells, so the next may be a little larger.
              bufferMemory.close();
              bufferMemory = new NativeArena();
              buffer = bufferMemory.allocate(bytes + bytes / 8);
            }
            window = buffer.asSlice(0, bytes).fill((byte) 0);
            return window;
          });
    }

    @Override
    public MemorySegment toMemory() {
      long length = out.getFilePointer() + window.byteSize();
      return unchecked(
          () -> {
            IndexInput input = reopen();
            MemorySegment mapped = Inputs.mappedOrNull(input, 0, length);
            if (mapped == null) {
              mapped = mappings.mapOrNull(out.getName(), input);
            }
            return mapped == null
                ? Inputs.memory(input, 0, length, memory)
                : mapped.asSlice(0, length);
          });
    }

    @Override
    public RawRows toRows(int count, int dimension) {
      return unchecked(() -> InputRows.of(reopen(), count, dimension));
    }

    private IndexInput reopen() throws IOException {
      assert in == null : "a run is read once";
      Outputs.write(window, out);
      bufferMemory.close();
      CodecUtil.writeFooter(out);
      out.close();
      in = state.directory.openInput(out.getName(), IOContext.DEFAULT);
      return in;
    }

    @Override
    public void close() throws IOException {
      IOUtils.close(
          bufferMemory::close,
          mappings::close,
          in == null ? out : in,
          () -> state.directory.deleteFile(out.getName()));
    }
  }
}
