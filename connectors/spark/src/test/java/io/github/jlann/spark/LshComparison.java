package io.github.jlann.spark;

import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.row_number;

import io.github.jlann.query.Metric;
import io.github.jlann.spark.internal.task.Scratch;
import io.github.jlann.testing.Distances;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.feature.BucketedRandomProjectionLSH;
import org.apache.spark.ml.feature.BucketedRandomProjectionLSHModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.types.StructType;

/**
 * Times a build and a join against MLlib's BucketedRandomProjectionLSH, on the same cached frames.
 * Its arguments are a folder with base.fvecs, query.fvecs and truth.ivecs, a number of queries, and
 * LSH's runs: {@code nearest:T} for approxNearestNeighbors with T tables, {@code join:T} for
 * approxSimilarityJoin. docs/spark.md has the command.
 */
public final class LshComparison {
  private static final int K = 10;
  private static final double RECALL = 0.95;
  private static final int CORES = 2;
  private static final int WARM_UP_QUERIES = 8;
  private static final int MANY_QUERIES = 20_000;

  private final SparkSession spark;
  private final float[][] rows;
  private final float[][] queries;
  private final int[][] truth;
  private final Dataset<Row> base;
  private final Dataset<Row> asked;

  private LshComparison(SparkSession spark, Path folder, int count) throws IOException {
    this.spark = spark;
    rows = floats(folder.resolve("base.fvecs"));
    queries = Arrays.copyOf(floats(folder.resolve("query.fvecs")), count);
    truth =
        records(folder.resolve("truth.ivecs")).stream()
            .limit(count)
            .map(record -> IntStream.range(0, K).map(record.asIntBuffer()::get).toArray())
            .toArray(int[][]::new);
    base = cached(rows);
    asked = cached(queries);
  }

  public static void main(String[] args) throws Exception {
    try (SparkSession spark =
            SparkSession.builder()
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .master("local[" + CORES + "]")
                .config("spark.sql.shuffle.partitions", CORES)
                .getOrCreate();
        Scratch scratch = Scratch.create()) {
      LshComparison comparison =
          new LshComparison(spark, Path.of(args[0]), Integer.parseInt(args[1]));
      comparison.jlann(scratch.path().resolve("cold"));
      comparison.jlann(scratch.path().resolve("warm"));
      comparison.lsh(List.of(args).subList(2, args.length));
    }
  }

  private void jlann(Path folder) throws Exception {
    String name = "JLANN " + folder.getFileName();
    ShardedIndex index =
        timed(
            name + " build",
            () -> ShardedIndex.builder().build(base, "id", "vector", folder.toString()));
    score(timed(name + " join", () -> join(index, asked).collectAsList()));
    if (folder.endsWith("warm")) {
      Dataset<Row> many = base.where(col("id").mod(rows.length / MANY_QUERIES).equalTo(0));
      System.out.println(
          timed(name + " join of " + MANY_QUERIES + " rows", () -> join(index, many).count())
              + " hits");
      System.out.println(FileUtil.getDU(folder.toFile()) / index.size() + " bytes a row: " + index);
    }
  }

  private static Dataset<Row> join(ShardedIndex index, Dataset<Row> queries) {
    return index.join(queries, "id", "vector", K).select("query", "id");
  }

  private void lsh(List<String> runs) throws Exception {
    BucketedRandomProjectionLSHModel fine = fit(LshTuning.MAX_TABLES, LshTuning.FINE_BUCKET);
    LshTuning tuning = new LshTuning(fine, rows, queries, truth);
    for (int tables = 1; tables <= LshTuning.MAX_TABLES; tables++) {
      System.out.println(tuning.narrowest(tables, RECALL));
    }
    for (String run : runs) {
      int tables = Integer.parseInt(run.substring(run.indexOf(':') + 1));
      BucketedRandomProjectionLSHModel model =
          fit(tables, tuning.narrowest(tables, RECALL).bucketLength());
      Dataset<Row> hashed = model.transform(base).cache();
      timed("LSH " + run + " hashing", hashed::count);
      IntFunction<List<Row>> search =
          count ->
              run.startsWith("join:")
                  ? join(model, hashed, asked.where(col("id").lt(count))).collectAsList()
                  : oneByOne(model, hashed, count);
      timed("LSH " + run + " warm-up", () -> search.apply(WARM_UP_QUERIES));
      score(timed("LSH " + run, () -> search.apply(queries.length)));
      hashed.unpersist(true);
    }
  }

  /** A job for each query, submitted in parallel so that planning leaves no core idle. */
  private List<Row> oneByOne(
      BucketedRandomProjectionLSHModel model, Dataset<Row> hashed, int count) {
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(
            query ->
                model
                    .approxNearestNeighbors(hashed, Data.toMl(queries[query]), K)
                    .select("id")
                    .collectAsList()
                    .stream()
                    .map(row -> RowFactory.create(query, row.getInt(0))))
        .flatMap(Function.identity())
        .toList();
  }

  private BucketedRandomProjectionLSHModel fit(int tables, double bucketLength) {
    return new BucketedRandomProjectionLSH()
        .setInputCol("vector")
        .setOutputCol("hashes")
        .setSeed(0)
        .setNumHashTables(tables)
        .setBucketLength(bucketLength)
        .fit(base);
  }

  /** LSH joins by a radius. It gets the least that keeps its recall, and shuffles no table. */
  private Dataset<Row> join(
      BucketedRandomProjectionLSHModel model, Dataset<Row> hashed, Dataset<Row> some) {
    double radius = IntStream.range(0, queries.length).mapToDouble(this::reach).max().orElseThrow();
    return model
        .approxSimilarityJoin(broadcast(some), hashed, radius, "distance")
        .select(col("datasetA.id").as("query"), col("datasetB.id").as("id"), col("distance"))
        .withColumn("rank", row_number().over(Window.partitionBy("query").orderBy("distance")))
        .where(col("rank").leq(K))
        .select("query", "id");
  }

  /** Just beyond a query's k-th true distance, so that ties count as hits. */
  private double reach(int query) {
    return Distances.between(Metric.EUCLIDEAN, queries[query], rows[truth[query][K - 1]])
        * (1 + 1e-6);
  }

  private void score(List<Row> found) {
    long hits = 0;
    for (Row pair : found) {
      int query = pair.getInt(0);
      if (Distances.between(Metric.EUCLIDEAN, queries[query], rows[pair.getInt(1)])
          < reach(query)) {
        hits++;
      }
    }
    System.out.printf("  recall %.4f%n", hits / (double) (K * queries.length));
  }

  private static <T> T timed(String what, Callable<T> work) throws Exception {
    long start = System.nanoTime();
    T result = work.call();
    System.out.printf("%s: %.2f s%n", what, (System.nanoTime() - start) / 1e9);
    return result;
  }

  private Dataset<Row> cached(float[][] vectors) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<float[][]> shared = context.broadcast(vectors);
    Dataset<Row> frame =
        spark.createDataFrame(
            context
                .parallelize(IntStream.range(0, vectors.length).boxed().toList(), CORES)
                .map(i -> RowFactory.create(i, Data.toMl(shared.value()[i]))),
            new StructType().add("id", "int").add("vector", SQLDataTypes.VectorType()));
    frame.cache().count();
    return frame;
  }

  private static float[][] floats(Path file) throws IOException {
    return records(file).stream()
        .map(
            record -> {
              float[] vector = new float[record.remaining() / Float.BYTES];
              record.asFloatBuffer().get(vector);
              return vector;
            })
        .toArray(float[][]::new);
  }

  /** The records of an fvecs or ivecs file, each without its length. */
  private static List<ByteBuffer> records(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    List<ByteBuffer> records = new ArrayList<>();
    while (bytes.hasRemaining()) {
      int length = bytes.getInt() * Integer.BYTES;
      records.add(bytes.slice(bytes.position(), length).order(ByteOrder.LITTLE_ENDIAN));
      bytes.position(bytes.position() + length);
    }
    return records;
  }
}
