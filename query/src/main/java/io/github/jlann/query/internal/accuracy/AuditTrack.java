package io.github.jlann.query.internal.accuracy;

import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.search.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The audit of one kind of request. It picks queries to check against a far more accurate search:
 * all of them until {@link EffortControl} knows enough, and a thin random sample after that. Safe
 * for concurrent use; all work is done on the threads that search.
 *
 * <p>While the calibrated effort suffices, an audited query gets the answer that it would get
 * anyway, so that answers repeat. Once it does not, it gets the more accurate one.
 */
public final class AuditTrack {

  /**
   * One query in this many is audited once enough is known: too few to show in the 99th percentile.
   */
  private static final int THIN_PERIOD = 256;

  /**
   * An audit reads many times the codes of a search. While those come from disk, dense audits take
   * only one query in this many, until they hint at a shortfall.
   */
  private static final int DISK_PERIOD = 16;

  /** One unaudited query in this many is shown to the drift detectors. */
  private static final int WATCH_PERIOD = 4;

  /**
   * While the effort is raised, one query in this many is also tried at the calibrated effort; and
   * twice as many once it is raised so far that this costs little beside the answer.
   */
  private static final int RECHECK_PERIOD = 8;

  private static final double CHEAP_RECHECK_BOOST = 8;

  /**
   * Dense audits draw on a budget, so that ever-changing queries cannot keep them going: it starts
   * full, and gains one audit for each so many queries.
   */
  private static final int MAX_BUDGET = 10_000, QUERIES_PER_AUDIT = 32, MIN_BUDGET_TO_RESTART = 500;

  /** A batch learns from its audits after each so many queries, while dense and while thin. */
  private static final int DENSE_WAVE = 32, THIN_WAVE = 4096;

  /** A segment with this many times the rows of any before it is audited densely again. */
  private static final double NEW_SEGMENT_GROWTH = 1.5;

  /** Runs some queries of a batch under a plan. */
  @FunctionalInterface
  public interface Batch {
    /** The hits for the queries at these positions, of which there may be none. */
    Hits[] search(int[] positions, Plan plan);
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
  private final Plan.Recall calibratedPlan;
  private final AtomicLong queries = new AtomicLong();

  // Guarded by this.
  private final EffortControl control;
  private final DriftDetector distances = new DriftDetector();
  private final DriftDetector calibratedWork = new DriftDetector();
  private long audited;
  private double budget = MAX_BUDGET;
  private long budgetedQueries;

  private volatile Plan.Recall plan;
  private volatile boolean dense = true;
  private volatile boolean readsFromDisk;
  private volatile boolean suspicious;
  private volatile int largestSegment;

  AuditTrack(double recall, int k, boolean filtered) {
    this.recall = recall;
    this.k = k;
    this.filtered = filtered;
    control = new EffortControl(recall, k);
    calibratedPlan = new Plan.Recall(recall);
    plan = calibratedPlan;
  }

  /**
   * Takes the size of a segment that is about to be searched. Several small segments find more than
   * was asked, so the merge that joins them can uncover a shortfall that no audit has seen.
   */
  public void noteSegment(int rows) {
    if (rows > NEW_SEGMENT_GROWTH * largestSegment) {
      synchronized (this) {
        restartIf(largestSegment > 0 && rows > NEW_SEGMENT_GROWTH * largestSegment);
        largestSegment = Math.max(largestSegment, rows);
      }
    }
  }

  /** Answers a query, and audits it if it is due. */
  public Hits search(Function<Plan, Hits> search) {
    long ticket = queries.getAndIncrement();
    if (isDue(ticket)) {
      return audit(new int[1], (unused, each) -> new Hits[] {search.apply(each)})[0];
    }
    Plan.Recall used = plan;
    Hits hits = search.apply(used);
    if (isRechecked(ticket, used)) {
      recheck(hits, search.apply(calibratedPlan));
    }
    watch(ticket, hits, used);
    return hits;
  }

  /** As {@link #search(Function)}, for answers that hold more than their hits. */
  @SuppressWarnings("ReferenceEquality") // The very hits that were chosen identify their answer.
  public <R> R search(Function<Plan, R> search, Function<R, Hits> hitsOf) {
    List<R> answers = new ArrayList<>(2);
    Hits chosen =
        search(
            each -> {
              answers.add(search.apply(each));
              return hitsOf.apply(answers.getLast());
            });
    int position = 0;
    while (hitsOf.apply(answers.get(position)) != chosen) {
      position++;
    }
    return answers.get(position);
  }

  /** Answers a batch. The result does not depend on how many threads the batch uses. */
  public Hits[] searchAll(int count, Batch batch) {
    Hits[] answers = new Hits[count];
    for (int first = 0, end; first < count; first = end) {
      end = first + Math.min(count - first, dense ? DENSE_WAVE : THIN_WAVE);
      searchWave(first, end, batch, answers);
    }
    return answers;
  }

  private void searchWave(int first, int end, Batch batch, Hits[] answers) {
    long ticketOffset = queries.getAndAdd(end - first) - first;
    int[] due = IntStream.range(first, end).filter(i -> isDue(ticketOffset + i)).toArray();
    scatter(audit(due, batch), due, answers);

    Plan.Recall used = plan;
    int[] others = IntStream.range(first, end).filter(i -> answers[i] == null).toArray();
    scatter(batch.search(others, used), others, answers);
    int[] rechecked =
        Arrays.stream(others).filter(i -> isRechecked(ticketOffset + i, used)).toArray();
    Hits[] calibrated = batch.search(rechecked, calibratedPlan);
    for (int i = 0; i < rechecked.length; i++) {
      recheck(answers[rechecked[i]], calibrated[i]);
    }
    for (int position : others) {
      watch(ticketOffset + position, answers[position], used);
    }
  }

  private static void scatter(Hits[] hits, int[] positions, Hits[] answers) {
    for (int i = 0; i < positions.length; i++) {
      answers[positions[i]] = hits[i];
    }
  }

  private boolean isDue(long ticket) {
    return dense
        ? !readsFromDisk || suspicious || scramble(ticket) % DISK_PERIOD == 0
        : scramble(ticket) % THIN_PERIOD == 0;
  }

  private static boolean isRechecked(long ticket, Plan.Recall used) {
    int period = used.boost() < CHEAP_RECHECK_BOOST ? RECHECK_PERIOD : RECHECK_PERIOD / 2;
    return used.boost() > 1 && scramble(ticket) % period == 2;
  }

  private synchronized void recheck(Hits raised, Hits calibrated) {
    if (raised.isEvidence() && calibrated.isEvidence() && control.isSettled()) {
      control.addGain(calibrated.shareMissedOf(raised));
      restartIf(
          calibratedWork.hasDrifted((float) calibrated.codesScanned()) || control.hasShifted());
    }
  }

  private void watch(long ticket, Hits hits, Plan.Recall used) {
    noteDisk(hits);
    if (scramble(ticket) % WATCH_PERIOD == 1 && hits.isEvidence()) {
      synchronized (this) {
        restartIf(
            distances.hasDrifted(hits.lastDistance())
                || (used.boost() == 1 && calibratedWork.hasDrifted((float) hits.codesScanned())));
      }
    }
  }

  private void noteDisk(Hits hits) {
    if (dense) {
      readsFromDisk = hits.waitedForCodes();
    }
  }

  private Hits[] audit(int[] positions, Batch batch) {
    Trial trial = Trial.run(positions, batch, calibratedPlan, plan.boost());
    return learn(trial) ? trial.bestAnswers() : trial.calibrated();
  }

  /** Returns whether the effort is raised. */
  private synchronized boolean learn(Trial trial) {
    for (int i = 0; i < trial.size(); i++) {
      noteDisk(trial.calibrated()[i]);
      if (trial.isEvidence(i)) {
        float distance = trial.trueLastDistance(i);
        control.add(trial.misses(i), distances.rank(distance) > 0.5);
        audited++;
        restartIf(
            distances.hasDrifted(distance)
                || calibratedWork.hasDrifted((float) trial.calibrated()[i].codesScanned())
                || control.hasShifted());
      }
      budget = Math.max(0, budget - 1);
    }
    plan = control.boost() == plan.boost() ? plan : new Plan.Recall(recall, control.boost());
    dense = !control.isSettled() && budget >= 1;
    suspicious = control.suspectsShortfall();
    return plan.boost() > 1;
  }

  private void restartIf(boolean queriesHaveChanged) {
    long count = queries.get();
    budget = Math.min(MAX_BUDGET, budget + (double) (count - budgetedQueries) / QUERIES_PER_AUDIT);
    budgetedQueries = count;
    if (queriesHaveChanged && budget >= MIN_BUDGET_TO_RESTART) {
      control.restart();
      distances.clear();
      calibratedWork.clear();
      dense = true;
    }
  }

  /**
   * Fibonacci hashing and a shift, so that no pattern in the queries keeps one kind from audits.
   */
  private static long scramble(long ticket) {
    long mixed = ticket * 0x9e3779b97f4a7c15L;
    return ((mixed ^ mixed >>> 32) * 0x9e3779b97f4a7c15L) >>> 32;
  }

  synchronized Summary summary() {
    MissTable misses = control.misses();
    double boost = control.boost();
    boolean known = misses.weight() > 0;
    return new Summary(
        recall,
        k,
        filtered,
        queries.get(),
        audited,
        boost,
        known ? 1 - misses.mean(boost) : Double.NaN,
        known ? misses.error(boost, k) : Double.NaN,
        known ? 1 - misses.mean(1) : Double.NaN);
  }
}
