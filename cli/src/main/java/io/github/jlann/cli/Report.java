package io.github.jlann.cli;

import io.github.jlann.eval.internal.Demo;
import io.github.jlann.eval.internal.Evaluation;
import io.github.jlann.eval.internal.Trial;
import io.github.jlann.eval.internal.Workload;
import io.github.jlann.query.VectorIndex;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Measurements as text, the same in every locale. */
final class Report {
  private final PrintWriter out;

  Report(PrintWriter out) {
    this.out = out;
  }

  void print(Workload workload, Evaluation evaluation) {
    line(
        "%,d rows of %,d dimensions, %,d queries, %s, k = %d",
        workload.base().length,
        workload.base()[0].length,
        workload.queries().length,
        workload.metric(),
        workload.k());
    line("jlann: %s%n", evaluation.index());
    line("%-12s %9s %10s", "engine", "build s", "size MB");
    for (Evaluation.Build build : evaluation.builds()) {
      line("%-12s %9.1f %,10.1f", build.engine(), build.seconds(), build.bytes() / 1e6);
    }
    line("%nRecall against latency, one query at a time on one thread:");
    line(
        "%-12s %-12s %7s %10s %9s %9s %9s",
        "engine", "setting", "recall", "queries/s", "p50 us", "p95 us", "p99 us");
    evaluation.sweep().forEach(trial -> printLatency(trial.engine(), trial.setting(), trial));
    printLatency("exact scan", "", evaluation.exact());
    line("%nAsked against measured:");
    printPromises(evaluation.promises(), evaluation.exact());
  }

  void print(Demo demo) {
    VectorIndex index = demo.index();
    line(
        "%,d classes of this JDK, each as the TF-IDF of its constant pool in %,d dimensions.",
        index.size(), index.dimension());
    for (Demo.Example example : demo.examples()) {
      line("%nNearest to %s (1 - cosine):", example.name());
      example.matches().forEach(match -> line("  %.3f  %s", match.distance(), match.name()));
    }
    line("%nTransform: %s", index.info());
    line(
        "Build:     %.1f s, for %.0f MB of vectors and %.0f MB of index",
        demo.buildSeconds(), index.info().rawBytes() / 1e6, index.info().overheadBytes() / 1e6);
    line(
        "%nThe 10 nearest to each of %d classes that were left out, on one thread:",
        demo.queries());
    printPromises(demo.trials(), demo.trials().getLast());
  }

  private void printLatency(String engine, String setting, Trial trial) {
    line(
        "%-12s %-12s %7.4f %,10.0f %,9.1f %,9.1f %,9.1f",
        engine,
        setting,
        trial.recall(),
        trial.queriesPerSecond(),
        trial.latencyMicros(50),
        trial.latencyMicros(95),
        trial.latencyMicros(99));
  }

  private void printPromises(List<Trial> trials, Trial exact) {
    line("%-24s %7s %18s %10s %11s", "asked", "recall", "missed", "queries/s", "over exact");
    for (Trial trial : trials) {
      String missed = String.format(Locale.ROOT, "%,d of %,d", trial.misses(), trial.neighbours());
      line(
          "%-24s %7.4f %18s %,10.0f %10.1fx",
          trial.setting(),
          trial.recall(),
          missed,
          trial.queriesPerSecond(),
          trial.queriesPerSecond() / exact.queriesPerSecond());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
    out.flush();
  }
}
