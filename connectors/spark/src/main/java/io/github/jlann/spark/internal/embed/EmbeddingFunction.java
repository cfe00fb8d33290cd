package io.github.jlann.spark.internal.embed;

import io.github.jlann.embed.Transform;
import io.github.jlann.spark.internal.rows.Columns;
import io.github.jlann.spark.internal.rows.RowName;
import io.github.jlann.spark.internal.rows.RowVector;
import java.util.Arrays;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The SQL function that embeds one row's vector. It is a column expression, and not a map over
 * partitions, because a map gives every column a new identity: {@code input.col("id")} would not
 * resolve on its result.
 */
public final class EmbeddingFunction
    implements UDF3<@Nullable Object, @Nullable Object, Long, Object> {
  private static final long serialVersionUID = 1;

  /** {@code monotonically_increasing_id} has a row's position in its partition in the low bits. */
  private static final long POSITION_MASK = (1L << 33) - 1;

  private final String saved;
  private final boolean givesMlVectors;
  private transient @Nullable Transform transform;

  /** Takes the transform as {@link Transform#save} writes it. */
  public EmbeddingFunction(String saved, boolean givesMlVectors) {
    this.saved = saved;
    this.givesMlVectors = givesMlVectors;
  }

  /**
   * The column {@code output}, computed from two columns of the input.
   *
   * @param idColumn negative if the rows have no id
   */
  public Column applyTo(Dataset<?> input, int vectorColumn, int idColumn, StructField output) {
    Column id = idColumn < 0 ? functions.lit(null) : Columns.at(input, idColumn);
    Column position =
        input.isStreaming() // Spark does not number the rows of a stream.
            ? functions.lit(RowName.UNKNOWN_POSITION)
            : functions.monotonically_increasing_id().bitwiseAND(POSITION_MASK);
    return functions
        .udf(this, output.dataType())
        .asNonNullable()
        // Or else Spark may copy the call into a filter, and run it twice or on rows that the
        // input's own joins would have dropped.
        .asNondeterministic()
        .withName("jlann_embed")
        .apply(Columns.at(input, vectorColumn), id, position)
        .as(output.name(), output.metadata());
  }

  /** The id and the position serve only to name the row in an error. */
  @Override
  public Object call(@Nullable Object cell, @Nullable Object id, Long position) {
    if (transform == null) {
      transform = TransformCache.of(saved);
    }
    RowVector vector =
        RowVector.read(cell, new RowName("row", id, position))
            .expecting(transform.inputDimension(), "the transform's input");
    float[] image = embed(transform, vector);
    return givesMlVectors ? toMlVector(image) : image;
  }

  private static float[] embed(Transform transform, RowVector vector) {
    int[] indices = vector.indices();
    try {
      return indices == null
          ? transform.apply(vector.values())
          : transform.applySparse(indices, vector.values());
    } catch (IllegalArgumentException ignored) {
      // The vector has passed every other check.
      throw vector.name().refusal("is too large: its image overflows a float");
    }
  }

  private static DenseVector toMlVector(float[] image) {
    double[] values = new double[image.length];
    Arrays.setAll(values, i -> image[i]);
    return new DenseVector(values);
  }
}
