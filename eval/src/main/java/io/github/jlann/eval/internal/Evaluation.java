package io.github.jlann.eval.internal;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.VectorIndexBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/**
 * JLANN, its peers and an exact scan, measured on one workload.
 *
 * @param index a description of what JLANN chose
 * @param sweep each engine at rising efforts
 * @param promises JLANN at each recall target and miss probability
 */
public record Evaluation(
    String index, List<Build> builds, List<Trial> sweep, List<Trial> promises, Trial exact) {
  private static final String JLANN = "jlann";
  private static final double TOP_RECALL = 0.995;
  private static final int MAX_EFFORT = 1500;
  private static final List<Accuracy> PROMISES =
      List.of(
          Accuracy.recall(0.9),
          Accuracy.recall(0.95),
          Accuracy.recall(0.99),
          Accuracy.missProbability(0.01),
          Accuracy.missProbability(1e-4));

  /** What building an engine took. */
  public record Build(String engine, double seconds, long bytes) {}

  /** Builds each engine, then sweeps and times them. */
  public static Evaluation run(
      Workload workload, VectorIndexBuilder builder, List<Peer> peers, Progress progress)
      throws IOException {
    for (Peer peer : peers) {
      if (!peer.supports(workload.metric())) {
        throw new IllegalArgumentException(peer + " has no " + workload.metric() + " metric");
      }
    }
    List<Engine> engines = new ArrayList<>();
    try {
      List<Build> builds = new ArrayList<>();
      long start = System.nanoTime();
      VectorIndex index =
          builder
              .metric(workload.metric())
              .progress(share -> progress.report("Building jlann", share))
              .build(workload.base());
      engines.add(new JlannEngine(index, workload.k()));
      builds.add(new Build(JLANN, secondsSince(start), engines.getLast().sizeInBytes()));
      for (Peer peer : peers) {
        start = System.nanoTime();
        engines.add(peer.build(workload, progress));
        builds.add(
            new Build(peer.toString(), secondsSince(start), engines.getLast().sizeInBytes()));
      }

      List<Trial> sweep = new ArrayList<>();
      for (int i = 0; i < engines.size(); i++) {
        sweep.addAll(sweep(builds.get(i).engine(), engines.get(i), workload, progress));
      }
      progress.report("Checking the promises", Double.NaN);
      List<Trial> promises =
          PROMISES.stream().map(accuracy -> trial(index, accuracy, workload)).toList();
      Trial exact = trial(index, Accuracy.exact(), workload);
      Trial.timeInTurn(
          Stream.of(sweep, promises, List.of(exact)).flatMap(List::stream).toList(), progress);
      return new Evaluation(index.info().toString(), builds, sweep, promises, exact);
    } finally {
      IOUtils.close(engines);
    }
  }

  private static List<Trial> sweep(String name, Engine engine, Workload workload, Progress progress)
      throws IOException {
    List<Trial> trials = new ArrayList<>();
    int last = Math.max(MAX_EFFORT, engine.firstEffort());
    for (int next = engine.firstEffort(); next <= last; next += Math.max(1, next / 2)) {
      int effort = next;
      progress.report("Sweeping " + name, Double.NaN);
      trials.add(
          Trial.run(name, "effort " + effort, query -> engine.search(query, effort), workload));
      if (trials.getLast().recall() >= TOP_RECALL) {
        break;
      }
    }
    return trials;
  }

  /** A batch gives the same answers as single searches, and sooner. */
  static Trial trial(VectorIndex index, Accuracy accuracy, Workload workload) {
    int k = workload.k();
    int[][] answers =
        Arrays.stream(index.searchAll(workload.queries(), k, accuracy))
            .map(Neighbors::rows)
            .toArray(int[][]::new);
    return new Trial(
        JLANN,
        accuracy.toString(),
        query -> index.search(query, k, accuracy).rows(),
        workload,
        answers);
  }

  static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
