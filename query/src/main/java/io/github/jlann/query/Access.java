package io.github.jlann.query;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.plan.Goal;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens this package to JLANN's other modules. */
final class Access extends QueryAccess {
  @Override
  public Goal goal(Accuracy accuracy) {
    return accuracy.goal;
  }

  @Override
  public List<AuditReport> reports(RecallAudit audit) {
    return AuditReport.of(audit);
  }

  @Override
  public Geometry geometry(Metric metric) {
    return metric.geometry;
  }

  @Override
  public SegmentOptions options(IndexSettings<?> settings, Geometry geometry) {
    return settings.toOptions(geometry);
  }

  @Override
  public @Nullable Layout statedLayout(IndexSettings<?> settings) {
    return settings.statedLayout();
  }

  @Override
  public @Nullable Precision statedPrecision(IndexSettings<?> settings) {
    return settings.statedPrecision();
  }

  @Override
  public Workers workers(IndexSettings<?> settings) {
    return settings.workers();
  }

  @Override
  public CalibratedSegment segment(VectorIndex index) {
    return index.data;
  }

  @Override
  public void whileOpen(VectorIndex index, Consumer<CalibratedSegment> work) {
    index.whileOpen(
        () -> {
          index.verify.run();
          work.accept(index.data);
          return index;
        });
  }

  @Override
  public IndexInfo info(CalibratedSegment segment) {
    return new IndexInfo(segment.segment(), segment.options());
  }

  @Override
  public VectorIndex index(
      CalibratedSegment segment, Workers workers, Runnable release, Runnable verify) {
    return new VectorIndex(segment, workers, release, verify);
  }
}
