package io.github.jlann.query.internal.audit;

import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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
   * A batch learns after each wave, which has about this many checks and at most so many queries.
   */
  private static final int WAVE_CHECKS = 32, MAX_WAVE = 4096;

  /** Where the control wants more checks in the middle of a wave, it gets so many at a time. */
  private static final int FOLLOW_UP = 8;

  /** A wave is not searched again for a raise of one step, which may be chance. */
  private static final double RAISE_TO_REPEAT = 1.1;

  /** A segment with this many times the rows of any before it counts as a drift. */
  private static final double GROWTH = 1.5;

  /** The largest segment is taken to be gone after so many searches of smaller ones. */
  private static final int FORGET_LARGEST = 10_000;

  /** Runs some queries of a batch. */
  @FunctionalInterface
  public interface Batch {
    /** The hits for the queries at these positions, of which there may be none. */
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
    Goal.Recall used = raised(asked);
    int drawnFrom = period;
    Hits answer = search.apply(used);
    // A segment gives its share of the final results, so it gets that share of the audit.
    if (ofSegments && scramble(segmentSearches) % Math.max(1, largestSegment) >= rows) {
      return answer;
    }
    long ticket = queries.getAndIncrement();
    if (scramble(ticket) % drawnFrom == 0) {
      Batch one = (some, goal) -> some.length == 0 ? new Hits[0] : new Hits[] {search.apply(goal)};
      Trial.Finding finding = Trial.run(new int[1], new Hits[] {answer}, used, one)[0];
      learn(answer, finding, used);
      return give(answer, finding, used, drawnFrom);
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
    for (int first = 0, end; first < count; first = end) {
      int drawnFrom = period;
      end = first + Math.min(count - first, Math.min(MAX_WAVE, WAVE_CHECKS * drawnFrom));
      searchWave(IntStream.range(first, end).toArray(), raised(asked), drawnFrom, batch, answers);
    }
    return answers;
  }

  /**
   * The control learns from a wave's answers in their order, as it would from single queries. But
   * none has been given yet, so if it raises the effort, they are all searched again.
   */
  private void searchWave(
      int[] positions, Goal.Recall used, int drawnFrom, Batch batch, Hits[] answers) {
    long firstTicket = queries.get();
    Hits[] wave = batch.search(positions, used);
    int[] drawn = Trial.where(wave.length, i -> scramble(firstTicket + i) % drawnFrom == 0);
    Map<Integer, Trial.@Nullable Finding> findings = new HashMap<>();
    Consumer<int[]> check =
        some -> {
          Hits[] checked = Arrays.stream(some).mapToObj(i -> wave[i]).toArray(Hits[]::new);
          Trial.@Nullable Finding[] found =
              Trial.run(Trial.select(positions, some), checked, used, batch);
          for (int i = 0; i < some.length; i++) {
            findings.put(some[i], found[i]);
          }
        };
    check.accept(drawn);
    for (int i = 0; i < wave.length; i++) {
      queries.incrementAndGet();
      if (period == 1 && !findings.containsKey(i)) {
        check.accept(IntStream.range(i, Math.min(wave.length, i + FOLLOW_UP)).toArray());
      }
      if (findings.containsKey(i)) {
        learn(wave[i], findings.get(i), used);
      } else {
        watch(wave[i], used);
      }
    }
    Hits[] last =
        boost > RAISE_TO_REPEAT * used.boost() ? batch.search(positions, raised(used)) : wave;
    for (int i : drawn) {
      last[i] = give(last[i], findings.get(i), used, drawnFrom);
    }
    scatter(last, positions, answers);
  }

  static void scatter(Hits[] hits, int[] positions, Hits[] answers) {
    for (int i = 0; i < positions.length; i++) {
      answers[positions[i]] = hits[i];
    }
  }

  private Goal.Recall raised(Goal.Recall asked) {
    double factor = boost;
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
    if (++segmentSearches - lastOfLargest > FORGET_LARGEST || rows * GROWTH >= largestSegment) {
      largestSegment = rows * GROWTH >= largestSegment ? largestSegment : rows;
      lastOfLargest = segmentSearches;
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
