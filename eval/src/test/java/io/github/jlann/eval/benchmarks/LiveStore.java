package io.github.jlann.eval.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.jlann.store.Entry;
import io.github.jlann.store.Search;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.util.IOUtils;

/**
 * A store that is searched while it is written.
 *
 * <pre>LiveStore SET WORDNET_FOLDER WORK_FOLDER loop|vectors|hybrid...</pre>
 *
 * {@code loop} times 100,000 upserts against one {@code upsertAll}. In the other parts, the store
 * starts with the rest of the set. One thread searches without a pause, while another adds those
 * entries, singly and in batches by turns, and commits every second. The texts are WordNet's
 * definitions, and the words are its example sentences.
 */
final class LiveStore {
  private static final int ADDED = 100_000;
  private static final int BATCH = 500;
  private static final int K = 10;
  private static final long SECOND = 1_000_000_000;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final List<GarbageCollectorMXBean> PAUSES =
      ManagementFactory.getGarbageCollectorMXBeans().stream()
          .filter(bean -> !bean.getName().contains("Cycles"))
          .toList();

  private final float[][] base;
  private final float[][] queries;
  private final List<String> definitions = new ArrayList<>();
  private final List<String> examples = new ArrayList<>();
  private final Path folder;

  private LiveStore(String set, Path wordnet, Path work) throws IOException {
    base = Inputs.base(set);
    queries = Inputs.queries(set);
    folder = work.resolve("live-store");
    for (String part : List.of("noun", "verb", "adj", "adv")) {
      for (String line : Files.readAllLines(wordnet.resolve("data." + part), ISO_8859_1)) {
        if (!line.startsWith(" ")) {
          String[] gloss = line.substring(line.indexOf('|') + 1).split("; \"", -1);
          definitions.add(gloss[0]);
          examples.addAll(Arrays.asList(gloss).subList(1, gloss.length));
        }
      }
    }
  }

  public static void main(String[] args) throws Exception {
    LiveStore benchmark = new LiveStore(args[0], Path.of(args[1]), Path.of(args[2]));
    for (String part : Arrays.copyOfRange(args, 3, args.length)) {
      switch (part) {
        case "loop" -> benchmark.loop();
        case "vectors" -> benchmark.searchWhileWriting(false);
        case "hybrid" -> benchmark.searchWhileWriting(true);
        default -> throw new IllegalArgumentException(part);
      }
    }
    IOUtils.rm(benchmark.folder);
  }

  private VectorStore create() throws IOException {
    IOUtils.rm(folder);
    return VectorStore.builder().create(folder);
  }

  private List<Entry> entries(int from, int to, boolean withTexts) {
    return IntStream.range(from, to)
        .mapToObj(
            row -> {
              Entry entry = Entry.of(Integer.toString(row), base[row]);
              return withTexts ? entry.withText(definitions.get(row % definitions.size())) : entry;
            })
        .toList();
  }

  private void loop() throws IOException {
    List<Entry> entries = entries(0, ADDED, false);
    secondsToAdd(entries.subList(0, ADDED / 5), true); // For the JIT compiler.
    double batch = secondsToAdd(entries, false);
    double loop = secondsToAdd(entries, true);
    print("upsertAll %.1f s, a loop of upserts %.1f s: %.2f times", batch, loop, loop / batch);
  }

  /** The time includes the commit, and the merges that closing waits for. */
  private double secondsToAdd(List<Entry> entries, boolean singly) throws IOException {
    VectorStore store = create();
    long start = System.nanoTime();
    try (store) {
      add(store, entries, singly);
    }
    return (double) (System.nanoTime() - start) / SECOND;
  }

  private static void add(VectorStore store, List<Entry> entries, boolean singly)
      throws IOException {
    if (singly) {
      for (Entry entry : entries) {
        store.upsert(entry);
      }
    } else {
      store.upsertAll(entries);
    }
  }

  private void searchWhileWriting(boolean hybrid)
      throws IOException, InterruptedException, ExecutionException {
    List<Search> searches = new ArrayList<>();
    for (int i = 0; i < queries.length; i++) {
      String words = examples.get(i * (examples.size() / queries.length));
      searches.add(hybrid ? Search.hybrid(queries[i], words, K) : Search.nearest(queries[i], K));
    }
    List<Entry> added = entries(base.length - ADDED, base.length, hybrid);
    try (VectorStore store = create()) {
      Iterator<Entry> first = entries(0, base.length - ADDED, hybrid).iterator();
      store.load(() -> first.hasNext() ? first.next() : null);
      store.commit();
      searchFor(3, store, searches); // For the JIT compiler.
      FutureTask<Double> writing = new FutureTask<>(() -> write(store, added));
      Thread.ofPlatform().start(writing);
      Times live = search(store, searches, writing::isDone);
      print(
          "%s: %,d searches in %.1f s", hybrid ? "hybrid" : "vectors", live.count(), writing.get());
      searchFor(3, store, searches); // For the last merges.
      int segments = store.info().segments().size();
      Times rest = searchFor(2, store, searches);
      double median = at(0.5, rest.elapsed());
      report("at rest, in " + segments + " segments", rest.elapsed(), median);
      report("elapsed", live.elapsed(), median);
      report("beyond the collector's pauses", live.unpaused(), median);
      report("on a processor", live.running(), median);
    }
  }

  /** Returns the seconds that it took. */
  private static double write(VectorStore store, List<Entry> entries) throws IOException {
    long start = System.nanoTime();
    long committed = start;
    for (int from = 0; from < entries.size(); from += BATCH) {
      add(store, entries.subList(from, from + BATCH), from / BATCH % 2 == 0);
      if (System.nanoTime() - committed >= SECOND) {
        committed = System.nanoTime();
        store.commit();
      }
    }
    store.commit();
    return (double) (System.nanoTime() - start) / SECOND;
  }

  /** The nanoseconds of each search, by three clocks, and each in ascending order. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Times(long[] elapsed, long[] unpaused, long[] running) {
    int count() {
      return elapsed.length;
    }
  }

  private static Times searchFor(int seconds, VectorStore store, List<Search> searches)
      throws IOException {
    long end = System.nanoTime() + seconds * SECOND;
    return search(store, searches, () -> System.nanoTime() - end > 0);
  }

  private static Times search(VectorStore store, List<Search> searches, BooleanSupplier done)
      throws IOException {
    LongStream.Builder elapsed = LongStream.builder();
    LongStream.Builder unpaused = LongStream.builder();
    LongStream.Builder running = LongStream.builder();
    for (int i = 0; !done.getAsBoolean(); i++) {
      long pauses = pauseNanos();
      long processor = THREADS.getCurrentThreadCpuTime();
      long start = System.nanoTime();
      if (store.search(searches.get(i % searches.size())).size() != K) {
        throw new IllegalStateException("a search has lost hits");
      }
      long nanos = System.nanoTime() - start;
      running.add(THREADS.getCurrentThreadCpuTime() - processor);
      elapsed.add(nanos);
      unpaused.add(Math.max(0, nanos - (pauseNanos() - pauses)));
    }
    return new Times(
        elapsed.build().sorted().toArray(),
        unpaused.build().sorted().toArray(),
        running.build().sorted().toArray());
  }

  private static long pauseNanos() {
    long millis = 0;
    for (GarbageCollectorMXBean collector : PAUSES) {
      millis += collector.getCollectionTime();
    }
    return millis * 1_000_000;
  }

  private static double at(double quantile, long[] sortedNanos) {
    return (double) sortedNanos[(int) (quantile * (sortedNanos.length - 1))] / 1e6;
  }

  private static void report(String clock, long[] nanos, double medianAtRest) {
    print(
        "  %s: median %.2f ms, p99 %.2f, p99.9 %.2f (%.1f times the median at rest), slowest %.1f",
        clock,
        at(0.5, nanos),
        at(0.99, nanos),
        at(0.999, nanos),
        at(0.999, nanos) / medianAtRest,
        at(1, nanos));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
