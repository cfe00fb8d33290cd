package io.github.jlann.store.internal.knn;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.state.AdmittedRows;
import io.github.jlann.query.internal.state.RowSet;
import java.io.IOException;
import java.util.function.IntUnaryOperator;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.AcceptDocs;
import org.jspecify.annotations.Nullable;

/**
 * The accepted vectors of one field in one Lucene segment.
 *
 * @param segment searched under the field's similarity
 * @param state null if another format wrote the segment
 */
public record FieldLeaf(
    FieldInfo info,
    CalibratedSegment segment,
    AdmittedRows rows,
    IntUnaryOperator docOfRow,
    @Nullable FieldState state) {
  /** {@code sparse} maps rows to documents, and is null if every document has a vector. */
  public static FieldLeaf of(
      FieldInfo info,
      CalibratedSegment stored,
      @Nullable KnnVectorValues sparse,
      AcceptDocs accepted,
      FieldState state)
      throws IOException {
    RawRows raw = stored.segment().raw();
    return new FieldLeaf(
        info,
        // A store's codes may be for Manhattan distance, which is no similarity of Lucene's.
        stored.segment().geometry() == Similarities.geometryOf(info) ? stored : uncoded(raw, info),
        raw.count() == 0 ? RowSet.all(0) : AcceptedRows.of(accepted, sparse, raw.count()),
        sparse == null ? row -> row : sparse::ordToDoc,
        state);
  }

  /** Another format's vectors, to be scanned exactly. Null if the leaf has none in this field. */
  static @Nullable FieldLeaf ofForeign(LeafReader leaf, String field, AcceptDocs accepted)
      throws IOException {
    FieldInfo info = leaf.getFieldInfos().fieldInfo(field);
    ForeignRows rows = ForeignRows.of(leaf, info, accepted);
    return rows == null
        ? null
        : new FieldLeaf(info, uncoded(rows, info), rows.accepted(), rows::docOf, null);
  }

  private static CalibratedSegment uncoded(RawRows rows, FieldInfo info) {
    return CalibratedSegment.uncoded(
        rows, QueryAccess.get().options(VectorIndex.builder(), Similarities.geometryOf(info)));
  }

  int rowCount() {
    return segment.segment().raw().count();
  }
}
