package io.github.jlann.eval.internal.sweep;

import io.github.jlann.eval.internal.engine.JlannSettings;
import io.github.jlann.eval.internal.engine.Peer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to evaluate.
 *
 * @param variants further JLANN indexes, beside that of {@code settings}
 * @param tryGraph whether {@code settings} is also tried with a graph, where memory allows
 * @param threads the threads of a JLANN build
 * @param segments the segments of each Lucene index
 * @param search how the user means to search the index of {@code settings}
 * @param minRecall the recall that this search has to reach, if any
 */
public record EvaluationPlan(
    JlannSettings settings,
    List<JlannSettings> variants,
    boolean tryGraph,
    List<Peer> peers,
    int threads,
    int segments,
    Setting search,
    @Nullable Double minRecall) {
  public static final double DEFAULT_RECALL = 0.95;

  /** Refuses what is out of range now, before any file is read. */
  public EvaluationPlan {
    if (threads < 1) {
      throw new IllegalArgumentException("--threads must be at least 1, but is " + threads);
    }
    if (segments < 1) {
      throw new IllegalArgumentException("--segments must be at least 1, but is " + segments);
    }
    if (minRecall != null && !(minRecall >= 0 && minRecall <= 1)) {
      throw new IllegalArgumentException("--min-recall must be from 0 to 1, but is " + minRecall);
    }
    var unused = search.accuracy();
    variants = variants.stream().distinct().filter(variant -> !variant.equals(settings)).toList();
    peers = peers.stream().distinct().toList();
  }

  /** The recall that the recommendation is for. */
  public double goal() {
    double asked = search.rule() == Setting.Rule.RECALL ? search.value() : DEFAULT_RECALL;
    return minRecall == null ? asked : Math.max(asked, minRecall);
  }
}
