package io.github.jlann.query.internal.audit;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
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
    private void note(int level, Hits found) {
      double miss = found.shareMissedOf(truth);
      for (int higher = level; higher < MissTable.LEVELS; higher++) {
        misses[higher] = Math.scalb(miss, level - higher);
      }
    }
  }

  private Trial() {}

  /**
   * Audits the answers that the queries at some positions have got. A query has no finding if it
   * has no neighbours, if a search was stopped, or if the error bound has answered it: that keeps
   * its promise by itself, and a check would cost several exact scans.
   */
  static @Nullable Finding[] run(
      int[] positions, Hits[] answers, Goal.Recall used, AuditTrack.Batch batch) {
    double share = used.share();
    Hits[] calibrated =
        used.boost() == 1
            ? answers
            : batch.search(positions, new Goal.Recall(share, Goal.Role.TRIAL));
    Hits[] truth = calibrated.clone();
    int[] open =
        where(
            positions.length,
            i -> calibrated[i].stats().approximate() && !calibrated[i].stats().stopped());
    Goal reference = new Goal.Recall(share, REFERENCE_BOOST * used.boost(), Goal.Role.REFERENCE);
    AuditTrack.scatter(batch.search(select(positions, open), reference), open, truth);

    @Nullable Finding[] findings = new Finding[positions.length];
    for (int i = 0; i < findings.length; i++) {
      SearchStats stats = calibrated[i].stats().plus(truth[i].stats()).plus(answers[i].stats());
      boolean bounded =
          !calibrated[i].stats().approximate() && calibrated[i].stats().codesScanned() > 0;
      if (truth[i].size() > 0 && !stats.stopped() && !bounded) {
        Finding finding = new Finding(truth[i], new double[MissTable.LEVELS]);
        finding.note(0, calibrated[i]);
        findings[i] = finding;
      }
    }
    for (int level = 1;
        level < MissTable.LEVELS && 1 << level <= SWEEP_BOOST * used.boost();
        level++) {
      int below = level - 1;
      open = where(findings.length, i -> isOpen(findings[i], below, share));
      Hits[] found =
          batch.search(
              select(positions, open), new Goal.Recall(share, 1 << level, Goal.Role.TRIAL));
      for (int i = 0; i < open.length; i++) {
        if (!found[i].stats().stopped()) {
          Objects.requireNonNull(findings[open[i]]).note(level, found[i]);
        }
      }
    }
    return findings;
  }

  /** A query that is well within its allowance at one level has no say in the higher ones. */
  private static boolean isOpen(@Nullable Finding finding, int level, double recall) {
    return finding != null && finding.misses()[level] > (1 - recall) / 2;
  }

  static int[] where(int count, IntPredicate test) {
    return IntStream.range(0, count).filter(test).toArray();
  }

  static int[] select(int[] values, int[] indexes) {
    return Arrays.stream(indexes).map(i -> values[i]).toArray();
  }
}
