package io.github.jlann.kernels.internal.memory;

import io.github.jlann.kernels.internal.vm.VmOptions;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Small allocations off the heap, and the JVM's limit. Large ones use a {@link NativeArena}. */
public final class NativeMemory {
  static final int CACHE_LINE = 64;

  /** Up to this total, allocations are off the heap without a look at the limit. */
  private static final long ALWAYS_NATIVE_BYTES = 128 << 10;

  /** Small allocations may take up to the direct limit divided by this. */
  private static final int LIMIT_DIVISOR = 4;

  /**
   * The size of each allocation off the heap, until its scope is collected. No thread is needed.
   */
  private static final Map<Reference<MemorySegment.Scope>, Long> SIZES = new HashMap<>();

  private static final ReferenceQueue<MemorySegment.Scope> COLLECTED = new ReferenceQueue<>();

  /** The sum of those sizes. */
  private static long outstanding;

  private NativeMemory() {}

  /**
   * Returns zeroed memory that the garbage collector frees. It is off the heap and aligned to a
   * cache line, because the kernels are fastest when they only ever see such memory. But dropped
   * scratch space must never exhaust a small direct limit, so past a fraction of that it is on the
   * heap.
   */
  public static synchronized MemorySegment allocate(long bytes) {
    for (Reference<?> freed = COLLECTED.poll(); freed != null; freed = COLLECTED.poll()) {
      outstanding -= Objects.requireNonNull(SIZES.remove(freed));
    }
    long total = outstanding + bytes;
    if (total > ALWAYS_NATIVE_BYTES && total > directLimit() / LIMIT_DIVISOR) {
      // On Java 21, the Vector API reads no heap segment but one over bytes.
      return MemorySegment.ofArray(new byte[Math.toIntExact(bytes)]);
    }
    MemorySegment memory = Arena.ofAuto().allocate(bytes, CACHE_LINE);
    SIZES.put(new PhantomReference<>(memory.scope(), COLLECTED), bytes);
    outstanding = total;
    return memory;
  }

  /** The value of {@code -XX:MaxDirectMemorySize}, which defaults to the heap's limit. */
  public static long directLimit() {
    return DirectLimit.BYTES;
  }

  /** Read on first use, because the management classes take a while to load. */
  private static final class DirectLimit {
    static final long BYTES = read();

    private static long read() {
      long stated = VmOptions.get("MaxDirectMemorySize").map(Long::valueOf).orElse(0L);
      return stated > 0 ? stated : Runtime.getRuntime().maxMemory();
    }
  }
}
