package io.github.jlann.query.internal.state;

/**
 * What a search has cost, and how it went.
 *
 * @param work counted and not timed: as many bytes of codes as take that long to scan
 * @param leadingCodes the codes of the first leaf that scanned any. The audit watches these for a
 *     change in the queries; in the total, each new small segment would look like one
 * @param approximate whether the recall rests on a calibrated effort, and not on the error bound
 * @param stopped whether a {@link StopCondition} ended the search early
 * @param waitedForCodes whether the search had to read codes from disk
 */
public record SearchStats(
    int cellsVisited,
    long codesScanned,
    long rowsReranked,
    long work,
    long leadingCodes,
    boolean approximate,
    boolean stopped,
    boolean waitedForCodes) {
  public static final SearchStats NONE = new SearchStats(0, 0, 0, 0, 0, false, false, false);
  public static final SearchStats STOPPED = new SearchStats(0, 0, 0, 0, 0, false, true, false);

  public SearchStats plus(SearchStats later) {
    return new SearchStats(
        cellsVisited + later.cellsVisited,
        codesScanned + later.codesScanned,
        rowsReranked + later.rowsReranked,
        work + later.work,
        leadingCodes > 0 ? leadingCodes : later.leadingCodes,
        approximate || later.approximate,
        stopped || later.stopped,
        waitedForCodes || later.waitedForCodes);
  }
}
