package io.github.jlann.spark;

import io.github.jlann.query.Metric;
import io.github.jlann.testing.Distances;
import io.github.jlann.testing.Nearest;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Seeded vectors, frames of them, and the truth by brute force in doubles. */
public final class Data {
  static final StructType FLOATS = StructType.fromDDL("id bigint, vector array<float>");

  private Data() {}

  /** Normal values, a third of which are zero. */
  static float[][] random(int count, int dimension, long seed) {
    Random random = new Random(seed);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = random.nextInt(3) == 0 ? 0 : (float) random.nextGaussian();
      }
    }
    return rows;
  }

  static Vector toMl(float[] vector) {
    return Vectors.dense(IntStream.range(0, vector.length).mapToDouble(i -> vector[i]).toArray());
  }

  static Dataset<Row> frame(SparkSession spark, StructType schema, List<Row> rows, int partitions) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, partitions),
        schema);
  }

  /** The vectors with their numbers as ids. */
  static Dataset<Row> frame(SparkSession spark, float[][] vectors, int partitions) {
    List<Row> rows =
        IntStream.range(0, vectors.length)
            .mapToObj(i -> RowFactory.create((long) i, vectors[i]))
            .toList();
    return frame(spark, FLOATS, rows, partitions);
  }

  static List<Integer> nearest(Metric metric, float[][] rows, float[] query, int k) {
    int[] nearest =
        Nearest.rows(
            rows.length, k, any -> true, row -> Distances.between(metric, rows[row], query));
    return Arrays.stream(nearest).boxed().toList();
  }

  public static List<String> names(Path folder) {
    return Arrays.stream(folder.toFile().listFiles()).map(File::getName).sorted().toList();
  }

  /** A committed example of a format. These files never change: a new version gets new ones. */
  public static Path example(String name) throws URISyntaxException {
    return Path.of(Data.class.getResource("/formats/" + name).toURI());
  }
}
