package io.github.jlann.eval.internal.sweep;

import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Evaluations whose recalls and rates are given, so that no test depends on a clock. */
public final class Scripted {
  private static final int K = 100;

  private Scripted() {}

  /** The points 1 to 200 of a line, asked for the 100 nearest to 0. */
  private static Workload workload(String name) {
    float[][] rows =
        IntStream.rangeClosed(1, 2 * K).mapToObj(x -> new float[] {x}).toArray(float[][]::new);
    int[][] truth = {IntStream.range(0, K).toArray()};
    return new Workload(name, rows, new float[][] {{0}}, truth, Metric.EUCLIDEAN, K);
  }

  public static Trial trial(Setting setting, int percentFound, int rate) {
    int[] answer = IntStream.range(K - percentFound, 2 * K - percentFound).toArray();
    try {
      Trial trial = Trial.of(setting, unused -> answer, workload(""));
      trial.record(new long[] {1_000_000_000L / rate});
      return trial;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A trial whose audit settled at this recall and effort. */
  public static Trial audited(
      double recall, int percentFound, int rate, double settled, double factor) {
    return trial(Setting.recall(recall), percentFound, rate)
        .with(new Audit(settled, 0.955, 0.004, 700, factor));
  }

  /** A JLANN index with these changes, or a peer for null. Efforts make its sweep. */
  public static Curve curve(String name, String changes, Trial... trials) {
    JlannSettings settings =
        changes == null
            ? null
            : changes.isEmpty() ? JlannSettings.DEFAULTS : JlannSettings.DEFAULTS.with(changes);
    List<Trial> sweep =
        Arrays.stream(trials)
            .filter(trial -> trial.setting().rule() == Setting.Rule.EFFORT)
            .toList();
    List<Trial> asked = Arrays.stream(trials).filter(trial -> !sweep.contains(trial)).toList();
    boolean graph = settings != null && settings.layout() == Layout.GRAPH;
    return new Curve(
        name,
        "about " + name,
        settings,
        graph ? 4 : 1.5,
        graph ? 2_500_000 : 2_000_000,
        sweep,
        asked);
  }

  /** The exact scan answers 100 queries a second, and the search is for recall 0.95. */
  public static Evaluation evaluation(String name, Double minRecall, Curve... indexes) {
    return evaluation(name, Setting.recall(0.95), minRecall, indexes);
  }

  public static Evaluation evaluation(
      String name, Setting search, Double minRecall, Curve... indexes) {
    EvaluationPlan plan =
        new EvaluationPlan(
            JlannSettings.DEFAULTS, List.of(), true, List.of(), 1, 1, search, minRecall);
    Curve exact =
        new Curve(
            "exact scan", "", null, 0, 800, List.of(trial(Setting.EXACT, 100, 100)), List.of());
    return new Evaluation(workload(name), plan, List.of(indexes), exact, List.of(), null);
  }
}
