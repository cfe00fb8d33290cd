package io.github.jlann.eval.internal.workload;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.internal.NeighborLists;
import io.github.jlann.datasets.internal.named.BenchmarkFile;
import io.github.jlann.datasets.internal.named.BenchmarkSet;
import io.github.jlann.datasets.internal.named.NamedSets;
import io.github.jlann.datasets.internal.truth.GroundTruth;
import io.github.jlann.datasets.internal.truth.TruthCache;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a workload from files or a named set, and fills in the queries and truth it lacks. */
public final class WorkloadLoader {
  /** Ten thousand neighbours give a recall near 0.95 to about 0.005. */
  private static final int MAX_QUERIES = 1000;

  private static final int CHECKED_QUERIES = 10;

  private final String base;
  private final ReadOptions options;
  private final int k;
  private final Consumer<String> notes;
  private final Progress progress;

  /** {@code base} is a file, a folder of shards or the name of a set. */
  public WorkloadLoader(
      String base, ReadOptions options, int k, Consumer<String> notes, Progress progress) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be at least 1, but is " + k);
    }
    this.base = base;
    this.options = options;
    this.k = k;
    this.notes = notes;
    this.progress = progress;
  }

  /**
   * Loads the workload.
   *
   * @param asked the metric, or null for a benchmark set's own and otherwise Euclidean
   * @param oneArray whether the options name an array, so that a benchmark file is a plain one
   */
  public Workload load(
      @Nullable Path queries, @Nullable Path truth, @Nullable Metric asked, boolean oneArray)
      throws IOException {
    if (truth != null && queries == null) {
      throw new IllegalArgumentException("--truth needs the --queries that it belongs to");
    }
    progress.report("Reading " + base, Double.NaN);
    BenchmarkSet set = benchmarkSet(oneArray).orElse(null);
    Metric own = set == null ? Metric.EUCLIDEAN : Metric.valueOf(set.distance().name());
    Metric metric = asked == null ? own : asked;
    if (set != null && queries == null) {
      return ofSet(set, metric, metric == own);
    }
    float[][] rows = checked(base, set == null ? read(Path.of(base)) : set.base(), metric);
    if (queries == null) {
      return holdOut(rows, metric);
    }
    float[][] asks = checked(queries.toString(), read(queries), metric);
    if (asks[0].length != rows[0].length) {
      throw new BadInputException(
          "%s: the queries have dimension %s, but %s has %s"
              .formatted(queries, asks[0].length, base, rows[0].length));
    }
    if (truth == null) {
      return withTruth(rows, asks, metric);
    }
    int[][] lists = NeighborLists.read(truth);
    return given(truth.toString(), lists, rows, asks, metric);
  }

  private Optional<BenchmarkSet> benchmarkSet(boolean oneArray) throws IOException {
    Path file = Path.of(base);
    if (Files.exists(file)) {
      return oneArray ? Optional.empty() : BenchmarkFile.read(file);
    }
    if (NamedSets.isKnown(base)) {
      return Optional.of(NamedSets.load(base, NamedSets.defaultCacheFolder(), notes));
    }
    if (base.matches("\\w[\\w-]*")) {
      throw new BadInputException(
          base + ": no such file or set; the sets are " + String.join(", ", NamedSets.names()));
    }
    return Optional.empty();
  }

  private Workload ofSet(BenchmarkSet set, Metric metric, boolean ownMetric) throws IOException {
    // A published set cannot be mended by its user, so what has no cosine is left out.
    float[][] rows = usable(set.base(), metric, "rows");
    float[][] all = usable(set.queries(), metric, "queries");
    int[] picks = Workload.picks(MAX_QUERIES, all.length);
    float[][] queries = Workload.select(all, picks);
    if (picks.length < all.length) {
      notes.accept("Asking " + picks.length + " of the set's " + all.length + " queries.");
    }
    boolean whole = rows.length == set.base().length && all.length == set.queries().length;
    Optional<int[][]> neighbors =
        set.neighbors().filter(lists -> ownMetric && whole && lists[0].length >= k);
    return neighbors.isPresent()
        ? given(base, Workload.select(neighbors.get(), picks), rows, queries, metric)
        : withTruth(rows, queries, metric);
  }

  private float[][] usable(float[][] vectors, Metric metric, String noun) throws BadInputException {
    float[][] kept =
        Arrays.stream(vectors).filter(vector -> isUsable(vector, metric)).toArray(float[][]::new);
    if (kept.length < vectors.length) {
      notes.accept(
          "Leaving out %s %s of zeros, which have no cosine."
              .formatted(vectors.length - kept.length, noun));
    }
    return checked(base, kept, metric);
  }

  private static boolean isUsable(float[] vector, Metric metric) {
    return metric != Metric.COSINE
        || IntStream.range(0, vector.length).anyMatch(i -> vector[i] != 0);
  }

  private float[][] read(Path file) throws IOException {
    return VectorFiles.readAll(file, options).vectors();
  }

  private static float[][] checked(String name, float[][] rows, Metric metric)
      throws BadInputException {
    if (rows.length == 0) {
      throw new BadInputException(name + ": it holds no vectors");
    }
    for (int row = 0; row < rows.length; row++) {
      if (!isUsable(rows[row], metric)) {
        throw new BadInputException(
            "%s: row %s (counted from 0) is all zeros, so it has no cosine with any vector"
                .formatted(name, row));
      }
    }
    return rows;
  }

  private Workload holdOut(float[][] rows, Metric metric) throws IOException {
    if (rows.length < 2) {
      throw new BadInputException(
          base + ": one row is too few to hold out a query; give --queries");
    }
    BitSet held = heldOut(rows.length);
    notes.accept("Holding out " + held.cardinality() + " of " + rows.length + " rows as queries.");
    return withTruth(select(rows, held, false), select(rows, held, true), metric);
  }

  /** A seeded tenth of the rows, up to a thousand. */
  public static BitSet heldOut(int rows) {
    BitSet held = new BitSet();
    Arrays.stream(Workload.picks(Math.clamp(rows / 10, 1, MAX_QUERIES), rows)).forEach(held::set);
    return held;
  }

  public static float[][] select(float[][] rows, BitSet held, boolean wanted) {
    return Workload.select(
        rows, IntStream.range(0, rows.length).filter(row -> held.get(row) == wanted).toArray());
  }

  private Workload withTruth(float[][] rows, float[][] queries, Metric metric) {
    progress.report("Finding the true neighbours", Double.NaN);
    int depth = Math.min(k, rows.length);
    Path cache = NamedSets.defaultCacheFolder();
    int[][] truth;
    try {
      truth = TruthCache.neighbors(rows, queries, depth, Workload.distanceOf(metric), cache);
    } catch (IOException ignored) {
      notes.accept("The true neighbours cannot be kept in " + cache + "; set JLANN_CACHE.");
      truth = GroundTruth.compute(rows, queries, depth, Workload.distanceOf(metric));
    }
    return new Workload(name(), rows, queries, truth, metric, depth);
  }

  private Workload given(
      String file, int[][] truth, float[][] rows, float[][] queries, Metric metric)
      throws BadInputException {
    int depth = Math.min(k, rows.length);
    if (truth.length != queries.length) {
      throw new BadInputException(
          file + ": it has " + truth.length + " rows, for " + queries.length + " queries");
    }
    for (int q = 0; q < truth.length; q++) {
      if (truth[q].length < depth) {
        throw badTruth(file, q, "has " + truth[q].length + " neighbours, but k is " + depth);
      }
      if (Arrays.stream(truth[q], 0, depth).anyMatch(row -> row < 0 || row >= rows.length)) {
        throw badTruth(file, q, "names a neighbour outside the " + rows.length + " base rows");
      }
      if (Arrays.stream(truth[q], 0, depth).distinct().count() < depth) {
        throw badTruth(file, q, "names a neighbour twice");
      }
    }
    Workload workload = new Workload(name(), rows, queries, truth, metric, depth);
    // Truth for another metric or another base would flatter every engine.
    int[] picks = Workload.picks(CHECKED_QUERIES, queries.length);
    int[][] exact =
        GroundTruth.compute(
            rows, Workload.select(queries, picks), depth, Workload.distanceOf(metric));
    for (int i = 0; i < picks.length; i++) {
      if (workload.beatsTruth(picks[i], exact[i])) {
        throw badTruth(
            file,
            picks[i],
            "does not hold that query's nearest rows under " + metric + "; check --metric");
      }
    }
    return workload;
  }

  private static BadInputException badTruth(String file, int query, String cause) {
    return new BadInputException(file + ": row " + query + " (counted from 0) " + cause);
  }

  /** A report is for sharing, so it does not say where the file lives. */
  private String name() {
    Path name = Path.of(base).toAbsolutePath().normalize().getFileName();
    return base.equals("-") ? "standard input" : name == null ? base : name.toString();
  }
}
