package io.github.jlann.query.internal;

import static io.github.jlann.embed.internal.kernels.Layouts.INT;

import java.lang.foreign.MemorySegment;

/**
 * Pulls scattered records into the cache. Java has no prefetch instruction, but loads that do not
 * depend on each other miss together, and going across the records keeps several streams open.
 */
final class Prefetcher {
  /** The most records at a time. */
  static final int BATCH = 12;

  private static final int CACHE_LINE = 64;

  private final long[] starts = new long[BATCH];
  private int count;

  @SuppressWarnings("UnusedVariable") // Keeps the loads from being optimised away.
  private int sink;

  void add(long start) {
    starts[count++] = start;
  }

  /** Reads the first bytes of each record that was added, and forgets them. */
  void fetch(MemorySegment memory, int bytes) {
    int sum = 0;
    for (int offset = 0; offset < bytes && count > 0; offset += CACHE_LINE) {
      for (int i = 0; i < count; i++) {
        sum += memory.get(INT, starts[i] + offset);
      }
    }
    sink += sum;
    count = 0;
  }
}
