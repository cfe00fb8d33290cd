package io.github.jlann.spark;

import io.github.jlann.query.Metric;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Turns rows or queries into ids and vectors that are fit for an index.
 *
 * @param noun "row" or "query"
 * @param dimensionSource what errors give as the reason for the dimension
 */
record RowReader(String noun, Metric metric, int dimension, String dimensionSource)
    implements Serializable {
  static final String ID = "id";

  /** The two columns that this class reads: the id as text, and the vector. */
  static Dataset<Row> select(Dataset<?> frame, String idCol, String vectorCol) {
    StructType schema = frame.schema();
    return frame.select(
        Columns.of(Columns.field(schema, idCol)).cast(DataTypes.StringType).as(ID),
        Columns.of(Columns.vectors(schema, vectorCol)).as("vector"));
  }

  static RowVector vectorOf(Row row, String noun, long position) {
    return RowVector.read(row, 1, new RowName(noun, row.get(0), position));
  }

  Iterator<Tuple2<String, float[]>> read(Iterator<Row> rows) {
    return new Iterator<>() {
      private long position;

      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public Tuple2<String, float[]> next() {
        RowVector vector =
            vectorOf(rows.next(), noun, position++).expecting(dimension, dimensionSource);
        if (metric == Metric.COSINE && vector.isZero()) {
          throw vector.name().refusal("is all zeros, so it has no cosine with any vector");
        }
        return new Tuple2<>(vector.name().requireId(), vector.toDense());
      }
    };
  }
}
