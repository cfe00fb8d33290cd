package io.github.jlann.store.internal.merge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.InfoStream;

/** The merges of one writer. They run on Lucene's threads, and give way to its other writes. */
public final class BackgroundMerges {
  private final Directory directory;
  private final MergeLog log;
  private final MergeBudget budget;
  private final Set<RunningMerge> running = ConcurrentHashMap.newKeySet();
  private final AtomicInteger compactions = new AtomicInteger();
  private volatile Runnable listener = () -> {};
  private volatile boolean allowed;
  private volatile boolean aborted;

  /** {@code freeBytes} measures the disk that holds the directory. */
  public BackgroundMerges(Path folder, Directory directory, LongSupplier freeBytes) {
    this.directory = directory;
    log = new MergeLog(folder.toString(), InfoStream.getDefault());
    budget = new MergeBudget(freeBytes, log);
  }

  /** Opens the writer whose merges these are. */
  public IndexWriter openWriter(IndexWriterConfig config) throws IOException {
    return new IndexWriter(
        new GuardedDirectory(directory, running),
        config
            .setCodec(new ManyFieldsCodec(config.getCodec()))
            .setMergeScheduler(new Scheduler())
            .setMergePolicy(
                new BudgetedMergePolicy(budget, () -> allowed, () -> compactions.get() > 0)));
  }

  /**
   * Whether merges start by themselves. In a store of an older format they must wait for the first
   * change, because the older release could not read what they write.
   */
  public void allow(boolean allowed) {
    this.allowed = allowed;
  }

  /** Waits for the merges that are running now, but not for those that start meanwhile. */
  public void awaitRunning() {
    List.copyOf(running).forEach(RunningMerge::await);
  }

  /** Sets what runs whenever a merge may have changed the segments. It must not wait. */
  public void afterEach(Runnable listener) {
    this.listener = listener;
  }

  /**
   * Keeps merges out of this much free space from now on. If less is free, the running merges are
   * dropped, and this waits until their files are gone.
   */
  public void reserve(long bytes) {
    budget.reserve(bytes);
    if (!running.isEmpty() && budget.availableBytes() < 0) {
      running.stream().filter(RunningMerge::isOptional).forEach(RunningMerge::dropForRoom);
      running.forEach(RunningMerge::awaitIfDropped);
    }
  }

  /**
   * Merges all segments into one, and waits for that.
   *
   * @return why a merge was refused or dropped meanwhile, if any was; the writer is then unharmed
   */
  public Optional<IOException> compact(IndexWriter writer) throws IOException {
    Optional<IOException> earlier = Optional.ofNullable(budget.lastFailure());
    compactions.incrementAndGet();
    try {
      writer.forceMerge(1);
    } catch (IOException e) {
      if (!(e.getCause() instanceof MergePolicy.MergeAbortedException)) {
        throw e;
      }
    } finally {
      compactions.decrementAndGet();
    }
    running.forEach(RunningMerge::awaitIfDropped);
    Optional<IOException> latest = Optional.ofNullable(budget.lastFailure());
    return latest.equals(earlier) ? Optional.empty() : latest;
  }

  /** Aborts every merge, now and later, including that of a load. It does not wait. */
  public void abort() {
    aborted = true;
    running.forEach(RunningMerge::abort);
  }

  public boolean isAborted() {
    return aborted;
  }

  private final class Scheduler extends ConcurrentMergeScheduler {
    Scheduler() {
      disableAutoIOThrottle();
    }

    @Override
    protected void doMerge(MergeSource source, MergePolicy.OneMerge merge) throws IOException {
      RunningMerge started = new RunningMerge(merge, budget);
      running.add(started);
      try {
        if (aborted) {
          started.abort();
        }
        long start = System.nanoTime();
        super.doMerge(source, merge);
        if (started.isOptional() && !merge.isAborted()) {
          long millis = (System.nanoTime() - start) / 1_000_000;
          log.log(
              () ->
                  "merged "
                      + merge.segments.size()
                      + " segments with "
                      + merge.totalNumDocs()
                      + " rows in "
                      + millis
                      + " ms");
        }
      } finally {
        started.end(directory);
        running.remove(started);
        if (started.mayHaveSucceeded()) {
          listener.run();
        }
      }
    }

    /** Lucene would print the failure. The writer keeps it, and the store's next call throws it. */
    @Override
    protected void handleMergeException(Throwable failure) {}
  }
}
