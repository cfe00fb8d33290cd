package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.index.internal.rows.Rounder;
import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.query.internal.CalibratedSegment;
import java.util.function.Supplier;
import org.apache.lucene.index.FieldInfo;

/** Makes what is stored beside a field's raw vectors. */
@FunctionalInterface
public interface SegmentFactory {
  CalibratedSegment build(FieldInfo field, RawRows rows, BuildContext context);

  /** Throws if {@link #build} would refuse this field, before any vector is buffered for it. */
  default void check(FieldInfo field) {}

  /** What rounds a field's new vectors. The same one should serve all of its segments. */
  default Rounder rounder(FieldInfo field) {
    return Rounder.after(Rounding.LOSSLESS);
  }

  /** This factory with another rounder. */
  default SegmentFactory roundedBy(Supplier<Rounder> rounder) {
    SegmentFactory factory = this;
    return new SegmentFactory() {
      @Override
      public CalibratedSegment build(FieldInfo field, RawRows rows, BuildContext context) {
        return factory.build(field, rows, context);
      }

      @Override
      public void check(FieldInfo field) {
        factory.check(field);
      }

      @Override
      public Rounder rounder(FieldInfo field) {
        return rounder.get();
      }
    };
  }
}
