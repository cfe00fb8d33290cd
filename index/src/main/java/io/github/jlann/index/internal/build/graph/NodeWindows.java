package io.github.jlann.index.internal.build.graph;

import io.github.jlann.index.internal.Storage;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.lang.foreign.MemorySegment;

/** Fills a run with a record for each node, a window at a time, on all threads. */
record NodeWindows(int nodes, Workers workers) {
  private static final int MIN_NODES_PER_TASK = 128;

  /** Gets ready for a window, on one thread. */
  @FunctionalInterface
  interface Preparation {
    /** Returns how many of the wanted nodes the window may have; at least one. */
    int cover(int firstNode, int wanted);
  }

  /** Writes the records of the nodes in one window. */
  @FunctionalInterface
  interface Writer {
    /** Makes one thread's loop body. Its range counts from the window's first node. */
    Workers.Range forThread(MemorySegment window, int firstNode);
  }

  MemorySegment fill(Storage storage, int recordBytes, int batch, Writer writer) {
    return fill(storage, recordBytes, batch, (first, wanted) -> wanted, writer);
  }

  /**
   * Windows and ranges hold whole batches, so those do not depend on the storage or the threads.
   */
  MemorySegment fill(
      Storage storage, int recordBytes, int batch, Preparation preparation, Writer writer) {
    Storage.Run run = storage.newRun((long) nodes * recordBytes);
    int windowNodes = Math.max(1, storage.windowBytes() / recordBytes / batch) * batch;
    for (int first = 0, count; first < nodes; first += count) {
      count = preparation.cover(first, Math.min(windowNodes, nodes - first));
      MemorySegment window = run.nextWindow((long) count * recordBytes);
      int firstNode = first;
      workers.forEach(
          count, Math.max(batch, MIN_NODES_PER_TASK), () -> writer.forThread(window, firstNode));
    }
    return run.toMemory();
  }
}
