package io.github.jlann.spark;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.spark.internal.join.KnnJoin;
import io.github.jlann.spark.internal.join.PairJoin;
import io.github.jlann.spark.internal.rows.Columns;
import io.github.jlann.spark.internal.rows.IdType;
import io.github.jlann.spark.internal.rows.RowReader;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * An immutable set of vectors on a Hadoop file system, as {@link VectorStore} folders and a
 * manifest that lists them.
 *
 * {@snippet :
 * ShardedIndex index = ShardedIndex.builder().build(rows, "id", "vector", "hdfs:///indexes/a");
 * Dataset<Row> near = index.join(queries, "id", "vector", 10, Accuracy.recall(0.99));
 * }
 *
 * <p>An instance lives on the driver, holds only the manifest, and is safe for concurrent use.
 */
public final class ShardedIndex {
  private final HadoopFolder folder;
  private final Manifest manifest;

  ShardedIndex(HadoopFolder folder, Manifest manifest) {
    this.folder = folder;
    this.manifest = manifest;
  }

  /** Starts to build an index. */
  public static ShardedIndexBuilder builder() {
    return new ShardedIndexBuilder();
  }

  /**
   * Reads the manifest of an index that this release or an earlier one has built.
   *
   * @throws FileSystemException if the manifest is missing, damaged or from a newer release
   */
  public static ShardedIndex open(SparkSession spark, String path) throws IOException {
    HadoopFolder folder = HadoopFolder.at(spark, path);
    return new ShardedIndex(folder, Manifest.read(folder));
  }

  /** The number of rows in all shards. */
  public long size() {
    return manifest.shards().stream().mapToLong(Manifest.Shard::rows).sum();
  }

  /** The length of a vector; 0 if there are no rows. */
  public int dimension() {
    return manifest.dimension();
  }

  /** What near means. */
  public Metric metric() {
    return manifest.metric();
  }

  /** The full Hadoop path of each shard, in the order of the partitions. */
  public List<String> shards() {
    return manifest.folders().stream().map(name -> folder.child(name).toString()).toList();
  }

  /** As {@link #join(Dataset, String, String, int, Accuracy)}, at a recall of 0.95. */
  public Dataset<Row> join(Dataset<?> queries, String idCol, String vectorCol, int k) {
    return join(queries, idCol, vectorCol, k, Accuracy.recall(0.95));
  }

  /**
   * The k nearest rows to each query, or all if there are fewer. Each shard is searched at the
   * accuracy, and executors merge the answers. Like any DataFrame, the result is computed anew for
   * each action unless it is cached.
   *
   * <p>A query that a build would refuse as a row, or a repeated query id, fails that action with a
   * message that names the id.
   *
   * @param idCol the queries' column of unique strings or integers
   * @param vectorCol their column of arrays of numbers, or of dense or sparse ML vectors
   * @return the columns {@code query} (the query's id), {@code rank} (from 1), {@code id} (the
   *     row's) and {@code distance} (an exact float). Both ids have the types that they came with.
   * @throws IllegalArgumentException if a column is missing or has another type, or k is below 1
   */
  public Dataset<Row> join(
      Dataset<?> queries, String idCol, String vectorCol, int k, Accuracy accuracy) {
    if (k < 1) {
      throw new IllegalArgumentException("k must be at least 1, but is " + k);
    }
    IdType queryType = IdType.of(Columns.field(queries.schema(), idCol));
    return new KnnJoin(folder, manifest, k, accuracy.toString())
        .run(RowReader.select(queries, idCol, vectorCol), queryType);
  }

  /**
   * Each pair of rows whose distance is at most the radius, once, within shards and across them.
   * Each shard and each two shards are a task, which streams its pairs.
   *
   * @param accuracy usually {@link Accuracy#DEFAULT_FOR_RADIUS}, a miss probability for each pair
   * @return the columns {@code first} and {@code second} (ids) and {@code distance}
   * @throws IllegalArgumentException if the radius is NaN
   */
  public Dataset<Row> pairs(SparkSession spark, double radius, Accuracy accuracy) {
    return new PairJoin(folder, manifest, radius, accuracy.toString()).pairs(spark);
  }

  /**
   * Each row that is in one of the {@link #pairs}, with the one row that stands for all that chains
   * of pairs link it to. The last step holds the ids of those rows on one executor.
   *
   * @return the columns {@code id} and {@code cluster} (an id)
   * @throws IllegalArgumentException if the radius is NaN
   */
  public Dataset<Row> clusters(SparkSession spark, double radius, Accuracy accuracy) {
    return new PairJoin(folder, manifest, radius, accuracy.toString()).clusters(spark);
  }

  @Override
  public String toString() {
    return "%s rows of %s dimensions under %s, in %s shards at %s"
        .formatted(size(), dimension(), metric(), manifest.shards().size(), folder);
  }
}
