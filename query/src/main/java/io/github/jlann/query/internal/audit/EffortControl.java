package io.github.jlann.query.internal.audit;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * Decides how far to raise the effort, and how often to audit. It is arithmetic alone, and not safe
 * for concurrent use. {@code EffortControlTest} runs it on simulated streams of queries.
 *
 * <p>A query's <em>miss</em> is the share of its true neighbours that it did not find, and the
 * <em>allowance</em> is one less the recall that was asked for. A <em>spell</em> is the time since
 * the queries last changed.
 *
 * <ol>
 *   <li>A spell begins with an audit of every query, until its mean miss is known. Then audits thin
 *       out, but a large miss is followed up at once.
 *   <li>If its misses exceed the allowance by more than chance explains, the effort is raised as
 *       far as its audits needed.
 *   <li>A drift in distances or work, or a rise in misses, begins a new spell.
 *   <li>The effort of the last spell is kept until the new one has lasted a while, and until audits
 *       are saved up for another. So queries that come in turns keep the effort of the hard ones,
 *       and a fall that proves wrong has been paid for by the easy queries before it.
 * </ol>
 */
final class EffortControl {
  /** The fewest and the most dense audits. A thousand tell a recall of 0.95 to 0.007 at k = 1. */
  static final int MIN_DENSE = 64, MAX_DENSE = 1000;

  /** At the thinnest one query in so many is audited: too few to show in the 99th percentile. */
  static final int THIN_PERIOD = 256;

  /**
   * On the way there, the period grows by one after so many queries. That takes about 180 audits,
   * and keeps the standard error of the report under a fifth of one query's deviation.
   */
  private static final int TAPER = 32;

  /** Spells draw on a budget of audits, so that ever-changing queries cannot keep them dense. */
  private static final int MAX_BUDGET = 4 * MAX_DENSE, QUERIES_PER_AUDIT = 64;

  /**
   * The queries that a spell must last before the effort falls. At a raised effort they save up
   * several times the misses that a return of hard queries costs before it is noticed.
   */
  private static final int PATIENCE = 2000;

  /** A mean miss of up to this many allowances is within the calibration's own uncertainty. */
  private static final double TOLERATED = 1.1;

  /** The test is repeated after each audit, so it takes more than the usual two standard errors. */
  private static final double ERRORS_TO_ACCEPT = 2.5;

  /** A mean miss is known once its standard error is this share of the allowance. */
  private static final double PRECISION = 0.04;

  /**
   * Page's cumulative sum of the misses beyond the allowance, in deviations. From the first value
   * every query is audited, and the second begins a spell.
   */
  private static final double SUSPICION = 3, ALARM = 16, SLACK = 0.15;

  /** A step is an eighth of a doubling, which costs about 4% more time. */
  private static final double BOOST_STEP = 1.09, MAX_BOOST = 1 << (MissTable.LEVELS - 1);

  private final int k;
  private final double allowance;

  /**
   * The misses beyond the allowance, in whole queries, that chance seldom explains. Over a thousand
   * queries they cost under 0.005 of a recall of 0.95.
   */
  private final double maxExcess;

  private Spell spell = new Spell(0, 1, 0);
  private double boost = 1;
  private long now;
  private long lastDrift;
  private double budget = MAX_BUDGET;

  /** What is known of the queries since they last changed. */
  private static final class Spell {
    final long start;
    final MissTable all = new MissTable();

    /** The queries whose last hits are nearer than the median, and the others. */
    final MissTable[] halves = {new MissTable(), new MissTable()};

    final DriftDetector scores = new DriftDetector();
    final DriftDetector work = new DriftDetector();
    final double inheritedExcess;
    double inheritedBoost;
    double neededBoost = 1;
    double surprise;
    int audits;
    long denseUntil = Long.MAX_VALUE;

    Spell(long start, double inheritedBoost, double inheritedExcess) {
      this.inheritedExcess = inheritedExcess;
      this.start = start;
      this.inheritedBoost = inheritedBoost;
    }
  }

  EffortControl(double recall, int k) {
    this.k = k;
    allowance = 1 - recall;
    maxExcess = 2 + 13 * Math.sqrt(allowance);
  }

  /** What the calibrated effort is multiplied by; at least 1. */
  double boost() {
    return boost;
  }

  /** Each query is to be audited with a probability of one in this many. */
  int period() {
    return isDense() || spell.surprise > SUSPICION
        ? 1
        : (int) Math.min(THIN_PERIOD, 2 + (now - spell.denseUntil) / TAPER);
  }

  private boolean isDense() {
    return spell.denseUntil == Long.MAX_VALUE;
  }

  /** Whether the audits hint at a shortfall, long before they prove one. */
  boolean suspectsShortfall() {
    return excess() > maxExcess / 10;
  }

  /** Sets the number of queries so far. */
  void advanceTo(long queries) {
    budget = Math.min(MAX_BUDGET, budget + (double) Math.max(0, queries - now) / QUERIES_PER_AUDIT);
    now = Math.max(now, queries);
    if (now - Math.max(spell.start, lastDrift) >= PATIENCE && budget >= MAX_DENSE) {
      spell.inheritedBoost = 1;
    }
    boost = Math.max(spell.neededBoost, spell.inheritedBoost);
  }

  /**
   * Takes an answer's last score, and its work. That depends on the effort, so it is compared only
   * at the calibrated one.
   */
  void watch(float lastScore, float work, double boostUsed) {
    // The dense audits may have been spent on queries that told nothing.
    boolean isUnknown = !isDense() && spell.all.weight() < 0.5 * MIN_DENSE;
    if (isUnknown
        || spell.scores.hasDrifted(lastScore)
        || (boostUsed == 1 && spell.work.hasDrifted(work))) {
      noteDrift();
    }
  }

  /** Begins a new spell, if there are audits to spare for it. */
  void noteDrift() {
    lastDrift = now;
    if (budget >= MAX_DENSE) {
      beginSpell();
    }
  }

  /**
   * The effort that is handed on keeps no margin, as the greatest of many short spells' would be
   * mostly noise. Misses that have proved nothing yet are handed on too, so that short runs add up.
   */
  private void beginSpell() {
    double needed =
        spell.neededBoost == 1
            ? 1
            : leastBoost(candidate -> spell.all.mean(candidate) <= allowance);
    double kept = Math.max(spell.inheritedBoost, needed);
    spell = new Spell(now, kept, kept == 1 ? Math.max(0, excess()) : 0);
  }

  /**
   * Takes an audited query's miss at the effort in use, and at each of {@link MissTable}'s levels.
   */
  void add(double miss, double[] misses, float lastScore) {
    if (!isDense()) {
      double deviation = spell.all.error(boost, k) * Math.sqrt(1 + spell.all.weight());
      // Misses have heavy tails, so one query counts only so far: further where one neighbour is a
      // lot.
      double most = Math.clamp(1.0 / k / deviation, ALARM / 4, ALARM / 2);
      double surprise = Math.min(most, (miss - allowance) / deviation);
      spell.surprise = Math.max(0, spell.surprise + surprise - SLACK);
      if (spell.surprise > ALARM) {
        beginSpell(); // Real misses are worth going into debt for.
      }
    }
    spell.all.add(misses);
    spell.halves[spell.scores.rank(lastScore) > 0.5 ? 1 : 0].add(misses);
    // It takes less to keep the effort up than to raise it, so that it does not flutter.
    spell.neededBoost =
        excess() > (spell.neededBoost == 1 ? maxExcess : 0) ? leastBoost(this::suffices) : 1;
    boost = Math.max(spell.neededBoost, spell.inheritedBoost);
    countAudit();
  }

  /** Counts an audit, also one that has told nothing. */
  void countAudit() {
    budget--;
    if (isDense() && (++spell.audits >= MAX_DENSE || (spell.audits >= MIN_DENSE && isCertain()))) {
      spell.denseUntil = now;
    }
  }

  private double excess() {
    return spell.inheritedExcess + (spell.all.mean(1) - allowance) * spell.all.weight();
  }

  private static double leastBoost(DoublePredicate suffices) {
    double sufficient = BOOST_STEP;
    while (sufficient < MAX_BOOST && !suffices.test(sufficient)) {
      sufficient *= BOOST_STEP;
    }
    return sufficient;
  }

  /** Where two kinds of query are mixed, the easy ones would hide the hard ones in the mean. */
  private boolean suffices(double candidate) {
    return spell.all.mean(candidate) + spell.all.error(candidate, k) <= allowance
        && Arrays.stream(spell.halves)
            .allMatch(
                half -> half.mean(candidate) - half.error(candidate, k) <= TOLERATED * allowance);
  }

  /**
   * A lucky run without misses has no variance. So the calibrated effort is accepted only with at
   * least the variance of neighbours that are each missed as often as is allowed.
   */
  private boolean isCertain() {
    double error = Math.max(spell.all.error(1, k), Math.sqrt(allowance / k / spell.all.weight()));
    return spell.all.mean(1) + ERRORS_TO_ACCEPT * error <= TOLERATED * allowance
        || spell.all.error(spell.neededBoost, k) <= PRECISION * allowance;
  }
}
