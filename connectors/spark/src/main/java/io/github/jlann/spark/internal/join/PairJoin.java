package io.github.jlann.spark.internal.join;

import static org.apache.spark.sql.functions.col;

import io.github.jlann.query.Accuracy;
import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.store.EntryPairs;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The pairs within a radius among the rows of all shards. Each shard, and each two shards, are one
 * task, so every pair is looked for exactly once.
 *
 * @param accuracy as {@link Accuracy#parse} reads it
 */
public record PairJoin(HadoopFolder folder, Manifest manifest, double radius, String accuracy)
    implements Serializable {
  private static final StructType PAIRS =
      new StructType()
          .add("first", DataTypes.StringType, false)
          .add("second", DataTypes.StringType, false)
          .add("distance", DataTypes.FloatType, false);

  private static final StructType MEMBERS =
      new StructType()
          .add("id", DataTypes.StringType, false)
          .add("cluster", DataTypes.StringType, false);

  public PairJoin {
    if (Double.isNaN(radius)) {
      throw new IllegalArgumentException("the radius is NaN");
    }
  }

  public Dataset<Row> pairs(SparkSession spark) {
    DataType id = manifest.idType().sqlType();
    return spark
        .createDataFrame(tasks(spark, true).flatMap(shards -> search(shards, false)), PAIRS)
        .select(col("first").cast(id), col("second").cast(id), col("distance"));
  }

  /** Each task gives only a link for each member of its clusters, and one task merges those. */
  public Dataset<Row> clusters(SparkSession spark) {
    DataType id = manifest.idType().sqlType();
    // The clusters of two shards include those of each.
    JavaRDD<Row> members =
        tasks(spark, manifest.shards().size() == 1)
            .flatMap(shards -> search(shards, true))
            .repartition(1)
            .mapPartitions(ClusterMerger::merge);
    return spark
        .createDataFrame(members, MEMBERS)
        .select(col("id").cast(id), col("cluster").cast(id));
  }

  /** A partition for each two shards' numbers, which may be the same if {@code alsoAlone}. */
  private JavaRDD<int[]> tasks(SparkSession spark, boolean alsoAlone) {
    List<int[]> tasks = new ArrayList<>();
    for (int first = 0; first < manifest.shards().size(); first++) {
      for (int second = alsoAlone ? first : first + 1;
          second < manifest.shards().size();
          second++) {
        tasks.add(new int[] {first, second});
      }
    }
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(tasks, Math.max(1, tasks.size()));
  }

  private Iterator<Row> search(int[] shards, boolean clusters) throws IOException {
    VectorStore first = open(shards[0]);
    VectorStore second = shards[0] == shards[1] ? null : open(shards[1]);
    PushedRows rows = new PushedRows();
    // Listeners run in reverse order, so the search ends before its shards are closed.
    TaskContext.get().addTaskCompletionListener(rows);
    EntryPairs pairs =
        first
            .pairs(radius)
            .withAccuracy(Accuracy.parse(accuracy))
            .withProgress(share -> rows.stopIfAbandoned());
    EntryPairs.Action pair = (a, b, distance) -> rows.push(RowFactory.create(a, b, distance));
    BiConsumer<String, String> member = (id, cluster) -> rows.push(RowFactory.create(id, cluster));
    if (second == null) {
      rows.start(clusters ? () -> pairs.clusters(member) : () -> pairs.forEach(pair));
    } else {
      rows.start(
          clusters
              ? () -> pairs.clustersWith(second, member)
              : () -> pairs.forEachAcross(second, pair));
    }
    return rows;
  }

  /** The shard stays open until the task ends. */
  private VectorStore open(int number) throws IOException {
    OpenShard shard = OpenShard.open(folder, manifest.shards().get(number));
    TaskContext.get().addTaskCompletionListener(shard);
    return shard.store();
  }
}
