package io.github.jlann.spark;

import io.github.jlann.embed.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The task that appends an image to each row of a partition.
 *
 * @param saved as {@link Transform#save} writes it
 * @param idColumn negative if the rows have no id
 */
record PartitionEmbedding(String saved, int vectorColumn, int idColumn, boolean givesMlVectors)
    implements MapPartitionsFunction<Row, Row> {

  /** An encoder drops metadata and trips over repeated names, so it only sees numbered columns. */
  Dataset<Row> apply(Dataset<?> input, StructType result) {
    StructField[] fields = result.fields();
    StructField[] numbered = new StructField[fields.length];
    Column[] named = new Column[fields.length];
    for (int i = 0; i < fields.length; i++) {
      StructField field = fields[i];
      numbered[i] = DataTypes.createStructField("c" + i, field.dataType(), field.nullable());
      named[i] = Columns.of(numbered[i]).as(field.name(), field.metadata());
    }
    return input.toDF().mapPartitions(this, Encoders.row(new StructType(numbered))).select(named);
  }

  @Override
  public Iterator<Row> call(Iterator<Row> partition) {
    Transform transform = DrawnTransforms.of(saved).withThreads(Tasks.threads());
    long[] done = new long[1];
    return new Blocks<>(
        partition,
        transform.inputDimension() + (long) transform.outputDimension(),
        block -> {
          List<Row> embedded = embed(transform, block, done[0]);
          done[0] += block.size();
          return embedded;
        });
  }

  private List<Row> embed(Transform transform, List<Row> block, long start) {
    List<RowVector> vectors = new ArrayList<>(block.size());
    for (Row row : block) {
      RowName name =
          new RowName("row", idColumn < 0 ? null : row.get(idColumn), start + vectors.size());
      vectors.add(
          RowVector.read(row, vectorColumn, name)
              .expecting(transform.inputDimension(), "the transform's input"));
    }
    float[][] images = images(transform, vectors);
    List<Row> embedded = new ArrayList<>(block.size());
    for (int i = 0; i < images.length; i++) {
      embedded.add(append(block.get(i), images[i]));
    }
    return embedded;
  }

  private static float[][] images(Transform transform, List<RowVector> vectors) {
    try {
      return inBulk(transform, vectors);
    } catch (IllegalArgumentException e) {
      // The transform knows a row only by its place in the block, so the culprit is sought.
      for (RowVector vector : vectors) {
        try {
          inBulk(transform, List.of(vector));
        } catch (IllegalArgumentException _) {
          throw vector.name().refusal("is too large: its image overflows a float");
        }
      }
      throw e;
    }
  }

  private static float[][] inBulk(Transform transform, List<RowVector> vectors) {
    List<float[]> dense = new ArrayList<>();
    List<int[]> indices = new ArrayList<>();
    List<float[]> values = new ArrayList<>();
    for (RowVector vector : vectors) {
      int[] coordinates = vector.indices();
      if (coordinates == null) {
        dense.add(vector.values());
      } else {
        indices.add(coordinates);
        values.add(vector.values());
      }
    }
    Iterator<float[]> ofDense =
        Arrays.asList(transform.applyAll(dense.toArray(float[][]::new))).iterator();
    Iterator<float[]> ofSparse =
        Arrays.asList(
                transform.applyAllSparse(
                    indices.toArray(int[][]::new), values.toArray(float[][]::new)))
            .iterator();
    float[][] images = new float[vectors.size()][];
    Arrays.setAll(images, i -> (vectors.get(i).indices() == null ? ofDense : ofSparse).next());
    return images;
  }

  private Row append(Row row, float[] image) {
    Object[] cells = new Object[row.length() + 1];
    for (int i = 0; i < row.length(); i++) {
      cells[i] = row.get(i);
    }
    cells[row.length()] = givesMlVectors ? toMlVector(image) : image;
    return RowFactory.create(cells);
  }

  private static DenseVector toMlVector(float[] image) {
    double[] values = new double[image.length];
    Arrays.setAll(values, i -> image[i]);
    return new DenseVector(values);
  }
}
