package io.github.jlann.query.internal.audit;

/**
 * The recall of the answers that were given, estimated from the audited ones. Each stands for as
 * many queries as it was drawn from (Horvitz and Thompson, 1952), so the estimate holds however
 * easy and hard queries follow each other.
 */
final class RecallEstimate {
  /** A query's weight falls to 1/e over so many later ones: some thousand thin audits. */
  private static final double MEMORY = 500_000;

  private double queries;
  private double misses;
  private double unraisedMisses;

  // Sums of the squared weight times 1, the miss and its square, for the variance.
  private double squaredWeights;
  private double weightedMisses;
  private double weightedSquares;

  /**
   * Takes one audit.
   *
   * @param weight the number of queries that it stands for
   * @param miss their mean miss
   * @param unraisedMiss the same at the calibrated effort
   */
  void add(double weight, double miss, double unraisedMiss) {
    double fade = 1 - weight / MEMORY;
    queries = fade * queries + weight;
    misses = fade * misses + weight * miss;
    unraisedMisses = fade * unraisedMisses + weight * unraisedMiss;
    squaredWeights = fade * fade * squaredWeights + weight * weight;
    weightedMisses = fade * fade * weightedMisses + weight * weight * miss;
    weightedSquares = fade * fade * weightedSquares + weight * weight * miss * miss;
  }

  /** NaN before the first audit, as the others are. */
  double recall() {
    return 1 - misses / queries;
  }

  double unraisedRecall() {
    return 1 - unraisedMisses / queries;
  }

  /**
   * The standard error of {@link #recall}, as if a typical audit had missed some more of its k
   * rows.
   */
  double error(int k) {
    double mean = misses / queries;
    double spread = weightedSquares - 2 * mean * weightedMisses + mean * mean * squaredWeights;
    return Math.hypot(Math.sqrt(Math.max(0, spread)), squaredWeights / queries / Math.sqrt(k))
        / queries;
  }
}
