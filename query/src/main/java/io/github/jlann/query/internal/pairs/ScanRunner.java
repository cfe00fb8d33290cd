package io.github.jlann.query.internal.pairs;

import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * Scans ranges on several threads, and hands their pairs on from the calling one, in the order of
 * the ranges. A scan that has found many pairs waits for its turn, which bounds the memory.
 */
final class ScanRunner {
  /** With several ranges for each thread, few threads wait for a slow one. */
  private static final int RANGES_PER_THREAD = 4;

  private final class Lane {
    final Scan scan = scans.get();
    final Verifier verifier = verifiers.get();
    boolean finished;

    void advance() {
      while (!finished && !verifier.isFull()) {
        finished = !scan.step(verifier);
      }
    }
  }

  private final Supplier<Scan> scans;
  private final Supplier<Verifier> verifiers;
  private final Workers workers;
  private final PairSink sink;
  private final List<Lane> idle = new ArrayList<>();

  ScanRunner(Supplier<Scan> scans, Supplier<Verifier> verifiers, Workers workers, PairSink sink) {
    this.scans = scans;
    this.verifiers = verifiers;
    this.workers = workers;
    this.sink = sink;
  }

  /** Covers so many positions in ranges of a length. {@code progress} gets the share of them. */
  void run(int positions, int length, DoubleConsumer progress) {
    long lanes = workers.threads() == 1 ? 1 : (long) RANGES_PER_THREAD * workers.threads();
    int ranges = Math.ceilDiv(positions, length);
    List<Lane> busy = new ArrayList<>();
    for (int done = 0; done < ranges; ) {
      while (busy.size() < lanes && done + busy.size() < ranges) {
        Lane lane = idle.isEmpty() ? new Lane() : idle.removeLast();
        int from = (done + busy.size()) * length;
        lane.scan.start(from, from + Math.min(length, positions - from));
        lane.finished = false;
        busy.add(lane);
      }
      workers.forEach(busy.size(), 1, () -> (from, to) -> busy.get(from).advance());
      while (!busy.isEmpty()) {
        busy.getFirst().verifier.drainTo(sink);
        if (!busy.getFirst().finished) {
          break;
        }
        idle.add(busy.removeFirst());
        done++;
      }
      progress.accept((double) done / ranges);
    }
  }
}
