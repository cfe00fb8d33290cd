package io.github.jlann.kernels.internal.memory;

import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import java.lang.foreign.MemorySegment;

/**
 * Pulls scattered records into the cache. Java has no prefetch instruction, but loads that do not
 * depend on each other miss together, and going across the records keeps several streams open.
 */
public final class Prefetcher {
  /** The most records at a time. */
  public static final int BATCH = 12;

  private static final int CACHE_LINE = 64;
  private static final int STREAMS = 8;

  /** More than this would leave the cache again before it is used. */
  private static final int MAX_RUN = 256 << 10;

  private final long[] starts = new long[BATCH];
  private int count;

  @SuppressWarnings("UnusedVariable") // Keeps the loads from being optimised away.
  private int sink;

  public void add(long start) {
    starts[count++] = start;
  }

  /** Reads the first bytes of each record that was added, and forgets them. */
  public void fetch(MemorySegment memory, int bytes) {
    if (count < STREAMS / 2 && bytes >= STREAMS * CACHE_LINE) {
      for (int i = 0; i < count; i++) {
        fetchRun(memory, starts[i], bytes);
      }
    } else {
      int sum = 0;
      for (int offset = 0; offset + Integer.BYTES <= bytes; offset += CACHE_LINE) {
        for (int i = 0; i < count; i++) {
          sum += memory.get(INT, starts[i] + offset);
        }
      }
      sink += sum;
    }
    count = 0;
  }

  /** Reads one run of bytes, as several streams side by side. */
  public void fetchRun(MemorySegment memory, long start, long bytes) {
    int part = (int) Math.min(bytes, MAX_RUN) / STREAMS;
    int sum = 0;
    for (int offset = 0; offset + Integer.BYTES <= part; offset += CACHE_LINE) {
      for (int stream = 0; stream < STREAMS; stream++) {
        sum += memory.get(INT, start + (long) stream * part + offset);
      }
    }
    sink += sum;
  }
}
