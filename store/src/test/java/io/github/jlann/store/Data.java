package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Metric;
import io.github.jlann.testing.Distances;
import io.github.jlann.testing.Nearest;
import io.github.jlann.testing.Sample;
import java.io.IOException;
import java.util.Arrays;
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

  /** Independent normal values around the origin. */
  static float[][] gaussian(int count, int dimension, double deviation, long seed) {
    Random random = new Random(seed);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) (deviation * random.nextGaussian());
      }
    }
    return rows;
  }

  static double distance(Metric metric, float[] a, float[] b) {
    return Distances.between(metric, a, b);
  }

  /** The numbers of the k nearest rows that pass, nearest first. */
  static List<Integer> nearest(
      Metric metric, float[][] rows, float[] query, int k, IntPredicate passes) {
    int[] nearest = Nearest.rows(rows.length, k, passes, row -> distance(metric, query, rows[row]));
    return Arrays.stream(nearest).boxed().toList();
  }

  /** The recall of each query's answer, which must be ten distinct rows that pass. */
  static Sample recalls(
      Metric metric,
      float[][] rows,
      float[][] queries,
      List<List<Hit>> answers,
      IntPredicate passes) {
    Sample recalls = new Sample();
    for (int q = 0; q < queries.length; q++) {
      List<Integer> found = rowsOf(answers.get(q));
      assertThat(found).hasSize(10).doesNotHaveDuplicates().allMatch(passes::test);
      recalls.addRecall(nearest(metric, rows, queries[q], 10, passes), found);
    }
    return recalls;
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
