package io.github.jlann.store;

import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One committed store with what format version 2 added: a layout, a precision or narrow rows,
 * keywords, lists and a stored calibration. Stores on disk depend on this class, so fixtures may be
 * added, but those that are there must stay as they are.
 */
record FeatureFixture(Layout layout, Precision precision, Metric metric, Values values)
    implements FixtureArchive.Member {
  static final int DIMENSION = 16;
  static final int CALIBRATION_QUERIES = 200;

  /** Enough rows for cells and a calibration, and for a graph. */
  private static final int CLUSTERED = 2100, LINKED = 5100;

  /** The narrowest type that holds the vectors, and how a number from 1 to 24 becomes a value. */
  enum Values {
    SIGNED_BYTES(1),
    UNSIGNED_BYTES(1),
    FLOAT16(2),
    BFLOAT16(2),
    POSITIVE_FLOATS(4),
    FLOATS(4);

    final int bytes;

    Values(int bytes) {
      this.bytes = bytes;
    }

    float of(int number) {
      return switch (this) {
        case SIGNED_BYTES -> number - 12;
        case UNSIGNED_BYTES -> 10 * number;
        case FLOAT16 -> number + 1 / 64f;
        case BFLOAT16 -> number * 0x1p20f;
        case POSITIVE_FLOATS -> number / 7f;
        case FLOATS -> (number - 12.5f) / 7;
      };
    }
  }

  static List<FeatureFixture> all() {
    List<FeatureFixture> all = new ArrayList<>();
    for (Values values : Values.values()) {
      all.add(new FeatureFixture(Layout.CELLS, Precision.LOSSLESS, Metric.EUCLIDEAN, values));
    }
    all.add(new FeatureFixture(Layout.CELLS, Precision.FLOAT16, Metric.COSINE, Values.FLOATS));
    all.add(new FeatureFixture(Layout.CELLS, Precision.INT8, Metric.DOT, Values.FLOATS));
    all.add(
        new FeatureFixture(Layout.CELLS, Precision.INT8, Metric.MANHATTAN, Values.POSITIVE_FLOATS));
    all.add(new FeatureFixture(Layout.GRAPH, Precision.LOSSLESS, Metric.EUCLIDEAN, Values.FLOATS));
    all.add(new FeatureFixture(Layout.GRAPH, Precision.FLOAT16, Metric.DOT, Values.FLOATS));
    all.add(new FeatureFixture(Layout.GRAPH, Precision.INT8, Metric.COSINE, Values.FLOATS));
    return all;
  }

  @Override
  public String name() {
    return layout + "-" + precision + "-" + metric + "-" + values;
  }

  int rows() {
    return layout == Layout.GRAPH ? LINKED : CLUSTERED;
  }

  /** A few values in every fourth coordinate, which compress well. */
  @Override
  public float[] vector(int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    float[] vector = new float[DIMENSION];
    for (int i = 0; i < DIMENSION; i += 4) {
      vector[i] = values.of(1 + random.nextInt(24));
    }
    return vector;
  }

  private Entry entry(int row) {
    Entry entry = Entry.of(Integer.toString(row), vector(row));
    return row % 50 > 0
        ? entry
        : entry
            .withMetadata(
                Map.of("tags", List.of("all", "tag " + row % 200), "numbers", List.of(row, 0.5)))
            .withText("Café number n" + row);
  }

  private static boolean isDeleted(int row) {
    return row % 37 == 1;
  }

  /** The entries as they were given, before any rounding. */
  List<Entry> expected() {
    return IntStream.rangeClosed(0, rows())
        .filter(row -> !isDeleted(row))
        .mapToObj(this::entry)
        .toList();
  }

  @Override
  public void write(Path folder) throws IOException {
    try (VectorStore store =
        VectorStore.builder()
            .layout(layout)
            .precision(precision)
            .metric(metric)
            .sketchDimension(32)
            .seed(-7)
            .create(folder)) {
      // A first row that comes alone is not rounded, so the merge stores it as a wide row.
      store.upsert(entry(0));
      store.commit();
      PrimitiveIterator.OfInt numbers = IntStream.range(1, rows()).iterator();
      store.load(() -> numbers.hasNext() ? entry(numbers.nextInt()) : null);
      store.compact();
      store.calibrateOn(
          IntStream.range(0, CALIBRATION_QUERIES)
              .mapToObj(query -> vector(-1000 - query))
              .toArray(float[][]::new));
      store.deleteAll(
          IntStream.range(0, rows())
              .filter(FeatureFixture::isDeleted)
              .mapToObj(Integer::toString)
              .toList());
      store.upsert(entry(rows()));
    }
  }

  @Override
  public String toString() {
    return name();
  }

  /** Writes every fixture in the current format into a new zip file. */
  public static void main(String[] args) throws IOException {
    FixtureArchive.write(all(), Path.of(args[0]));
  }
}
