package io.github.jlann.eval.internal.distortion;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorReader;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.internal.FloatReader;
import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A random sample of rows with the distances of all its pairs, to measure transforms on. */
public final class PairSample {
  private static final int MAX_ROWS = 240;

  /** Very long rows get a smaller sample, of 256 MiB. */
  private static final int MAX_VALUES = 1 << 26;

  /**
   * A transform that writes a sparse row out in full can take milliseconds for it. So only as many
   * such rows are timed as take this long.
   */
  private static final double TIMED_MICROS = 20_000;

  private final SampledRows rows;
  private final double[] distances;

  private PairSample(SampledRows rows) {
    this.rows = rows;
    distances = rows.distances();
    if (pairs() == 0) {
      throw new IllegalArgumentException("distortion needs at least two rows that differ");
    }
  }

  /**
   * Draws the sample from rows of one dimension.
   *
   * @throws IllegalArgumentException unless two of the sampled rows differ
   */
  public static PairSample of(float[][] rows, long seed) {
    int count = rows.length == 0 ? 0 : Math.min(rows.length, capacity(rows[0].length));
    int[] picks = new SeededRandom(seed, "distortion").sample(count, rows.length);
    float[][] picked = IntStream.of(picks).mapToObj(row -> rows[row]).toArray(float[][]::new);
    return new PairSample(new SampledRows.Dense(picked, Norm.L2));
  }

  /**
   * Draws the sample from a file in one pass, and holds no more of it than the sample.
   *
   * @throws BadInputException unless two of the sampled rows differ
   */
  public static PairSample read(Path file, ReadOptions options, long seed, Progress progress)
      throws IOException {
    try (VectorReader reader = VectorFiles.open(file, options)) {
      Runnable report = () -> progress.report("Sampling", reader.progress());
      if (reader instanceof FloatReader sparse && sparse.isSparse()) {
        return new PairSample(
            new SampledRows.Sparse(
                draw(sparse::nextSparse, row -> 2 * row.values().length, seed, report)));
      }
      List<VectorRow> kept = draw(reader::next, row -> row.vector().length, seed, report);
      return of(kept.stream().map(VectorRow::vector).toArray(float[][]::new), seed);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private interface Source<T> {
    @Nullable T next() throws IOException;
  }

  /** Reservoir sampling. */
  private static <T> List<T> draw(
      Source<T> source, ToIntFunction<T> size, long seed, Runnable report) throws IOException {
    SeededRandom random = new SeededRandom(seed, "reservoir");
    List<T> kept = new ArrayList<>();
    long seen = 0;
    for (T row = source.next(); row != null; row = source.next()) {
      long place = Math.unsignedMultiplyHigh(random.nextLong(), ++seen);
      if (kept.size() < capacity(size.applyAsInt(row))) {
        kept.add(row);
      } else if (place < kept.size()) {
        kept.set((int) place, row);
      }
      report.run();
    }
    return kept;
  }

  private static int capacity(int rowSize) {
    return Math.min(MAX_ROWS, MAX_VALUES / Math.max(1, rowSize));
  }

  public int rows() {
    return rows.count();
  }

  public int dimension() {
    return rows.dimension();
  }

  boolean isSparse() {
    return rows instanceof SampledRows.Sparse;
  }

  /** The pairs that count: equal rows have no ratio. */
  public int pairs() {
    return (int) Arrays.stream(distances).filter(distance -> distance > 0).count();
  }

  /**
   * Measures one type at each width, on one thread.
   *
   * @throws IllegalArgumentException if the type refuses a width or the norm
   */
  public List<Distortion> measure(TransformType type, Norm norm, long seed, int... widths) {
    return IntStream.of(widths)
        .mapToObj(width -> measure(builder(type, norm, seed, width).build()))
        .toList();
  }

  Transform.Builder builder(TransformType type, Norm norm, long seed, int width) {
    return Transform.builder(dimension(), width)
        .type(isSparse() ? SparseAdvice.typeFor(type, dimension(), width, norm) : type)
        .norm(norm)
        .seed(seed)
        .threads(1);
  }

  Distortion measure(Transform transform) {
    float[][] images = new float[rows()][transform.outputDimension()];
    rows.embedAll(transform, images);
    double[] embedded = new SampledRows.Dense(images, transform.norm()).distances();
    double[] ratios =
        IntStream.range(0, distances.length)
            .filter(pair -> distances[pair] > 0)
            .mapToDouble(pair -> embedded[pair] / distances[pair])
            .toArray();
    return new Distortion(transform, ratios);
  }

  /** The time a row when all of the sample is embedded at once. */
  double bulkMicros(Transform transform, Stopwatch stopwatch) {
    // Into arrays that exist: the page faults of a growing heap would outweigh a fast transform.
    float[][] images = new float[rows()][transform.outputDimension()];
    return stopwatch.bestMicros(() -> rows.embedAll(transform, images)) / rows();
  }

  /** The time a row when they are embedded one by one. */
  double singleMicros(Transform transform, Stopwatch stopwatch) {
    float[] image = new float[transform.outputDimension()];
    IntFunction<Runnable> first =
        count -> () -> IntStream.range(0, count).forEach(row -> rows.embed(transform, row, image));
    int count = rows();
    if (isSparse()) {
      count = Math.clamp((long) (TIMED_MICROS / stopwatch.bestMicros(first.apply(1))), 1, count);
    }
    return stopwatch.bestMicros(first.apply(count)) / count;
  }
}
