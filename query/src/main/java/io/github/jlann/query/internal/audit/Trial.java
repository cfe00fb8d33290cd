package io.github.jlann.query.internal.audit;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The searches that audit some answers: far above their effort, and at its doublings on the way.
 */
final class Trial {
  /**
   * The search that stands for the truth has this many times the effort in use. Misses fall about
   * as fast as the effort rises, so it overlooks only a few in a hundred of them.
   */
  private static final double REFERENCE_BOOST = 32;

  /** Efforts are tried up to this many times that in use. Beyond, misses are assumed to halve. */
  private static final double SWEEP_BOOST = 8;

  /**
   * One query's audit.
   *
   * @param misses the share of the truth that it missed at each of {@link MissTable}'s levels
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Finding(Hits truth, double[] misses) {
    /** Notes a level's miss, and a guess for each higher level. */
    private Finding with(int level, Hits found) {
      for (int higher = level; higher < MissTable.LEVELS && !found.stats().stopped(); higher++) {
        misses[higher] = Math.scalb(found.shareMissedOf(truth), level - higher);
      }
      return this;
    }
  }

  private final Hits[] answers;
  private final Goal.Recall used;
  private final AuditTrack.Batch batch;
  private final BitSet checked = new BitSet();
  private final Map<Integer, Finding> findings = new HashMap<>();

  /** {@code batch} searches again for the queries that got these answers. */
  Trial(Hits[] answers, Goal.Recall used, AuditTrack.Batch batch) {
    this.answers = answers;
    this.used = used;
    this.batch = batch;
  }

  boolean isChecked(int position) {
    return checked.get(position);
  }

  /**
   * A checked query has no finding if it has no neighbours, if a search was stopped, or if the
   * error bound has answered it: that keeps its promise by itself, and a check would cost several
   * exact scans.
   */
  @Nullable Finding finding(int position) {
    return findings.get(position);
  }

  void check(int... positions) {
    Map<Integer, Hits> calibrated = new TreeMap<>();
    for (int position : positions) {
      checked.set(position);
      calibrated.put(position, answers[position]);
    }
    if (used.boost() > 1) {
      search(positions, 1, Goal.Role.TRIAL, calibrated::put);
    }
    calibrated
        .entrySet()
        .removeIf(
            each -> each.getValue().stats().stopped() || answers[each.getKey()].stats().stopped());
    BiConsumer<Integer, Hits> noteTruth =
        (position, truth) -> {
          if (truth.size() > 0 && !truth.stats().stopped()) {
            Finding finding = new Finding(truth, new double[MissTable.LEVELS]);
            findings.put(
                position, finding.with(0, Objects.requireNonNull(calibrated.get(position))));
          }
        };
    IntStream.Builder approximate = IntStream.builder();
    calibrated.forEach(
        (position, hits) -> {
          if (hits.stats().approximate()) {
            approximate.add(position);
          } else if (hits.stats().codesScanned() == 0) {
            noteTruth.accept(position, hits); // An exact scan is its own truth.
          }
        });
    search(
        approximate.build().toArray(),
        REFERENCE_BOOST * used.boost(),
        Goal.Role.REFERENCE,
        noteTruth);
    for (int level = 1;
        level < MissTable.LEVELS && 1 << level <= SWEEP_BOOST * used.boost();
        level++) {
      int next = level;
      search(
          Arrays.stream(positions)
              .filter(position -> isOpen(finding(position), next - 1))
              .toArray(),
          1 << level,
          Goal.Role.TRIAL,
          (position, found) ->
              findings.computeIfPresent(position, (same, finding) -> finding.with(next, found)));
    }
  }

  /** A query that is well within its allowance at one level has no say in the higher ones. */
  private boolean isOpen(@Nullable Finding finding, int level) {
    return finding != null && finding.misses()[level] > (1 - used.share()) / 2;
  }

  private void search(
      int[] positions, double boost, Goal.Role role, BiConsumer<Integer, Hits> sink) {
    if (positions.length > 0) {
      Hits[] found = batch.search(positions, new Goal.Recall(used.share(), boost, role));
      for (int i = 0; i < found.length; i++) {
        sink.accept(positions[i], found[i]);
      }
    }
  }
}
