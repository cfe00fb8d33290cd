package io.github.jlann.eval.benchmarks;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.lucene.util.IORunnable;

/** What a step costs a Linux process: its time, and its peaks of memory and disk, by sampling. */
final class Footprint {
  private static final long SAMPLE_MILLIS = 250;

  private final LongAccumulator anonymous = new LongAccumulator(Math::max, 0);
  private final LongAccumulator liveHeap = new LongAccumulator(Math::max, 0);
  private final LongAccumulator disk = new LongAccumulator(Math::max, 0);
  private final File folder;

  private Footprint(File folder) {
    this.folder = folder;
  }

  /** Runs a step that works in a folder, and prints a line about it. */
  static void measure(String name, Path folder, IORunnable step) throws IOException {
    Footprint peaks = new Footprint(folder.toFile());
    long start = System.nanoTime();
    Duration cpuBefore = cpu();
    try (ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor()) {
      ScheduledFuture<?> unused =
          sampler.scheduleWithFixedDelay(peaks::sample, 0, SAMPLE_MILLIS, TimeUnit.MILLISECONDS);
      step.run();
    }
    peaks.sample();
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f s, processor %.1f s; peaks in MB: anonymous memory %d, heap after a collection"
            + " %d, disk %d; disk afterwards %d%n",
        name,
        (double) (System.nanoTime() - start) / 1e9,
        (double) cpu().minus(cpuBefore).toMillis() / 1e3,
        peaks.anonymous.get() / 1_000_000,
        peaks.liveHeap.get() / 1_000_000,
        peaks.disk.get() / 1_000_000,
        sizeOf(peaks.folder) / 1_000_000);
  }

  private static Duration cpu() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private void sample() {
    disk.accumulate(sizeOf(folder));
    long live = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      MemoryUsage usage = pool.getCollectionUsage();
      live += usage == null ? 0 : usage.getUsed();
    }
    liveHeap.accumulate(live);
    try {
      for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
        if (line.startsWith("RssAnon:")) {
          anonymous.accumulate(1024 * Long.parseLong(line.replaceAll("\\D", "")));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A file that vanishes meanwhile counts as empty. */
  private static long sizeOf(File file) {
    File[] children = file.listFiles();
    long bytes = children == null ? file.length() : 0;
    for (int i = 0; children != null && i < children.length; i++) {
      bytes += sizeOf(children[i]);
    }
    return bytes;
  }
}
