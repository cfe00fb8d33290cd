package io.github.jlann.kernels.internal.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Native memory, aligned to cache lines, that is freed all at once by {@link #close}, and never by
 * the garbage collector. A thread that reads it afterwards gets an {@link IllegalStateException}.
 */
public final class NativeArena implements Allocator, AutoCloseable {
  private final @Nullable MemoryBudget budget;

  /** Opened on first use, because closing a shared arena briefly pauses every thread. */
  private @Nullable Arena arena;

  private long reserved;
  private boolean closed;

  /** An arena without a limit, for an owner that bounds its own use and is sure to close it. */
  public NativeArena() {
    budget = null;
  }

  /** An arena whose allocations count against a budget until it is closed. */
  public NativeArena(MemoryBudget budget) {
    this.budget = budget;
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  public synchronized MemorySegment allocate(long bytes) {
    if (closed) {
      throw new IllegalStateException("the arena is closed");
    }
    if (budget != null) {
      budget.reserve(bytes);
      reserved += bytes;
    }
    if (arena == null) {
      arena = Arena.ofShared();
    }
    MemorySegment mapped =
        bytes >= HugePages.PAGE / 2 && HugePages.isAvailable() ? HugePages.map(bytes, arena) : null;
    return mapped != null ? mapped : allocateOnSmallPages(bytes, arena);
  }

  /**
   * Java 21 counts even memory that can be closed against {@code -XX:MaxDirectMemorySize}. A flush
   * or a merge must not fail for that, so an arena without a budget then takes heap memory.
   */
  private MemorySegment allocateOnSmallPages(long bytes, Arena from) {
    try {
      return from.allocate(bytes, NativeMemory.CACHE_LINE);
    } catch (OutOfMemoryError e) {
      if (budget != null || bytes > Integer.MAX_VALUE) {
        throw e;
      }
      return MemorySegment.ofArray(new byte[(int) bytes]);
    }
  }

  /** Frees the memory. A second call does nothing. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    while (arena != null && arena.scope().isAlive()) {
      try {
        arena.close();
      } catch (IllegalStateException beingRead) {
        // Java 21 refuses while another thread is in the middle of a read.
        Thread.onSpinWait();
      }
    }
    if (budget != null) {
      budget.release(reserved);
    }
  }
}
