package io.github.jlann.store;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.query.Codes;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One committed store: how it was made, and what it holds. Stores on disk depend on this class, so
 * fixtures may be added, but those that are there must stay as they are.
 */
record Fixture(
    String name,
    Metric metric,
    Codes codes,
    TransformType transform,
    Norm ranking,
    int rows,
    int dimension)
    implements FixtureArchive.Member {
  /** Enough rows for cells and a calibration, and just enough for codes. */
  private static final int CLUSTERED = 2048, CODED = 512;

  private static final int VARYING = 5;

  static List<Fixture> all() {
    List<Fixture> all = new ArrayList<>();
    for (Metric metric : Metric.values()) {
      for (Codes codes : Codes.values()) {
        all.add(
            new Fixture(
                metric + "-" + codes,
                metric,
                codes,
                TransformType.AUTO,
                Norm.L2,
                CLUSTERED,
                VARYING));
      }
    }
    all.add(
        new Fixture(
            "equal-lengths",
            Metric.DOT,
            Codes.SIGN,
            TransformType.AUTO,
            Norm.L2,
            CODED,
            2 * VARYING));
    all.add(
        new Fixture(
            "fine-codes", Metric.EUCLIDEAN, Codes.SIGN, TransformType.AUTO, Norm.L2, CODED, 512));
    for (String type :
        "COMPOSED SRHT FOURIER FJLT BCH LEAN_WALSH SPARSE GAUSSIAN RADEMACHER ACHLIOPTAS ORTHOGONAL"
            .split(" ", -1)) {
      all.add(ofTransform(TransformType.valueOf(type), Codes.SIGN, Norm.L2));
    }
    for (String type : "COMPOSED FJLT BCH LEAN_WALSH SPARSE GAUSSIAN ORTHOGONAL".split(" ", -1)) {
      all.add(ofTransform(TransformType.valueOf(type), Codes.INT8, Norm.L1));
    }
    return all;
  }

  private static Fixture ofTransform(TransformType type, Codes codes, Norm ranking) {
    return new Fixture(type + "-" + ranking, Metric.EUCLIDEAN, codes, type, ranking, CODED, 100);
  }

  /** Small whole numbers in a few coordinates, which compress well. */
  @Override
  public float[] vector(int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    float[] vector = new float[dimension];
    for (int i = 0; i < VARYING; i++) {
      vector[i * (dimension / VARYING)] = 1 + random.nextInt(24);
    }
    for (int i = 0; name.equals("equal-lengths") && i < dimension; i += 2) {
      vector[i + 1] = (float) Math.sqrt(625 - vector[i] * vector[i]);
    }
    return vector;
  }

  private Entry entry(int row, int version) {
    Entry entry = Entry.of(Integer.toString(row), vector(row + version * rows));
    if (row % 50 > 0) {
      return entry;
    }
    Map<String, Object> metadata =
        Map.of(
            "name",
            "né " + row,
            "even",
            row % 100 == 0,
            "int",
            row,
            "long",
            row + (1L << 60),
            "float",
            row + 0.1f,
            "double",
            row - 0.5);
    return entry.withMetadata(new TreeMap<>(metadata)).withText("text " + version);
  }

  private static boolean isDeleted(int row) {
    return row % 37 == 1;
  }

  private static boolean isReplaced(int row) {
    return row == 0 || row == 7;
  }

  List<Entry> expected() {
    return IntStream.range(0, rows)
        .filter(row -> !isDeleted(row))
        .mapToObj(row -> entry(row, isReplaced(row) ? 1 : 0))
        .toList();
  }

  @Override
  public void write(Path folder) throws IOException {
    int width = codes == Codes.SIGN ? 32 : Math.min(dimension - 1, 16);
    try (VectorStore store =
        VectorStore.builder()
            .metric(metric)
            .codes(codes)
            .transform(transform)
            .ranking(ranking)
            .sketchDimension(width)
            .seed(-7)
            .create(folder)) {
      PrimitiveIterator.OfInt numbers = IntStream.range(0, rows).iterator();
      store.load(() -> numbers.hasNext() ? entry(numbers.nextInt(), 0) : null);
      store.deleteAll(
          IntStream.range(0, rows).filter(Fixture::isDeleted).mapToObj(Integer::toString).toList());
      store.upsertAll(
          IntStream.range(0, rows)
              .filter(Fixture::isReplaced)
              .mapToObj(row -> entry(row, 1))
              .toList());
    }
  }

  @Override
  public String toString() {
    return name;
  }

  /** Writes every fixture in the current format into a new zip file. */
  public static void main(String[] args) throws IOException {
    FixtureArchive.write(all(), Path.of(args[0]));
  }
}
