package io.github.jlann.index.internal.build.graph;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.lang.foreign.MemorySegment;

/** Fills a run with so many records of one size, a window at a time, on all threads. */
record Windows(int records, Workers workers) {
  private static final int RECORDS_PER_TASK = 128;

  /** Gets ready for a window, on one thread. */
  @FunctionalInterface
  interface Preparation {
    /** Returns how many of the wanted records the window may have; at least one. */
    int cover(int first, int wanted);
  }

  /** Writes the records in one window. */
  @FunctionalInterface
  interface Writer {
    /** Makes one thread's loop body. Its range counts from the window's first record. */
    Workers.Range forThread(MemorySegment window, int first);
  }

  MemorySegment fill(Storage storage, int recordBytes, Writer writer) {
    return fill(storage, recordBytes, (first, wanted) -> wanted, writer);
  }

  MemorySegment fill(Storage storage, int recordBytes, Preparation preparation, Writer writer) {
    Storage.Run run = storage.newRun((long) records * recordBytes);
    int windowRecords = Math.max(1, storage.windowBytes() / recordBytes);
    for (int first = 0, count; first < records; first += count) {
      count = preparation.cover(first, Math.min(windowRecords, records - first));
      MemorySegment window = run.nextWindow((long) count * recordBytes);
      int start = first;
      workers.forEach(count, RECORDS_PER_TASK, () -> writer.forThread(window, start));
    }
    return run.toMemory();
  }
}
