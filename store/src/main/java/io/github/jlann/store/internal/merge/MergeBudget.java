package io.github.jlann.store.internal.merge;

import java.io.IOException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Decides which merges the disk has room for, and when a dropped one may be tried again. */
final class MergeBudget {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private final LongSupplier freeBytes;
  private final MergeLog log;
  private volatile long reservedBytes;
  private volatile @Nullable IOException lastFailure;

  /** Background merges of at least this size wait for {@link #retryAtNanos}. */
  private long pausedFromBytes = Long.MAX_VALUE;

  private long pauseNanos;
  private long retryAtNanos;

  MergeBudget(LongSupplier freeBytes, MergeLog log) {
    this.log = log;
    this.freeBytes = freeBytes;
  }

  /** Sets the free space that merges must leave to the store's other writes. */
  void reserve(long bytes) {
    reservedBytes = bytes;
  }

  /** The free space that merges may use. It is negative if the reserve itself is not free. */
  long availableBytes() {
    return freeBytes.getAsLong() - reservedBytes;
  }

  /**
   * Whether a background merge may start. Merges take at most half of the available space, because
   * the segments that they replace are freed only by the next commit.
   *
   * @param promisedBytes the size of the merges that have been admitted already
   */
  synchronized boolean admits(long bytes, long promisedBytes) {
    boolean paused = bytes >= pausedFromBytes && System.nanoTime() - retryAtNanos < 0;
    return !paused && bytes + promisedBytes <= availableBytes() / 2;
  }

  /** Pauses merges of about this size and more, for twice as long as the last time. */
  synchronized void failed(long bytes, IOException reason) {
    log.log(() -> "dropped a merge of about " + bytes + " bytes: " + reason);
    lastFailure = reason;
    pausedFromBytes = Math.min(pausedFromBytes, bytes / 2);
    pauseNanos = Math.clamp(2 * pauseNanos, FIRST_PAUSE.toNanos(), LONGEST_PAUSE.toNanos());
    retryAtNanos = System.nanoTime() + pauseNanos;
  }

  /** Ends the pause, unless this merge was too small to show that the trouble is over. */
  synchronized void succeeded(long bytes) {
    if (bytes >= pausedFromBytes) {
      pausedFromBytes = Long.MAX_VALUE;
      pauseNanos = 0;
    }
  }

  /** Why a merge was last dropped, or a compaction refused. */
  @Nullable IOException lastFailure() {
    return lastFailure;
  }

  IOException noRoomFor(long bytes) {
    return new IOException(
        "the disk is too full for a merge of about "
            + bytes
            + " bytes: "
            + freeBytes.getAsLong()
            + " are free, and other writes need "
            + reservedBytes);
  }
}
