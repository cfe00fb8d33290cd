package io.github.jlann.eval.benchmarks;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.IOUtils;

/**
 * The steps of the large run in docs/sizing.md, on one thread. Each can be a process of its own.
 */
final class ScaleRun {
  private static final String USAGE =
      "usage: dimension SET|ROWS, load FOLDER ROWS SETTINGS, recall FOLDER, latency FOLDER,"
          + " compact FOLDER, or sizes ROWS SETTINGS:SET...";

  private static final int K = 10;
  private static final int EXACT_QUERIES = 96;

  /** The first half lets the JIT compiler and the audit settle. */
  private static final int QUERIES = 3000;

  /** The neighbours from which the intrinsic dimension is estimated. */
  private static final int DIMENSION_K = 100;

  private static final List<Filter> FILTERS =
      List.of(Filter.all(), Filter.atLeast("year", 2016), Filter.equalTo("tenant", "t7"));

  private static final SyntheticRows ROWS = new SyntheticRows();

  private ScaleRun() {}

  public static void main(String[] args) throws IOException {
    switch (args.length < 2 ? "" : args[0]) {
      case "dimension" -> dimension(args[1]);
      case "load" -> load(Path.of(args[1]), Long.parseLong(args[2]), args[3]);
      case "recall" -> recall(Path.of(args[1]));
      case "latency" -> latency(Path.of(args[1]));
      case "compact" -> compact(Path.of(args[1]));
      case "sizes" -> sizes(Integer.parseInt(args[1]), List.of(args).subList(2, args.length));
      default -> throw new IllegalArgumentException(USAGE);
    }
  }

  private static float[][] queries(int count) {
    return IntStream.range(0, count).mapToObj(i -> ROWS.row(-1 - i)).toArray(float[][]::new);
  }

  /** The median of the maximum-likelihood estimates (Levina and Bickel, 2004) at 96 queries. */
  private static void dimension(String set) throws IOException {
    boolean synthetic = !Files.exists(Path.of(set));
    float[][] rows =
        synthetic
            ? IntStream.range(0, Integer.parseInt(set)).mapToObj(ROWS::row).toArray(float[][]::new)
            : Inputs.base(set);
    float[][] queries =
        synthetic ? queries(EXACT_QUERIES) : Arrays.copyOf(Inputs.queries(set), EXACT_QUERIES);
    try (VectorIndex index = VectorIndex.builder().threads(1).build(rows)) {
      double[] estimates =
          Arrays.stream(index.searchAll(queries, DIMENSION_K, Accuracy.exact()))
              .mapToDouble(near -> dimensionAround(near.distances()))
              .sorted()
              .toArray();
      System.out.printf(
          Locale.ROOT,
          "intrinsic dimension %.1f; %.0f codes scanned at recall 0.95; %s%n",
          estimates[estimates.length / 2],
          Arrays.stream(index.searchAll(queries, K, Accuracy.DEFAULT.unaudited()))
              .mapToLong(Neighbors::codesScanned)
              .average()
              .orElseThrow(),
          index.info());
    }
  }

  private static double dimensionAround(float[] distances) {
    int last = distances.length - 1;
    return last
        / IntStream.range(0, last).mapToDouble(i -> Math.log(distances[last] / distances[i])).sum();
  }

  /** A tenth of the entries are from 2016 on, and a hundredth belong to each tenant. */
  private static Entry entry(long number) {
    SplittableRandom random = new SplittableRandom(~number);
    return Entry.of(new UUID(random.nextLong(), random.nextLong()).toString(), ROWS.row(number))
        .withMetadata(
            Map.of("year", random.nextInt(1926, 2026), "tenant", "t" + random.nextInt(100)));
  }

  private static void load(Path folder, long rows, String settings) throws IOException {
    PrimitiveIterator.OfLong numbers = LongStream.range(0, rows).iterator();
    try (VectorStore store = create(folder, settings)) {
      Footprint.measure(
          "load",
          folder,
          () -> {
            store.load(() -> numbers.hasNext() ? entry(numbers.nextLong()) : null);
            store.commit();
          });
      System.out.println(store.info() + "\n" + store.info().segments());
    }
  }

  /** The bytes a row of each kind of file, in stores of a set's first rows. */
  private static void sizes(int count, List<String> jobs) throws IOException {
    for (String job : jobs) {
      String[] parts = job.split(":", 2);
      Path folder = Files.createTempDirectory("sizes");
      try (VectorReader rows =
              VectorFiles.open(Path.of(parts[1], "base.fvecs"), ReadOptions.defaults());
          VectorStore store = create(folder, parts[0])) {
        PrimitiveIterator.OfInt numbers = IntStream.range(0, count).iterator();
        store.load(
            () ->
                numbers.hasNext()
                    ? Entry.of(Integer.toString(numbers.nextInt()), rows.next().vector())
                    : null);
        store.commit();
        Map<String, Long> bytes = new TreeMap<>();
        for (String file : FSDirectory.listAll(folder)) {
          String kind = file.endsWith(".vec") ? "rows" : file.matches(".*\\.jl.") ? "index" : "ids";
          bytes.merge(kind, Files.size(folder.resolve(file)), Long::sum);
        }
        bytes.replaceAll((name, total) -> Math.round((double) total / count));
        System.out.println(job + " " + bytes + " " + store.info().segments());
      } finally {
        IOUtils.rm(folder);
      }
    }
  }

  private static VectorStore create(Path folder, String settings) throws IOException {
    return JlannSettings.DEFAULTS
        .with(settings)
        .applyTo(VectorStore.builder())
        .threads(1)
        .create(folder);
  }

  private static void recall(Path folder) throws IOException {
    float[][] queries = queries(EXACT_QUERIES);
    try (VectorStore store = VectorStore.builder().threads(1).openReadOnly(folder)) {
      for (Filter filter : FILTERS) {
        List<List<Hit>> truth = store.searchAll(queries, K, Accuracy.exact(), filter);
        long found = 0;
        for (int i = 0; i < queries.length; i++) {
          List<String> nearest = truth.get(i).stream().map(Hit::id).toList();
          found +=
              store.search(queries[i], K, Accuracy.DEFAULT.unaudited(), filter).stream()
                  .filter(hit -> nearest.contains(hit.id()))
                  .count();
        }
        System.out.printf(
            Locale.ROOT,
            "%s: %d entries, recall %.3f%n",
            filter,
            store.count(filter),
            (double) found / K / queries.length);
      }
    }
  }

  private static void latency(Path folder) throws IOException {
    float[][] queries = queries(QUERIES);
    try (VectorStore store = VectorStore.builder().threads(1).openReadOnly(folder)) {
      for (Filter filter : FILTERS) {
        List<Double> millis = new ArrayList<>();
        Footprint.measure(
            filter.toString(),
            folder,
            () -> {
              for (float[] query : queries) {
                long start = System.nanoTime();
                store.search(query, K, Accuracy.DEFAULT.unaudited(), filter);
                millis.add((double) (System.nanoTime() - start) / 1e6);
              }
            });
        List<Double> warm = millis.stream().skip(QUERIES / 2).sorted().toList();
        System.out.printf(
            Locale.ROOT,
            "  first %.0f ms; then p50 %.2f ms, p99 %.2f ms%n",
            millis.getFirst(),
            warm.get(warm.size() / 2),
            warm.get(warm.size() * 99 / 100));
      }
    }
  }

  private static void compact(Path folder) throws IOException {
    try (VectorStore store = VectorStore.builder().threads(1).open(folder)) {
      Footprint.measure(
          "delete a tenth",
          folder,
          () -> {
            store.deleteMatching(Filter.lessThan("year", 1936));
            store.commit();
          });
      Footprint.measure("compact", folder, store::compact);
      System.out.println(store.info());
    }
  }
}
