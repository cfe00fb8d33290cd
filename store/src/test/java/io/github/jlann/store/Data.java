package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded vectors, and their true neighbours by brute force in doubles. */
final class Data {
  private Data() {}

  /**
   * Rows around 30 centres that depend on the dimension alone, so that other seeds give queries.
   */
  static float[][] clustered(int count, int dimension, long seed) {
    Random fixed = new Random(dimension);
    float[][] centres = new float[30][dimension];
    for (float[] centre : centres) {
      for (int i = 0; i < dimension; i++) {
        centre[i] = (float) fixed.nextGaussian();
      }
    }
    Random random = new Random(seed);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      float[] from = centres[random.nextInt(centres.length)];
      float[] to = centres[random.nextInt(centres.length)];
      float along = random.nextFloat() / 2;
      for (int i = 0; i < dimension; i++) {
        row[i] = from[i] + along * (to[i] - from[i]) + 0.3f * (float) random.nextGaussian();
      }
    }
    return rows;
  }

  static double distance(Metric metric, float[] a, float[] b) {
    double squares = 0;
    double absolute = 0;
    double dot = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      double difference = (double) a[i] - b[i];
      squares += difference * difference;
      absolute += Math.abs(difference);
      dot += (double) a[i] * b[i];
      aa += (double) a[i] * a[i];
      bb += (double) b[i] * b[i];
    }
    return switch (metric) {
      case EUCLIDEAN -> Math.sqrt(squares);
      case COSINE -> 1 - dot / Math.sqrt(aa * bb);
      case DOT -> -dot;
      case MANHATTAN -> absolute;
    };
  }

  /** The numbers of the k nearest rows that pass, nearest first. */
  static List<Integer> nearest(
      Metric metric, float[][] rows, float[] query, int k, IntPredicate passes) {
    double[] distances =
        IntStream.range(0, rows.length)
            .mapToDouble(row -> passes.test(row) ? distance(metric, query, rows[row]) : Double.NaN)
            .toArray();
    double edge = Arrays.stream(distances).sorted().skip(k - 1).findFirst().orElseThrow();
    return IntStream.range(0, rows.length)
        .filter(row -> distances[row] <= edge)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> distances[row]))
        .limit(k)
        .toList();
  }

  static List<Integer> rowsOf(List<Hit> hits) {
    return hits.stream().map(hit -> Integer.valueOf(hit.id())).toList();
  }

  /** Rows from one number to another, with their numbers as ids and as the metadata {@code n}. */
  static EntrySource source(float[][] rows, int from, int to) {
    Iterator<Entry> entries = entries(rows, from, to).iterator();
    return () -> entries.hasNext() ? entries.next() : null;
  }

  static List<Entry> entries(float[][] rows, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(row -> Entry.of(Integer.toString(row), rows[row]).withMetadata(Map.of("n", row)))
        .toList();
  }

  static Map<String, Entry> contents(VectorStore store) throws IOException {
    Map<String, Entry> contents = new HashMap<>();
    store.forEach(Filter.all(), entry -> assertThat(contents.put(entry.id(), entry)).isNull());
    return contents;
  }

  static Map<String, Entry> byId(List<Entry> entries) {
    return entries.stream().collect(Collectors.toMap(Entry::id, entry -> entry));
  }
}
