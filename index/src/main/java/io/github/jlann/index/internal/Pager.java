package io.github.jlann.index.internal;

import java.lang.foreign.MemorySegment;

/** Asks the operating system for parts of a segment's mapped files. Safe for concurrent use. */
@FunctionalInterface
public interface Pager {
  /** For a segment that is not mapped. */
  Pager NONE = (region, at, bytes) -> false;

  /**
   * Starts reading a range of one of the segment's regions, unless it is in memory, and does not
   * wait for it. It costs a system call either way.
   *
   * @return whether any of the range was missing
   */
  boolean request(MemorySegment region, long at, long bytes);
}
