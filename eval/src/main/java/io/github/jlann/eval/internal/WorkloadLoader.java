package io.github.jlann.eval.internal;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.BenchmarkSet;
import io.github.jlann.datasets.GroundTruth;
import io.github.jlann.datasets.NamedSets;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.embed.internal.util.SeededRandom;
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
  private static final int MAX_HELD_OUT = 1000;

  private final ReadOptions options;
  private final int k;
  private final Consumer<String> notes;
  private final Progress progress;

  public WorkloadLoader(ReadOptions options, int k, Consumer<String> notes, Progress progress) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be at least 1, but is " + k);
    }
    this.options = options;
    this.k = k;
    this.notes = notes;
    this.progress = progress;
  }

  /** Loads {@code base}, a file or a name. A null metric means the set's own, or Euclidean. */
  public Workload load(
      String base, @Nullable Path queries, @Nullable Path truth, @Nullable Metric asked)
      throws IOException {
    if (truth != null && queries == null) {
      throw new IllegalArgumentException("--truth needs the --queries that it belongs to");
    }
    progress.report("Reading " + base, Double.NaN);
    Optional<BenchmarkSet> set = benchmarkSet(base);
    Metric own = set.map(found -> Metric.valueOf(found.distance().name())).orElse(Metric.EUCLIDEAN);
    Metric metric = asked == null ? own : asked;
    float[][] rows =
        checked(base, set.isPresent() ? set.get().base() : read(Path.of(base)), metric);
    if (queries != null) {
      float[][] asks = checked(queries.toString(), read(queries), metric);
      if (asks[0].length != rows[0].length) {
        throw new BadInputException(
            queries
                + ": the queries have dimension "
                + asks[0].length
                + ", but "
                + base
                + " has "
                + rows[0].length);
      }
      return truth == null
          ? withTruth(rows, asks, metric)
          : given(
              truth.toString(),
              VectorFiles.readNeighbors(truth, ReadOptions.defaults()),
              rows,
              asks,
              metric);
    }
    if (set.isEmpty()) {
      return holdOut(base, rows, metric);
    }
    float[][] asks = checked(base, set.get().queries(), metric);
    Optional<int[][]> neighbors =
        set.get().neighbors().filter(lists -> metric == own && lists[0].length >= k);
    return neighbors.isPresent()
        ? given(base, neighbors.get(), rows, asks, metric)
        : withTruth(rows, asks, metric);
  }

  private Optional<BenchmarkSet> benchmarkSet(String base) throws IOException {
    Path file = Path.of(base);
    if (Files.isRegularFile(file)) {
      return NamedSets.fromFile(file);
    }
    return !Files.exists(file) && NamedSets.isKnown(base)
        ? Optional.of(NamedSets.load(base, NamedSets.defaultCacheFolder(), notes))
        : Optional.empty();
  }

  private float[][] read(Path file) throws IOException {
    return VectorFiles.readAll(file, options).vectors();
  }

  private static float[][] checked(String name, float[][] rows, Metric metric)
      throws BadInputException {
    if (rows.length == 0) {
      throw new BadInputException(name + ": it holds no vectors");
    }
    for (int row = 0; metric == Metric.COSINE && row < rows.length; row++) {
      float[] vector = rows[row];
      if (IntStream.range(0, vector.length).allMatch(i -> vector[i] == 0)) {
        throw new BadInputException(
            name
                + ": row "
                + row
                + " (counted from 0) is all zeros, so it has no cosine with any vector");
      }
    }
    return rows;
  }

  private Workload holdOut(String name, float[][] rows, Metric metric) throws IOException {
    if (rows.length < 2) {
      throw new BadInputException(
          name + ": one row is too few to hold out a query; give --queries");
    }
    BitSet held = heldOut(rows.length);
    notes.accept("Holding out " + held.cardinality() + " of " + rows.length + " rows as queries.");
    return withTruth(select(rows, held, false), select(rows, held, true), metric);
  }

  /** A seeded tenth of the rows, up to a thousand. */
  static BitSet heldOut(int rows) {
    BitSet held = new BitSet();
    Arrays.stream(new SeededRandom(0, "eval").sample(Math.clamp(rows / 10, 1, MAX_HELD_OUT), rows))
        .forEach(held::set);
    return held;
  }

  static float[][] select(float[][] rows, BitSet held, boolean wanted) {
    return IntStream.range(0, rows.length)
        .filter(row -> held.get(row) == wanted)
        .mapToObj(row -> rows[row])
        .toArray(float[][]::new);
  }

  private Workload withTruth(float[][] rows, float[][] queries, Metric metric) throws IOException {
    progress.report("Finding the true neighbours", Double.NaN);
    int depth = Math.min(k, rows.length);
    int[][] truth =
        GroundTruth.cached(
            rows, queries, depth, Workload.distanceOf(metric), NamedSets.defaultCacheFolder());
    return new Workload(rows, queries, truth, metric, depth);
  }

  private Workload given(
      String name, int[][] truth, float[][] rows, float[][] queries, Metric metric)
      throws BadInputException {
    int depth = Math.min(k, rows.length);
    if (truth.length != queries.length) {
      throw new BadInputException(
          name + ": it has " + truth.length + " rows, for " + queries.length + " queries");
    }
    for (int q = 0; q < truth.length; q++) {
      if (truth[q].length < depth) {
        throw new BadInputException(
            name + ": row " + q + " has " + truth[q].length + " neighbours, but k is " + depth);
      }
      if (Arrays.stream(truth[q], 0, depth).anyMatch(row -> row < 0 || row >= rows.length)) {
        throw new BadInputException(
            name + ": row " + q + " names a neighbour outside the " + rows.length + " base rows");
      }
    }
    Workload workload = new Workload(rows, queries, truth, metric, depth);
    // Truth for another metric or another base would flatter every engine.
    float[][] sample = Arrays.copyOf(queries, Math.min(queries.length, 10));
    int[][] exact = GroundTruth.compute(rows, sample, depth, Workload.distanceOf(metric));
    for (int q = 0; q < sample.length; q++) {
      if (workload.beatsTruth(q, exact[q])) {
        throw new BadInputException(
            name
                + ": row "
                + q
                + " does not hold that query's nearest rows under "
                + metric
                + "; check --metric");
      }
    }
    return workload;
  }
}
