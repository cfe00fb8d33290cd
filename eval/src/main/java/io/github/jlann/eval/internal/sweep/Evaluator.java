package io.github.jlann.eval.internal.sweep;

import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.Progress;
import io.github.jlann.eval.internal.distortion.DistortionCurve;
import io.github.jlann.eval.internal.engine.BuildJob;
import io.github.jlann.eval.internal.engine.Engine;
import io.github.jlann.eval.internal.engine.JlannEngine;
import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.eval.internal.engine.Peer;
import io.github.jlann.eval.internal.workload.Workload;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Precision;
import io.github.jlann.query.VectorIndex;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Builds the engines of a plan, sweeps their efforts, and times them. */
public final class Evaluator {
  private static final String JLANN = "jlann";
  private static final double TOP_RECALL = 0.995;

  /** Below this recall the sweep doubles the effort, and above it adds half. */
  private static final double LOW_RECALL = 0.8;

  /** An engine that levels off below the top recall is given up at this multiple of its start. */
  private static final int MAX_EFFORT_GROWTH = 150;

  private static final int MIN_LAST_EFFORT = 1500;

  /** A build of this many rows goes through all of an engine's code, for the JIT compiler. */
  private static final int REHEARSAL_ROWS = 8192;

  /** The exact scan is slow and has no recall to find out, so a sample serves. */
  private static final int EXACT_QUERIES = 100;

  /** Each index has its own copy of the rows, so a larger set gets none that was not asked for. */
  private static final long MAX_BYTES_FOR_WIDTHS = 1L << 30;

  private static final int MAX_TRIED_WIDTH = 4096;

  private static final List<Setting> PROMISES =
      List.of(
          Setting.recall(0.9),
          Setting.recall(0.95),
          Setting.recall(0.99),
          Setting.missProbability(0.01),
          Setting.STRICT);

  private final Workload workload;
  private final EvaluationPlan plan;
  private final Progress progress;
  private final List<Engine> engines = new ArrayList<>();
  private final List<Curve> curves = new ArrayList<>();
  private @Nullable String noGraph;

  private Evaluator(Workload workload, EvaluationPlan plan, Progress progress) {
    this.workload = workload;
    this.plan = plan;
    this.progress = progress;
  }

  /**
   * Carries out a plan.
   *
   * @param withDistortion whether to measure the transforms too, which only a report shows
   * @throws IllegalArgumentException if an engine refuses the metric, its settings or the rows
   */
  public static Evaluation run(
      Workload workload, EvaluationPlan plan, boolean withDistortion, Progress progress)
      throws IOException {
    plan.peers().forEach(peer -> peer.check(workload));
    Evaluator evaluator = new Evaluator(workload, plan, progress);
    try (Closeable engines = () -> IOUtils.close(evaluator.engines)) {
      return evaluator.run(withDistortion);
    }
  }

  private Evaluation run(boolean withDistortion) throws IOException {
    Setting goal = Setting.recall(plan.goal());
    List<Setting> asked = new ArrayList<>(PROMISES);
    asked.addAll(List.of(goal, plan.search()));
    VectorIndex index = addJlann(JLANN, plan.settings(), asked);
    for (JlannSettings variant : withGraph(variants(index.info()), index.info())) {
      addJlann(
          JLANN + " " + variant.describeFrom(plan.settings()),
          variant,
          variant.rounds() ? List.of(goal, Setting.STRICT) : List.of(goal));
    }
    for (Peer peer : plan.peers()) {
      add(peer.toString(), job -> peer.build(job, plan.settings()), null, List.of());
    }
    progress.report("Scanning", Double.NaN);
    Curve exact =
        new Curve(
            "exact scan",
            "every row"
                + (plan.settings().rounds() ? " in " + plan.settings().precision() : "")
                + ", on JLANN's SIMD kernels",
            null,
            0,
            index.info().rawBytes(),
            List.of(Trial.of(Setting.EXACT, index, workload.sample(EXACT_QUERIES))),
            List.of());
    Timing.run(
        Stream.concat(curves.stream(), Stream.of(exact)).map(Curve::trials).toList(), progress);
    return new Evaluation(
        workload, plan, curves, exact, withDistortion ? distortion() : List.of(), noGraph);
  }

  /** Puts the plan's own settings with a graph before the variants, unless something forbids. */
  private List<JlannSettings> withGraph(List<JlannSettings> variants, IndexInfo cells) {
    JlannSettings graph = plan.settings().withLayout(Layout.GRAPH);
    if (!plan.tryGraph() || variants.contains(graph)) {
      return variants;
    }
    int others = 1 + variants.size() + plan.peers().size();
    noGraph =
        GraphNeeds.exclusion(cells, workload.metric())
            .or(
                () ->
                    GraphNeeds.shortage(
                        cells, workload.dimension(), others, Runtime.getRuntime().maxMemory()))
            .orElse(null);
    return noGraph == null ? Stream.concat(Stream.of(graph), variants.stream()).toList() : variants;
  }

  /** A plan with nothing to compare gets half and twice the width that JLANN chose. */
  private List<JlannSettings> variants(IndexInfo chosen) {
    JlannSettings own = plan.settings();
    if (!plan.variants().isEmpty()
        || !plan.peers().isEmpty()
        || own.dims() != null
        || own.transform() != TransformType.AUTO
        || chosen.rawBytes() > MAX_BYTES_FOR_WIDTHS) {
      return plan.variants();
    }
    int width = chosen.sketchDimension();
    return Stream.of(width / 2, width * 2)
        .map(other -> other / Integer.SIZE * Integer.SIZE)
        .filter(other -> other > 0 && other != width && other <= MAX_TRIED_WIDTH)
        .map(own::withDims)
        .toList();
  }

  private VectorIndex addJlann(String name, JlannSettings settings, List<Setting> asked)
      throws IOException {
    add(name, job -> JlannEngine.build(job, settings), settings, asked);
    return ((JlannEngine) engines.getLast()).index();
  }

  private void add(
      String name, Engine.Factory factory, @Nullable JlannSettings settings, List<Setting> asked)
      throws IOException {
    float[][] rows = workload.base();
    long start;
    try {
      progress.report("Warming up " + name, Double.NaN);
      float[][] some = Arrays.copyOf(rows, Math.min(rows.length, REHEARSAL_ROWS));
      factory.build(new BuildJob(some, workload.metric(), plan.threads(), 1, unused -> {})).close();
      DoubleConsumer shares = share -> progress.report("Building " + name, share);
      start = System.nanoTime();
      engines.add(
          factory.build(
              new BuildJob(rows, workload.metric(), plan.threads(), plan.segments(), shares)));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          (curves.isEmpty() ? workload.name() : name) + ": " + e.getMessage(), e);
    }
    double seconds = Timing.secondsSince(start);
    Engine engine = engines.getLast();
    if (settings != null
        && engine instanceof JlannEngine(VectorIndex index)
        && index.info().layout() != settings.layout()) {
      noGraph =
          GraphNeeds.exclusion(index.info(), workload.metric())
              .orElse("this set is too small to gain from one");
      settings = settings.withLayout(index.info().layout());
      if (curves.stream().map(Curve::settings).anyMatch(settings::equals)) {
        return;
      }
    }
    progress.report("Sweeping " + name, Double.NaN);
    List<Trial> sweep = sweep(engine);
    curves.add(
        new Curve(
            name,
            engine.description(),
            settings,
            seconds,
            engine.sizeInBytes(),
            sweep,
            engine instanceof JlannEngine(VectorIndex index)
                ? ask(index, asked, sweep)
                : List.of()));
  }

  private List<Trial> sweep(Engine engine) throws IOException {
    int k = workload.k();
    int first = engine.firstEffort(k);
    long last = Math.max(MIN_LAST_EFFORT, (long) first * MAX_EFFORT_GROWTH);
    double top = Math.max(TOP_RECALL, plan.goal());
    if (engine instanceof JlannEngine(VectorIndex index)
        && index.info().precision() != Precision.LOSSLESS) {
      // No effort finds the neighbours that rounding has displaced.
      double attainable = Trial.of(Setting.STRICT, index, workload).recall();
      top = Math.min(attainable, Math.max(TOP_RECALL * attainable, plan.goal()));
    }
    List<Trial> trials = new ArrayList<>();
    for (int next = first; next <= last; ) {
      int effort = next;
      Trial trial =
          Trial.of(Setting.effort(effort), query -> engine.search(query, k, effort), workload);
      trials.add(trial);
      if (trial.recall() >= top || effort >= workload.base().length) {
        break;
      }
      next += trial.recall() < LOW_RECALL ? effort : Math.max(1, effort / 2);
    }
    return trials;
  }

  /**
   * The settings that the sweep lacks, by rule and then from loose to strict. Each recall is tried
   * with the audit and then without.
   */
  private List<Trial> ask(VectorIndex index, List<Setting> settings, List<Trial> sweep)
      throws IOException {
    List<Setting> lacking =
        settings.stream()
            .map(
                setting ->
                    setting.rule() == Setting.Rule.RECALL
                        ? Setting.recall(setting.value())
                        : setting)
            .sorted(
                Comparator.comparing(Setting::rule).thenComparingDouble(s -> -s.allowedMisses()))
            .flatMap(setting -> Stream.of(setting, setting.unaudited()))
            .distinct()
            .filter(setting -> sweep.stream().noneMatch(trial -> trial.setting().equals(setting)))
            .toList();
    List<Trial> trials = new ArrayList<>();
    for (Setting setting : lacking) {
      trials.add(Trial.of(setting, index, workload));
    }
    return trials;
  }

  private List<DistortionCurve> distortion() {
    progress.report("Measuring distortion", Double.NaN);
    return DistortionCurve.measure(
        workload.base(), curves.stream().map(Curve::settings).filter(Objects::nonNull).toList());
  }
}
