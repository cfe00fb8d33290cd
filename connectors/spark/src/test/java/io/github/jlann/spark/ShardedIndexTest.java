package io.github.jlann.spark;

import static io.github.jlann.testing.Seeds.seed;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Codes;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.spark.internal.task.Scratch;
import io.github.jlann.store.VectorStore;
import io.github.jlann.testing.Distances;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Cluster.class)
class ShardedIndexTest {
  private static final float[][] SQUARE = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};

  private final SparkSession spark;

  ShardedIndexTest(SparkSession spark) {
    this.spark = spark;
  }

  @Test
  @Statistical
  void survivesAFailedTaskAndALostExecutorAndMatchesBruteForce() throws IOException {
    // Smaller shards, or these with no sketch dimension set, would only be scanned.
    float[][] rows = Data.random(6300, 12, seed(1));
    float[][] queries = Data.random(300, 12, seed(2));
    Dataset<Row> withAGap = Data.frame(spark, rows, 3).where("id < 4200");
    ShardedIndex.builder()
        .sketchDimension(32)
        .build(
            withAGap.union(Data.frame(spark, rows, 1).where("id >= 4200")),
            "id",
            "vector",
            "remote:///faulty");

    List<String> attempts = Data.names(Cluster.remoteRoot().resolve(RemoteFileSystem.ATTEMPTS));
    assertThat(attempts.stream().map(name -> name.substring(0, 3)))
        .containsExactly("0-0", "0-1", "1-0", "3-0", "3-1");
    assertThat(attempts.stream().map(name -> Long.valueOf(name.substring(4))).distinct())
        .hasSizeGreaterThanOrEqualTo(2)
        .doesNotContain(ProcessHandle.current().pid());
    Path folder = Cluster.remoteRoot().resolve("faulty");
    List<String> names = Data.names(folder);
    assertThat(names.stream().map(name -> name.substring(0, 11)))
        .containsExactly("manifest.js", "shard-00000", "shard-00001", "shard-00003");
    for (String shard : names.subList(1, 4)) {
      assertThat(VectorStore.check(folder.resolve(shard))).isEmpty();
    }

    ShardedIndex index = ShardedIndex.open(spark, "remote:///faulty");
    assertThat(index.size()).isEqualTo(rows.length);
    assertThat(index.dimension()).isEqualTo(12);
    Dataset<Row> asked = Data.frame(spark, queries, 4);
    assertExact(index.join(asked, "id", "vector", 10, Accuracy.exact()), index, rows, queries, 10);
    Sample usual = recalls(index.join(asked, "id", "vector", 10), rows, queries);
    Sample hasty =
        recalls(index.join(asked, "id", "vector", 10, Accuracy.effort(1)), rows, queries);
    assertThat(usual).reaches(0.95);
    assertThat(hasty).fallsShortOf(0.95);
  }

  @Test
  void pairsAndClustersCrossShards(@TempDir Path folder) throws IOException {
    // A chain that runs through all three shards, a row alone, and many copies.
    float[][] rows = new float[150][];
    for (int row = 0; row < rows.length; row++) {
      int link = row % 50 * 3 + row / 50;
      rows[row] = new float[] {link < 9 ? link : link == 9 ? 50 : 100};
    }
    List<String> expected = new ArrayList<>();
    List<String> members = new ArrayList<>();
    for (int a = 0; a < rows.length; a++) {
      for (int b = a + 1; b < rows.length; b++) {
        float distance = Math.abs(rows[a][0] - rows[b][0]);
        if (distance <= 1) {
          expected.add(a + " " + b + " " + distance);
        }
      }
      if (rows[a][0] != 50) {
        members.add(a + " " + (rows[a][0] < 50 ? 0 : 10));
      }
    }
    ShardedIndex index =
        ShardedIndex.builder().build(Data.frame(spark, rows, 3), "id", "vector", folder.toString());

    Dataset<Row> pairs = index.pairs(spark, 1, Accuracy.DEFAULT_FOR_RADIUS);

    assertThat(pairs.schema().toDDL()).contains("first BIGINT", "second BIGINT", "distance FLOAT");
    assertThat(pairs.collectAsList().stream().map(row -> row.mkString(" ")).sorted().toList())
        .isEqualTo(expected.stream().sorted().toList());
    assertThat(pairs.takeAsList(3)).hasSize(3);
    assertThat(index.clusters(spark, 1, Accuracy.exact()).collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactlyInAnyOrderElementsOf(members);
  }

  @Test
  void aLocalShardIsAnOrdinaryStoreWithTheSettings(@TempDir Path temp) throws IOException {
    float[][] rows = Data.random(1100, 16, 3);
    Path folder = temp.resolve("an index 100%");
    ShardedIndex index =
        ShardedIndex.builder()
            .metric(Metric.DOT)
            .transform(TransformType.COMPOSED)
            .sketchDimension(8)
            .codes(Codes.INT8)
            .ranking(Norm.L2)
            .seed(7)
            .layout(Layout.GRAPH)
            .build(Data.frame(spark, rows, 1), "ID", "Vector", folder.toString());

    assertThat(Data.names(folder)).hasSize(2);
    Path shard = folder.resolve(Data.names(folder).getLast());
    assertThat(index.shards()).containsExactly("file:" + shard);
    assertThat(Data.names(shard)).noneMatch(name -> name.startsWith("."));
    try (VectorStore store = VectorStore.openReadOnly(shard)) {
      assertThat(store.get("42").orElseThrow().vector()).isEqualTo(rows[42]);
      assertThat(store.info().metric()).isEqualTo(Metric.DOT);
      assertThat(store.info().layout()).isEqualTo(Layout.GRAPH);
      IndexInfo segment = store.info().segments().getFirst();
      assertThat(segment.codes()).isEqualTo(Codes.INT8);
      assertThat(segment.sketchDimension()).isEqualTo(8);
      assertThat(segment.seed()).isEqualTo(7);
    }
    // With one shard and two cores, the queries are split between two tasks.
    float[][] queries = Data.random(9, 16, 4);
    Dataset<Row> near =
        index.join(Data.frame(spark, queries, 1), "id", "vector", 3, Accuracy.exact());
    assertExact(near, index, rows, queries, 3);
  }

  @Test
  @Statistical
  @Tag("long")
  void aShardThatIsLargeEnoughGetsTheGraph(@TempDir Path folder) throws IOException {
    float[][] rows = Data.random(5300, 12, seed(7));
    float[][] queries = Data.random(300, 12, seed(8));
    Dataset<Row> all = Data.frame(spark, rows, 1);
    ShardedIndex.builder()
        .layout(Layout.GRAPH)
        .sketchDimension(32)
        .build(
            all.where("id < 5200").union(all.where("id >= 5200")),
            "id",
            "vector",
            folder.toString());

    List<Layout> layouts = new ArrayList<>();
    for (String shard : Data.names(folder).subList(1, 3)) {
      try (VectorStore store = VectorStore.openReadOnly(folder.resolve(shard))) {
        store.info().segments().forEach(segment -> layouts.add(segment.layout()));
      }
    }
    assertThat(layouts).containsExactly(Layout.GRAPH, Layout.CELLS);
    Dataset<Row> near =
        ShardedIndex.open(spark, folder.toString())
            .join(Data.frame(spark, queries, 1), "id", "vector", 10);
    assertThat(recalls(near, rows, queries)).reaches(0.95);
  }

  @Test
  @Statistical
  void shardsKeepTheirRowsAtThePrecisionThatWasAsked(@TempDir Path folder) throws IOException {
    float[][] rows = Data.random(300, 64, seed(9));
    float[][] queries = Data.random(300, 64, seed(10));
    ShardedIndex index =
        ShardedIndex.builder()
            .precision(Precision.INT8)
            .build(Data.frame(spark, rows, 1), "id", "vector", folder.toString());

    try (VectorStore shard = VectorStore.openReadOnly(folder.resolve(Data.names(folder).get(1)))) {
      assertThat(shard.info().segments().getFirst().rawBytes()).isLessThan(300 * 64 * 5 / 4);
    }
    Dataset<Row> near = index.join(Data.frame(spark, queries, 1), "id", "vector", 10);
    assertThat(recalls(near, rows, queries)).reaches(0.97);
  }

  @Test
  void takesMlVectorsAndKeepsTheTypesOfIds() throws IOException {
    float[][] rows = Data.random(7, 10, 5);
    float[][] queries = Data.random(3, 10, 6);
    List<Row> sparseAndDense =
        IntStream.range(0, rows.length)
            .mapToObj(
                i ->
                    RowFactory.create(
                        "00" + i, i % 2 == 0 ? Data.toMl(rows[i]).toSparse() : Data.toMl(rows[i])))
            .toList();
    StructType schema =
        new StructType().add("doc.id", "string").add("features", SQLDataTypes.VectorType());
    ShardedIndex index =
        ShardedIndex.builder()
            .metric(Metric.COSINE)
            .build(
                Data.frame(spark, schema, sparseAndDense, 2), "doc.id", "features", "remote:/ml");
    Dataset<Row> asked =
        Data.frame(spark, queries, 2).selectExpr("int(id) AS q", "CAST(vector AS array<double>) v");

    Dataset<Row> near = index.join(asked, "q", "v", Integer.MAX_VALUE, Accuracy.exact());

    assertThat(near.schema().catalogString())
        .isEqualTo("struct<query:int,rank:int,id:string,distance:float>");
    assertExact(near, index, rows, queries, rows.length);
  }

  @Test
  void noRowsMakeAnIndexThatFindsNothing() throws IOException {
    ShardedIndex.builder()
        .build(Data.frame(spark, new float[0][], 2), "id", "vector", "remote:/empty");
    ShardedIndex index = ShardedIndex.open(spark, "remote:/empty");
    assertThat(index.size()).isZero();
    assertThat(index.join(Data.frame(spark, SQUARE, 1), "id", "vector", 1).collectAsList())
        .isEmpty();
  }

  @Test
  void aBuildThatFailsLeavesNothingAndCanRunAgain() throws IOException {
    ShardedIndexBuilder builder = ShardedIndex.builder();
    Dataset<Row> good = Data.frame(spark, SQUARE, 2);
    Dataset<Row> uneven = Data.frame(spark, new float[][] {{0, 0}, {1, 0}, {1, 2, 3}}, 3);

    assertThatThrownBy(() -> builder.build(uneven, "id", "vector", "remote:/again"))
        .hasMessageContaining("the row with id '2' has dimension 3, but the row with id '0' has 2");
    assertThatThrownBy(
            () -> builder.build(good.union(good.where("id = 3")), "id", "vector", "remote:/again"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("2 rows have the id '3'; ids must be unique");
    assertThatThrownBy(() -> ShardedIndex.open(spark, "remote:/again"))
        .isInstanceOf(NoSuchFileException.class);

    assertThat(builder.build(good, "id", "vector", "remote:/again").size()).isEqualTo(4);
    assertThatThrownBy(() -> builder.build(good, "id", "vector", "remote:/again"))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(Data.names(Cluster.remoteRoot().resolve("again"))).hasSize(3);
  }

  @Test
  void joinsAgainstAVersionOneManifestAndNamesWhatIsWrong(@TempDir Path folder) throws Exception {
    Files.copy(Data.example("index-v1/manifest.json"), folder.resolve(Manifest.FILE));
    Path first = folder.resolve("shard-00000-9f3c1b7a52e4d680-4");
    put(first, "10", 0, 0);
    put(first, "11", 5, 5);
    put(folder.resolve("shard-00002-9f3c1b7a52e4d680-7"), "12", 2, 2);
    ShardedIndex index = ShardedIndex.open(spark, folder.toString());
    Dataset<Row> query = Data.frame(spark, new float[][] {{4, 4}}, 1);

    assertThat(index.join(query, "id", "vector", 2).collectAsList())
        .containsExactly(RowFactory.create(0L, 1, 11L, 2f), RowFactory.create(0L, 2, 12L, 4f));
    assertThat(index.join(query.where("id < 0"), "id", "vector", 2).collectAsList()).isEmpty();

    // These calls succeed, so a join reads no query on the driver.
    Dataset<Row> withNan =
        index.join(Data.frame(spark, new float[][] {{0, 0}, {1, Float.NaN}}, 1), "id", "vector", 1);
    Dataset<Row> repeated = index.join(query.union(query), "id", "vector", 1);
    assertThatThrownBy(withNan::collectAsList)
        .hasMessageContaining("the query with id '1' has NaN at coordinate 1");
    assertThatThrownBy(repeated::collectAsList)
        .hasMessageContaining("2 queries have the id '0'; ids must be unique");
    put(first, "12", 4, 4);
    assertThatThrownBy(index.join(query, "id", "vector", 1)::collectAsList)
        .hasMessageContaining(first + ": it has 3 rows, but the manifest says 2");
    assertThatThrownBy(() -> index.join(query, "id", "vector", 0))
        .hasMessage("k must be at least 1, but is 0");
  }

  @Test
  void tasksDeleteTheirLocalCopies() throws IOException {
    Dataset<Row> square = Data.frame(spark, SQUARE, 2);
    List<Path> before = scratchFolders();
    ShardedIndex index = ShardedIndex.builder().build(square, "id", "vector", "remote:/tidy");
    assertThat(index.join(square, "id", "vector", 1).collectAsList()).hasSize(4);
    assertThat(scratchFolders()).isSubsetOf(before);

    String unclosed = square.javaRDD().map(unused -> Scratch.create().path().toString()).first();
    assertThat(scratchFolders()).contains(Path.of(unclosed));
  }

  /** Lists only the folders above the tasks' own, which other tests' last tasks may be deleting. */
  private static List<Path> scratchFolders() {
    return children(Cluster.localDir(), "spark-")
        .flatMap(worker -> children(worker, "executor-"))
        .flatMap(executor -> children(executor, "jlann-"))
        .toList();
  }

  private static Stream<Path> children(Path folder, String prefix) {
    return Data.names(folder).stream().filter(name -> name.startsWith(prefix)).map(folder::resolve);
  }

  private static void put(Path shard, String id, float... vector) throws IOException {
    try (VectorStore store = VectorStore.builder().metric(Metric.MANHATTAN).open(shard)) {
      store.upsert(id, vector);
    }
  }

  private static int number(Row row, String column) {
    return Integer.parseInt(row.get(row.fieldIndex(column)).toString());
  }

  private static void assertExact(
      Dataset<Row> near, ShardedIndex index, float[][] rows, float[][] queries, int k) {
    List<Row> found =
        near.collectAsList().stream()
            .sorted(Comparator.comparingInt(row -> number(row, "query") * k + number(row, "rank")))
            .toList();
    assertThat(found).hasSize(queries.length * k);
    for (int query = 0; query < queries.length; query++) {
      List<Integer> truth = Data.nearest(index.metric(), rows, queries[query], k);
      for (int i = 0; i < k; i++) {
        Row row = found.get(query * k + i);
        assertThat(List.of(number(row, "query"), number(row, "rank"), number(row, "id")))
            .containsExactly(query, i + 1, truth.get(i));
        assertThat((double) row.getFloat(3))
            .isCloseTo(
                Distances.between(index.metric(), rows[truth.get(i)], queries[query]),
                within(1e-4));
      }
    }
  }

  private static Sample recalls(Dataset<Row> near, float[][] rows, float[][] queries) {
    Map<Integer, List<Integer>> found =
        near.collectAsList().stream()
            .collect(
                groupingBy(
                    row -> number(row, "query"), mapping(row -> number(row, "id"), toList())));
    Sample recalls = new Sample();
    for (int query = 0; query < queries.length; query++) {
      recalls.addRecall(Data.nearest(Metric.EUCLIDEAN, rows, queries[query], 10), found.get(query));
    }
    return recalls;
  }
}
