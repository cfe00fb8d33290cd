package io.github.jlann.query.internal.audit;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The audit of one kind of request. It answers at the effort that {@link EffortControl} asks for,
 * draws the queries to check, and reports back. Safe for concurrent use; all work is done on the
 * threads that search.
 *
 * <p>While the calibrated effort suffices, a checked query gets the answer that it would get
 * anyway, so that answers repeat. Once it does not, it gets the more accurate one.
 */
public final class AuditTrack {
  /**
   * A check reads many times the codes of a search. While those come from disk, at most one query
   * in this many is checked, until they hint at a shortfall.
   */
  private static final int DISK_PERIOD = 16;

  /** Of single queries one in this many is watched for a drift, as that takes the lock. */
  private static final int WATCH_PERIOD = 4;

  /**
   * A batch goes in waves. Each has about this many checks, enough for the threads to share, and at
   * most so many queries, which bounds what has to be searched again.
   */
  private static final int WAVE_CHECKS = 32, MAX_WAVE = 4096;

  /**
   * Further checks within a wave come so many at a time: about as many as follow up a large miss.
   */
  private static final int FOLLOW_UP = 8;

  /** A wave is not searched again for a raise of one step, which may be chance. */
  private static final double RAISE_TO_REPEAT = 1.1;

  /**
   * A segment with this many times the rows of any before it is a drift, so each doubling is one.
   */
  private static final double GROWTH = 1.5;

  /**
   * The largest segment is gone after so many searches of others: more than an index has segments.
   */
  private static final int FORGET_LARGEST = 10_000;

  /** Runs some queries of a batch. */
  @FunctionalInterface
  public interface Batch {
    /** The hits for the queries at these positions. */
    Hits[] search(int[] positions, Goal goal);
  }

  /** What has been measured; see the public {@code AuditReport}. */
  public record Summary(
      double asked,
      int k,
      boolean filtered,
      long queries,
      long audited,
      double boost,
      double recall,
      double error,
      double recallUnraised) {}

  private final double recall;
  private final int k;
  private final boolean filtered;
  private final boolean ofSegments;
  private final AtomicLong queries = new AtomicLong();

  // Guarded by this.
  private final EffortControl control;
  private final RecallEstimate estimate = new RecallEstimate();
  private long audited;

  // Copies for the searches that take no lock.
  private volatile double boost = 1;
  private volatile int period = 1;

  // Threads may race on these. They only shift which queries are checked.
  private int largestSegment;
  private long segmentSearches;
  private long lastOfLargest;

  AuditTrack(double recall, int k, boolean filtered, boolean ofSegments) {
    this.recall = recall;
    this.k = k;
    this.filtered = filtered;
    this.ofSegments = ofSegments;
    control = new EffortControl(recall, k);
  }

  /** Answers a query whose largest segment has so many rows, and checks it if it is drawn. */
  public Hits search(Goal.Recall asked, int rows, Function<Goal, Hits> search) {
    noteSegment(rows);
    Goal.Recall used = raised(asked, boost);
    int drawnFrom = period;
    Hits answer = search.apply(used);
    // A segment gives its share of the final results, so it gets that share of the audit.
    if (ofSegments && scramble(segmentSearches) % Math.max(1, largestSegment) >= rows) {
      return answer;
    }
    long ticket = queries.getAndIncrement();
    if (scramble(ticket) % drawnFrom == 0) {
      Trial trial =
          new Trial(new Hits[] {answer}, used, (only, goal) -> new Hits[] {search.apply(goal)});
      trial.check(0);
      learn(answer, trial.finding(0), used);
      return give(answer, trial.finding(0), used, drawnFrom);
    }
    if (scramble(~ticket) % WATCH_PERIOD == 0) {
      watch(answer, used);
    }
    return answer;
  }

  /** Answers a batch, in waves. */
  public Hits[] searchAll(Goal.Recall asked, int rows, int count, Batch batch) {
    noteSegment(rows);
    Hits[] answers = new Hits[count];
    for (int done = 0; done < count; ) {
      int first = done;
      int drawnFrom = period;
      int size = Math.min(count - first, Math.min(MAX_WAVE, WAVE_CHECKS * drawnFrom));
      Batch wave =
          (some, goal) -> batch.search(Arrays.stream(some).map(i -> first + i).toArray(), goal);
      System.arraycopy(
          searchWave(size, raised(asked, boost), drawnFrom, wave), 0, answers, first, size);
      done += size;
    }
    return answers;
  }

  /**
   * The control learns from a wave's answers in their order, as it would from single queries. But
   * none has been given yet, so if it raises the effort at any point, they are all searched again.
   */
  private Hits[] searchWave(int size, Goal.Recall used, int drawnFrom, Batch batch) {
    long firstTicket = queries.get();
    int[] all = IntStream.range(0, size).toArray();
    int[] drawn =
        Arrays.stream(all).filter(i -> scramble(firstTicket + i) % drawnFrom == 0).toArray();
    Hits[] answers = batch.search(all, used);
    Trial trial = new Trial(answers, used, batch);
    trial.check(drawn);
    double peak = 1;
    for (int i = 0; i < size; i++) {
      queries.incrementAndGet();
      if (period == 1 && !trial.isChecked(i)) {
        trial.check(Arrays.copyOfRange(all, i, Math.min(size, i + FOLLOW_UP)));
      }
      if (trial.isChecked(i)) {
        learn(answers[i], trial.finding(i), used);
      } else {
        watch(answers[i], used);
      }
      peak = Math.max(peak, boost);
    }
    answers =
        peak > RAISE_TO_REPEAT * used.boost() ? batch.search(all, raised(used, peak)) : answers;
    for (int i : drawn) {
      answers[i] = give(answers[i], trial.finding(i), used, drawnFrom);
    }
    return answers;
  }

  private static Goal.Recall raised(Goal.Recall asked, double factor) {
    return factor == 1 ? asked : new Goal.Recall(asked.share(), factor, asked.role());
  }

  /**
   * Several small segments find more than was asked, so the merge that joins them can uncover a
   * shortfall that no check has seen.
   */
  private void noteSegment(int rows) {
    if (rows > GROWTH * largestSegment) {
      synchronized (this) {
        if (largestSegment > 0 && rows > GROWTH * largestSegment) {
          control.noteDrift();
          period = control.period();
        }
        largestSegment = rows;
      }
    }
    segmentSearches++;
    if (rows * GROWTH >= largestSegment) {
      lastOfLargest = segmentSearches;
    } else if (segmentSearches - lastOfLargest > FORGET_LARGEST) {
      largestSegment = rows;
    }
  }

  private synchronized void watch(Hits answer, Goal.Recall used) {
    control.advanceTo(queries.get());
    if (answer.size() > 0 && !answer.stats().stopped()) {
      control.watch(
          (float) answer.lastScore(), (float) answer.stats().leadingCodes(), used.boost());
    }
    boolean spareDisk = answer.stats().waitedForCodes() && !control.suspectsShortfall();
    period = Math.max(control.period(), spareDisk ? DISK_PERIOD : 1);
    boost = control.boost();
  }

  private synchronized void learn(Hits answer, Trial.@Nullable Finding finding, Goal.Recall used) {
    if (finding == null) {
      control.countAudit();
    } else {
      double scale = scaleOf(used);
      control.add(
          scale * answer.shareMissedOf(finding.truth()),
          Arrays.stream(finding.misses()).map(miss -> scale * miss).toArray(),
          (float) finding.truth().lastScore());
      audited++;
    }
    watch(answer, used);
  }

  /** Chooses the answer to a checked query that was drawn from so many, and counts them all. */
  private synchronized Hits give(
      Hits answer, Trial.@Nullable Finding finding, Goal.Recall used, int drawnFrom) {
    if (finding == null) {
      return answer;
    }
    Hits truth = finding.truth();
    Hits given =
        boost > 1 && truth.shareMissedOf(answer) == 0 ? truth.with(answer.stats()) : answer;
    double missed = given.shareMissedOf(truth) + (drawnFrom - 1) * answer.shareMissedOf(truth);
    estimate.add(
        drawnFrom, scaleOf(used) * missed / drawnFrom, scaleOf(used) * finding.misses()[0]);
    return given;
  }

  /** A track can serve recalls that differ a little, so a miss counts by its own allowance. */
  private double scaleOf(Goal.Recall used) {
    return (1 - recall) / (1 - used.share());
  }

  /**
   * Fibonacci hashing and a shift, so that no pattern in the queries keeps one kind from checks.
   */
  private static long scramble(long ticket) {
    long mixed = ticket * 0x9e3779b97f4a7c15L;
    return ((mixed ^ mixed >>> 32) * 0x9e3779b97f4a7c15L) >>> 32;
  }

  synchronized Summary summary() {
    return new Summary(
        recall,
        k,
        filtered,
        queries.get(),
        audited,
        boost,
        estimate.recall(),
        estimate.error(k),
        estimate.unraisedRecall());
  }
}
