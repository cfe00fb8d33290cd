package io.github.jlann.index.internal;

import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;

/**
 * Where a build puts a segment. Centroids need random access, and are allocated in memory. Sketches
 * and codes grow with the rows, and are written once from front to back as a {@link Run}, so they
 * can go to a file.
 */
public interface Storage extends Allocator {
  /** The usual size of a window. */
  int WINDOW_BYTES = 16 << 20;

  /** Everything in native memory that the garbage collector frees. */
  Storage MEMORY = inMemory(NativeMemory::allocate);

  /** Everything in memory from this allocator. */
  static Storage inMemory(Allocator allocator) {
    return allocator::allocate;
  }

  default Run newRun(long bytes) {
    return new InMemory(allocate(bytes));
  }

  /** About how many bytes a build should ask of a run at a time. */
  default int windowBytes() {
    return WINDOW_BYTES;
  }

  /** The largest run that is sure to stay in memory. */
  default long largestInMemory() {
    return Long.MAX_VALUE;
  }

  /** The storage for what the finished segment does not keep. It may use {@code scratch}. */
  default Storage temporary(Allocator scratch) {
    return inMemory(scratch);
  }

  /** Bytes that are filled one window at a time, and then read either as memory or as rows. */
  interface Run {
    /** The next bytes, zeroed. They must be filled before any other call. */
    MemorySegment nextWindow(long bytes);

    MemorySegment toMemory();

    RawRows toRows(int count, int dimension);
  }

  /** A run whose windows are slices of one allocation, so nothing is copied. */
  final class InMemory implements Run {
    private final MemorySegment memory;
    private long filled;

    private InMemory(MemorySegment memory) {
      this.memory = memory;
    }

    @Override
    public MemorySegment nextWindow(long bytes) {
      filled += bytes;
      return memory.asSlice(filled - bytes, bytes);
    }

    @Override
    public MemorySegment toMemory() {
      assert filled == memory.byteSize() : "the run is not full";
      return memory;
    }

    @Override
    public RawRows toRows(int count, int dimension) {
      return new FloatRows(toMemory(), count, dimension);
    }
  }
}
