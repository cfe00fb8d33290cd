package io.github.jlann.query.internal;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.IndexSettings;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What JLANN's other modules need of the public classes, and users do not. */
public abstract class QueryAccess {
  private static volatile @Nullable QueryAccess installed;

  /** Called once, as {@link VectorIndex} is initialised. */
  public static void install(QueryAccess access) {
    installed = access;
  }

  public static QueryAccess get() {
    if (installed == null) {
      try {
        MethodHandles.lookup().ensureInitialized(VectorIndex.class);
      } catch (IllegalAccessException e) {
        throw new AssertionError(e);
      }
    }
    return Objects.requireNonNull(installed);
  }

  public abstract Goal goal(Accuracy accuracy);

  public abstract List<AuditReport> reports(RecallAudit audit);

  public abstract Geometry geometry(Metric metric);

  public abstract SegmentOptions options(IndexSettings<?> settings, Geometry geometry);

  /** Null unless the caller has set one. */
  public abstract @Nullable Layout statedLayout(IndexSettings<?> settings);

  /** Null unless the caller has set one. */
  public abstract @Nullable Precision statedPrecision(IndexSettings<?> settings);

  public abstract Workers workers(IndexSettings<?> settings);

  public abstract CalibratedSegment segment(VectorIndex index);

  /**
   * Verifies an index's data, if it is mapped, and runs work on it. It throws if the index is
   * closed before or under it.
   */
  public abstract void whileOpen(VectorIndex index, Consumer<CalibratedSegment> work);

  public abstract IndexInfo info(CalibratedSegment segment);

  /**
   * An index over memory that the caller has mapped.
   *
   * @param release runs once the index is closed or collected, and must not refer to the segment
   * @param verify throws if the mapped files are damaged
   */
  public abstract VectorIndex index(
      CalibratedSegment segment, Workers workers, Runnable release, Runnable verify);
}
