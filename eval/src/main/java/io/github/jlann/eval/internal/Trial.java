package io.github.jlann.eval.internal;

import java.io.IOException;
import java.util.List;
import org.HdrHistogram.Histogram;

/** One engine at one setting: its recall over all queries, and its speed, one query at a time. */
public final class Trial {
  private static final int ROUNDS = 4;

  /** A timed pass ends early after this long. Slow trials then time only the first queries. */
  private static final long PASS_NANOS = 250_000_000;

  /** Answers a query. */
  @FunctionalInterface
  interface Search {
    int[] rows(float[] query) throws IOException;
  }

  private final String engine;
  private final String setting;
  private final Search search;
  private final float[][] queries;
  private final long misses;
  private final long neighbours;
  private Histogram fastestPass = new Histogram(3);
  private double rate;

  /** Scores the answers to all queries, however they were obtained. */
  Trial(String engine, String setting, Search search, Workload workload, int[][] answers) {
    this.engine = engine;
    this.setting = setting;
    this.search = search;
    queries = workload.queries();
    neighbours = (long) queries.length * workload.k();
    long hits = 0;
    for (int q = 0; q < queries.length; q++) {
      hits += workload.hits(q, answers[q]);
    }
    misses = neighbours - hits;
  }

  /** Asks every query, which also warms the engine up. */
  static Trial run(String engine, String setting, Search search, Workload workload)
      throws IOException {
    int[][] answers = new int[workload.queries().length][];
    for (int q = 0; q < answers.length; q++) {
      answers[q] = search.rows(workload.queries()[q]);
    }
    return new Trial(engine, setting, search, workload, answers);
  }

  /** Times the trials in turn, so that a noisy spell hits all alike, and keeps each one's best. */
  static void timeInTurn(List<Trial> trials, Progress progress) throws IOException {
    for (int pass = 0; pass < ROUNDS * trials.size(); pass++) {
      progress.report("Timing", (double) pass / ROUNDS / trials.size());
      trials.get(pass % trials.size()).timeOnePass();
    }
  }

  private void timeOnePass() throws IOException {
    Histogram latencies = new Histogram(3);
    long total = 0;
    for (int q = 0; q < queries.length && total < PASS_NANOS; q++) {
      long start = System.nanoTime();
      search.rows(queries[q]);
      long nanos = Math.max(1, System.nanoTime() - start);
      latencies.recordValue(nanos);
      total += nanos;
    }
    double passRate = latencies.getTotalCount() * 1e9 / total;
    if (passRate > rate) {
      rate = passRate;
      fastestPass = latencies;
    }
  }

  public String engine() {
    return engine;
  }

  public String setting() {
    return setting;
  }

  public double recall() {
    return 1 - (double) misses / neighbours;
  }

  /** The true neighbours that were not found. */
  public long misses() {
    return misses;
  }

  /** The true neighbours of all queries. */
  public long neighbours() {
    return neighbours;
  }

  public double queriesPerSecond() {
    return rate;
  }

  public double latencyMicros(double percentile) {
    return fastestPass.getValueAtPercentile(percentile) / 1e3;
  }
}
