package io.github.jlann.query;

import static io.github.jlann.kernels.internal.util.VectorChecks.UNNUMBERED;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.memory.Lease;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.pairs.PairRequest;
import io.github.jlann.query.internal.plan.Planner;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.NeighborGraph;
import io.github.jlann.query.internal.search.Queries;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import io.github.jlann.query.internal.state.RowSet;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A nearest-neighbour index in memory.
 *
 * {@snippet :
 * VectorIndex index = VectorIndex.builder().metric(Metric.COSINE).build(rows);
 * Neighbors near = index.search(query, 10);
 * }
 *
 * <p>Its rows never change, and it is safe for concurrent searches. The caller's arrays are neither
 * changed nor used after a call.
 *
 * <p>Its data is off the heap. Closing an index is optional: {@link #close} frees the memory at
 * once, and otherwise the garbage collector does.
 *
 * <p>A query with a wrong dimension, a NaN, an infinity, or only zeros under cosine gets an {@link
 * IllegalArgumentException} that names it and the cause.
 */
public final class VectorIndex implements AutoCloseable {
  static {
    QueryAccess.install(new Access());
  }

  final CalibratedSegment data;
  private final Metric metric;
  private final Segment segment;
  private final IndexInfo info;
  private final Workers workers;
  private final RecallAudit audit = new RecallAudit();

  /** Held by {@link #data}, so code that is handed the data keeps the memory alive too. */
  private final Lease lease;

  /** Throws if the data is mapped from files that are damaged. */
  final Runnable verify;

  /** An index whose memory someone else frees. */
  VectorIndex(CalibratedSegment data, Workers workers) {
    this(data, workers, () -> {}, () -> {});
  }

  /**
   * An index that owns its memory or its mapping.
   *
   * @param release runs once this index and all that were calibrated from it have been closed or
   *     collected. It must not refer to {@code data}, which could then never be collected.
   */
  VectorIndex(CalibratedSegment data, Workers workers, Runnable release, Runnable verify) {
    this(data, workers, Lease.of(data, release), verify);
  }

  private VectorIndex(CalibratedSegment data, Workers workers, Lease lease, Runnable verify) {
    this.verify = verify;
    this.lease = lease;
    this.data = data;
    this.workers = workers;
    segment = data.segment();
    metric = Metric.valueOf(segment.geometry().name());
    info = new IndexInfo(segment, data.options());
  }

  /** Starts an index. */
  public static VectorIndexBuilder builder() {
    return new VectorIndexBuilder();
  }

  /** The number of rows. */
  public int size() {
    return segment.raw().count();
  }

  /** The length of a row; 0 if there are none. */
  public int dimension() {
    return segment.raw().dimension();
  }

  /** How distance is measured. */
  public Metric metric() {
    return metric;
  }

  /** What the build chose, and the memory that it takes. */
  public IndexInfo info() {
    return info;
  }

  /** The k nearest rows, at a recall of 0.95. */
  public Neighbors search(float[] query, int k) {
    return search(query, k, Accuracy.DEFAULT);
  }

  /** The k nearest rows, or all rows if there are fewer. */
  public Neighbors search(float[] query, int k, Accuracy accuracy) {
    return search(query, k, accuracy, RowFilter.all());
  }

  /** The k nearest rows that pass the filter, or all that pass if there are fewer. */
  public Neighbors search(float[] query, int k, Accuracy accuracy, RowFilter filter) {
    return whileOpen(
        () -> {
          RowSet rows = filter.among(size());
          return search(nearest(k, accuracy, rows), query, rows);
        });
  }

  /** Every row within a distance, each missed with a probability of at most 1e-4. */
  public Neighbors searchWithin(float[] query, double radius) {
    return searchWithin(query, radius, Accuracy.DEFAULT_FOR_RADIUS);
  }

  /** Every row within a distance. A recall r counts as a miss probability of 1 - r. */
  public Neighbors searchWithin(float[] query, double radius, Accuracy accuracy) {
    return searchWithin(query, radius, accuracy, RowFilter.all());
  }

  /** Every row that passes the filter and whose reported distance is at most the radius. */
  public Neighbors searchWithin(float[] query, double radius, Accuracy accuracy, RowFilter filter) {
    return whileOpen(
        () -> {
          Request all = Request.nearest(Planner.ALL, accuracy.goal);
          return search(all.within(radius, metric.geometry), query, filter.among(size()));
        });
  }

  /** The k nearest rows to each query, at a recall of 0.95. */
  public Neighbors[] searchAll(float[][] queries, int k) {
    return searchAll(queries, k, Accuracy.DEFAULT);
  }

  /** The k nearest rows to each query. */
  public Neighbors[] searchAll(float[][] queries, int k, Accuracy accuracy) {
    return searchAll(queries, k, accuracy, RowFilter.all());
  }

  /**
   * What {@link #search} gives for each query, on the builder's threads. Near queries share their
   * reading, so it is faster than a loop.
   */
  public Neighbors[] searchAll(float[][] queries, int k, Accuracy accuracy, RowFilter filter) {
    return whileOpen(
        () -> {
          RowSet rows = filter.among(size());
          Request request = nearest(k, accuracy, rows);
          checkAll(queries);
          return neighborsOf(
              Driver.searchAll(request, Queries.of(queries), List.of(data.leaf(rows, 0)), workers));
        });
  }

  /** The same with a filter for each query, in the order of the queries. */
  public Neighbors[] searchAll(
      float[][] queries, int k, Accuracy accuracy, List<RowFilter> filters) {
    return whileOpen(
        () -> {
          Request.checkK(k);
          Queries.checkFilters(queries.length, filters);
          checkAll(queries);
          List<RowSet> rows = filters.stream().map(filter -> filter.among(size())).toList();
          return neighborsOf(
              Driver.searchAll(
                  rows.stream().map(admitted -> nearest(k, accuracy, admitted)).toList(),
                  Queries.of(queries).in(i -> List.of(data.leaf(rows.get(i), 0))),
                  List.of(data.leaf()),
                  workers));
        });
  }

  private Neighbors[] neighborsOf(Hits[] found) {
    return Arrays.stream(found)
        .map(hits -> new Neighbors(hits, metric.geometry))
        .toArray(Neighbors[]::new);
  }

  /** The k nearest other rows of each row, at a recall of 0.95. */
  public Neighbors[] graph(int k) {
    return graph(k, Accuracy.DEFAULT);
  }

  /**
   * The k nearest other rows of each row, by row number. Faster than searching for each. A recall
   * is not audited, but comes from a calibration on the rows themselves, also after {@link
   * #calibratedOn}.
   */
  public Neighbors[] graph(int k, Accuracy accuracy) {
    return whileOpen(
        () -> {
          Request request = Request.nearest(k, accuracy.goal);
          Leaf leaf =
              (data.sample() == null ? data : data.forItsRows(accuracy.goal, workers)).leaf();
          NeighborGraph graph =
              new NeighborGraph(request, leaf, List.of(leaf), workers, Integer.MAX_VALUE);
          return IntStream.range(0, size())
              .mapToObj(row -> new Neighbors(graph.of(row), metric.geometry))
              .toArray(Neighbors[]::new);
        });
  }

  /** The pairs of rows within a distance of each other, such as near-duplicates. */
  public RowPairs pairs(double radius) {
    PairRequest request = PairRequest.within(radius, Accuracy.DEFAULT_FOR_RADIUS.goal);
    return new RowPairs(this, workers, request.withSeed(info.seed()), RowFilter.all());
  }

  /**
   * An index over the same data whose {@link Accuracy#recall} holds for queries like these from the
   * first one on, and without the audit. Up to 1,920 are used; with fewer, searches keep a wider
   * margin.
   *
   * <p>Each of the two indexes is closed on its own, and their data is freed with the last.
   */
  public VectorIndex calibratedOn(float[][] queries) {
    return whileOpen(
        () -> {
          checkAll(queries);
          CalibratedSegment twin =
              data.calibratedOn(CalibratedSegment.sampleOf(queries, info.seed()), workers);
          return new VectorIndex(twin, workers, lease.shareWith(twin), verify);
        });
  }

  /** What the audit of {@link Accuracy#recall} has measured, for each kind of request so far. */
  public List<AuditReport> audits() {
    return AuditReport.of(audit);
  }

  /**
   * Frees the index's memory now, unless an open index from {@link #calibratedOn} shares it. Later
   * searches throw an {@link IllegalStateException}, and one that is under way either completes or
   * throws the same. {@link #info}, {@link #size}, {@link #dimension} and {@link #metric} keep
   * working. Closing again does nothing.
   */
  @Override
  public void close() {
    lease.close();
  }

  /**
   * Runs work that reads the data. The JVM makes a read of freed memory throw, so no lock is
   * needed.
   */
  <T> T whileOpen(Supplier<T> work) {
    if (lease.isClosed()) {
      throw new IllegalStateException("this VectorIndex is closed");
    }
    try {
      return work.get();
    } catch (IllegalStateException | UncheckedIOException e) {
      if (lease.isClosed()) {
        throw new IllegalStateException("this VectorIndex was closed during the search", e);
      }
      throw e;
    } finally {
      Reference.reachabilityFence(data);
    }
  }

  private Request nearest(int k, Accuracy accuracy, RowSet rows) {
    return Request.nearest(k, accuracy.goal)
        .auditedBy(audit.scope(RecallAudit.Shape.NEAREST, rows.size(), size()));
  }

  private Neighbors search(Request request, float[] query, RowSet rows) {
    check(query, UNNUMBERED);
    Hits hits = Driver.search(request, new QueryVector(query), List.of(data.leaf(rows, 0)));
    return new Neighbors(hits, metric.geometry);
  }

  private void checkAll(float[][] queries) {
    for (int i = 0; i < queries.length; i++) {
      check(queries[i], i);
    }
  }

  private void check(float[] query, long number) {
    int expected = size() == 0 && query != null ? query.length : dimension();
    CheckedRows.check(query, expected, metric.geometry, "query", number);
  }

  @Override
  public String toString() {
    return size() + " rows of " + dimension() + " dimensions under " + metric + ": " + info;
  }
}
