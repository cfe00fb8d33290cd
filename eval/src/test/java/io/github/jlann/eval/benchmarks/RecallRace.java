package io.github.jlann.eval.benchmarks;

import io.github.jlann.datasets.internal.named.NamedSets;
import io.github.jlann.datasets.internal.truth.Distance;
import io.github.jlann.datasets.internal.truth.TruthCache;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Times searches in turn at the efforts around recall 0.95, and interpolates their rates to it. */
final class RecallRace {
  static final int K = 10;

  private static final double RECALL = 0.95;
  private static final int MIN_PASSES = 4;

  /** Fast searches get more passes, so that the best of them is compiled. */
  private static final Duration MIN_TIME = Duration.ofSeconds(8);

  private static final int MAX_EFFORT = 4096;

  /** Finds the rows nearest to a query. */
  @FunctionalInterface
  interface Search {
    int[] rows(float[] query, int effort) throws IOException;
  }

  private final class Point {
    final Search search;
    final int effort;
    final double recall;
    double rate;

    Point(Search search, int effort) throws IOException {
      this.search = search;
      this.effort = effort;
      long found = 0;
      for (int q = 0; q < queries.length; q++) {
        for (int row : search.rows(queries[q], effort)) {
          found +=
              passes.test(row) && Distance.EUCLIDEAN.between(queries[q], base[row]) <= edges[q]
                  ? 1
                  : 0;
        }
      }
      recall = (double) found / K / queries.length;
    }

    void time() throws IOException {
      long start = System.nanoTime();
      for (float[] query : queries) {
        search.rows(query, effort);
      }
      rate = Math.max(rate, queries.length * 1e9 / (double) (System.nanoTime() - start));
    }
  }

  private record Entrant(String name, Point below, Point above) {
    double rate() {
      double share =
          below.recall < RECALL ? (RECALL - below.recall) / (above.recall - below.recall) : 1;
      return below.rate * Math.pow(above.rate / below.rate, share);
    }
  }

  private final float[][] base;
  private final float[][] queries;
  private final IntPredicate passes;
  private final double[] edges;
  private final List<Entrant> entrants = new ArrayList<>();

  /** A race among the rows that pass a filter. Ties with the k-th true distance count as hits. */
  RecallRace(float[][] base, float[][] queries, IntPredicate passes) throws IOException {
    this.base = base;
    this.queries = queries;
    this.passes = passes;
    float[][] passing =
        IntStream.range(0, base.length)
            .filter(passes)
            .mapToObj(row -> base[row])
            .toArray(float[][]::new);
    int[][] truth =
        TruthCache.neighbors(
            passing, queries, K, Distance.EUCLIDEAN, NamedSets.defaultCacheFolder());
    edges =
        IntStream.range(0, queries.length)
            .mapToDouble(q -> Distance.EUCLIDEAN.between(queries[q], passing[truth[q][K - 1]]))
            .toArray();
  }

  void enter(String name, int firstEffort, Search search) throws IOException {
    Point above = new Point(search, firstEffort);
    Point below = above;
    while (above.recall < RECALL && above.effort < MAX_EFFORT) {
      below = above;
      above = new Point(search, Math.ceilDiv(3 * below.effort, 2));
    }
    entrants.add(new Entrant(name, below, above));
  }

  /** Enters a search that has no effort to raise. */
  void enterFixed(String name, Search search) throws IOException {
    Point only = new Point(search, 0);
    entrants.add(new Entrant(name, only, only));
  }

  /** Prints each entrant's best rate, and its ratio to the first one's. */
  void run(String title) throws IOException {
    long start = System.nanoTime();
    for (int pass = 0;
        pass < MIN_PASSES || System.nanoTime() - start < MIN_TIME.toNanos();
        pass++) {
      for (Entrant entrant : entrants) {
        for (Point point : new LinkedHashSet<>(List.of(entrant.below(), entrant.above()))) {
          point.time();
        }
      }
    }
    System.out.println(title);
    for (Entrant entrant : entrants) {
      System.out.printf(
          Locale.ROOT,
          "  %-28s %8.0f a second %6.2f x   (recall %.3f to %.3f)%n",
          entrant.name(),
          entrant.rate(),
          entrant.rate() / entrants.getFirst().rate(),
          entrant.below().recall,
          entrant.above().recall);
    }
  }
}
