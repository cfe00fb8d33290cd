package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static io.github.jlann.testing.Sweeps.usualOrLong;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnByteVectorField;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.FloatVectorSimilarityQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnByteVectorQuery;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.tests.search.QueryUtils;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.apache.lucene.tests.util.TestUtil;
import org.apache.lucene.util.VectorUtil;
import org.apache.lucene.util.Version;
import org.junit.experimental.categories.Category;

/**
 * Recall through Lucene, on segments large enough for cells. The test kit picks the directory and
 * compound files at random, and runs CheckIndex whenever a directory closes.
 */
@Category(Statistical.class)
public class LuceneSearchTest extends LuceneTestCase {
  private static final String FIELD = "vector";
  private static final int ROWS = 6600;
  private static final int DIMENSION = 48;
  private static final int K = 10;
  private static final Accuracy UNAUDITED = Accuracy.recall(0.95).unaudited();
  private static final float[][] QUERIES = Data.clustered(200, DIMENSION, seed(2));

  private static IndexWriterConfig config() {
    return new IndexWriterConfig()
        .setCodec(JlannVectorsFormat.builder().sketchDimension(64).threads(1).build().toCodec())
        .setMergeScheduler(new SerialMergeScheduler())
        .setUseCompoundFile(random().nextBoolean());
  }

  public void testEuclideanFloats() throws IOException {
    new Scenario(VectorSimilarityFunction.EUCLIDEAN, false).run();
  }

  public void testCosineFloatsWithoutMapping() throws IOException {
    new Scenario(VectorSimilarityFunction.COSINE, false).run(new NIOFSDirectory(createTempDir()));
  }

  public void testUnitDotProductFloats() throws IOException {
    new Scenario(VectorSimilarityFunction.DOT_PRODUCT, false).run();
  }

  public void testInnerProductFloatsAcrossMappedChunks() throws IOException {
    new Scenario(VectorSimilarityFunction.MAXIMUM_INNER_PRODUCT, false)
        .run(new MMapDirectory(createTempDir(), 1 << 14));
  }

  public void testBytes() throws IOException {
    for (VectorSimilarityFunction similarity : VectorSimilarityFunction.values()) {
      new Scenario(similarity, true).run();
    }
  }

  /** Three segments of a sorted index with a sparse field; then deletes; then one segment. */
  private static final class Scenario {
    private static final int CHECKS = 6;

    private final VectorSimilarityFunction similarity;
    private final boolean bytes;
    private final Metric metric;
    private final float[][] rows;
    private int[] docRows;

    /** Lucene's query is audited, which is slow, so each check adds a few to one sample. */
    private final Sample stock = new Sample();

    private int checks;

    Scenario(VectorSimilarityFunction similarity, boolean bytes) {
      this.similarity = similarity;
      this.bytes = bytes;
      metric =
          switch (similarity) {
            case EUCLIDEAN -> Metric.EUCLIDEAN;
            case COSINE -> Metric.COSINE;
            case DOT_PRODUCT, MAXIMUM_INNER_PRODUCT -> Metric.DOT;
          };
      rows =
          Arrays.stream(Data.clustered(ROWS, DIMENSION, seed(1)))
              .map(this::prepare)
              .toArray(float[][]::new);
    }

    private float[] prepare(float[] vector) {
      float[] prepared = vector.clone();
      for (int i = 0; bytes && i < prepared.length; i++) {
        prepared[i] = Math.clamp(Math.round(25 * vector[i]), -128, 127);
      }
      return !bytes && similarity == VectorSimilarityFunction.DOT_PRODUCT
          ? VectorUtil.l2normalize(prepared)
          : prepared;
    }

    void run() throws IOException {
      run(newFSDirectory(createTempDir()));
    }

    void run(Directory opened) throws IOException {
      IndexWriterConfig config =
          config().setIndexSort(new Sort(new SortField("row", SortField.Type.LONG, true)));
      try (Directory directory = opened;
          IndexWriter writer = new IndexWriter(directory, config)) {
        for (int row = 0; row < ROWS; row++) {
          writer.addDocument(
              List.of(
                  bytes
                      ? new KnnByteVectorField(FIELD, toBytes(rows[row]), similarity)
                      : new KnnFloatVectorField(FIELD, rows[row], similarity),
                  new NumericDocValuesField("row", row),
                  new StringField("digit", Integer.toString(row % 10), Field.Store.NO)));
          if (row % 7 == 0) {
            writer.addDocument(List.of(new NumericDocValuesField("row", row)));
          }
          if ((row + 1) % (ROWS / 3) == 0) {
            writer.flush();
          }
        }
        check(writer, 3, any -> true);
        writer.deleteDocuments(new Term("digit", "1"), new Term("digit", "2"));
        check(writer, 3, row -> row % 10 != 1 && row % 10 != 2);
        writer.forceMerge(1);
        check(writer, 1, row -> row % 10 != 1 && row % 10 != 2);
      }
      stock.assertThat().as("Lucene's query").reaches(0.95);
    }

    private void check(IndexWriter writer, int segments, IntPredicate live) throws IOException {
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        assertEquals(segments, reader.leaves().size());
        IndexSearcher searcher = new IndexSearcher(reader);
        searcher.setQueryCache(null);
        docRows = rowsOfDocs(reader);
        check(searcher, null, live);
        check(searcher, new TermQuery(new Term("digit", "3")), row -> row % 10 == 3);
      }
    }

    private void check(IndexSearcher searcher, Query filter, IntPredicate passes)
        throws IOException {
      Sample targeted = new Sample();
      for (int q = 0; q < QUERIES.length; q++) {
        float[] query = prepare(QUERIES[q]);
        List<Integer> truth = Data.nearest(metric, rows, query, K, passes);
        double edge = Data.distance(metric, query, rows[truth.getLast()]) + 1e-6;
        IntPredicate near =
            row -> passes.test(row) && Data.distance(metric, query, rows[row]) <= edge;
        Query plain =
            bytes
                ? new KnnByteVectorQuery(FIELD, toBytes(query), K, filter)
                : new KnnFloatVectorQuery(FIELD, query, K, filter);
        targeted.add(recall(searcher, ours(query, UNAUDITED, filter), query, near));
        if (q % CHECKS == checks) {
          stock.add(recall(searcher, plain, query, near));
          for (Accuracy sure : List.of(Accuracy.missProbability(1e-9), Accuracy.exact())) {
            assertEquals(1, recall(searcher, ours(query, sure, filter), query, near), 0);
          }
        }
      }
      checks++;
      targeted.assertThat().as("JLANN's query").reaches(0.95);
    }

    private static int[] rowsOfDocs(IndexReader reader) throws IOException {
      NumericDocValues numbers = MultiDocValues.getNumericValues(reader, "row");
      int[] rows = new int[reader.maxDoc()];
      for (int doc = 0; doc < rows.length; doc++) {
        assertTrue(numbers.advanceExact(doc));
        rows[doc] = (int) numbers.longValue();
      }
      return rows;
    }

    private Query ours(float[] query, Accuracy accuracy, Query filter) {
      return bytes
          ? new JlannVectorQuery(FIELD, toBytes(query), K, accuracy, filter)
          : new JlannVectorQuery(FIELD, query, K, accuracy, filter);
    }

    /** The share of the hits that are true neighbours. Holds each score against Lucene's own. */
    private double recall(IndexSearcher searcher, Query query, float[] target, IntPredicate near)
        throws IOException {
      ScoreDoc[] hits = searcher.search(query, K).scoreDocs;
      assertEquals(K, hits.length);
      int count = 0;
      for (ScoreDoc hit : hits) {
        int row = docRows[hit.doc];
        float expected =
            bytes
                ? similarity.compare(toBytes(target), toBytes(rows[row]))
                : similarity.compare(target, rows[row]);
        assertEquals(expected, hit.score, 1e-5 * expected);
        count += near.test(row) ? 1 : 0;
      }
      return (double) count / K;
    }

    private static byte[] toBytes(float[] vector) {
      byte[] bytes = new byte[vector.length];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) vector[i];
      }
      return bytes;
    }
  }

  private static void add(IndexWriter writer, float[][] rows, int from, int to) throws IOException {
    for (int row = from; row < to; row++) {
      writer.addDocument(List.of(new KnnFloatVectorField(FIELD, rows[row])));
    }
    writer.commit();
  }

  private static List<Integer> docs(IndexSearcher searcher, Query query, int count)
      throws IOException {
    return Arrays.stream(searcher.search(query, count).scoreDocs).map(hit -> hit.doc).toList();
  }

  /** Lucene 10.6 made this query abstract, and moved its constructors to a subclass. */
  private static Query similarityQuery(float[] target, float least)
      throws ReflectiveOperationException {
    String name =
        FloatVectorSimilarityQuery.class.getName() + (Version.LATEST.minor > 5 ? "$Adaptive" : "");
    return Class.forName(name)
        .asSubclass(Query.class)
        .getConstructor(String.class, float[].class, float.class)
        .newInstance(FIELD, target, least);
  }

  public void testSimilarityQueryGetsMoreThanItsCollectorsK() throws Exception {
    float[][] rows = Data.clustered(3000, DIMENSION, seed(1));
    try (Directory directory = newDirectory();
        IndexWriter writer = new IndexWriter(directory, config())) {
      add(writer, rows, 0, rows.length);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        List<Integer> truth = Data.nearest(Metric.EUCLIDEAN, rows, QUERIES[0], 50, any -> true);
        float least =
            VectorSimilarityFunction.EUCLIDEAN.compare(QUERIES[0], rows[truth.getLast()])
                * 0.99999f;
        assertEquals(
            truth, docs(new IndexSearcher(reader), similarityQuery(QUERIES[0], least), 100));
      }
    }
  }

  public void testMigratesAnIndexOfGraphs() throws IOException {
    float[][] rows = Data.clustered(2600, DIMENSION, 1);
    try (Directory directory = newDirectory()) {
      try (IndexWriter stock =
          new IndexWriter(
              directory, new IndexWriterConfig().setCodec(TestUtil.getDefaultCodec()))) {
        add(stock, rows, 0, 500);
      }
      try (IndexWriter writer =
          new IndexWriter(directory, config().setMergePolicy(new LogDocMergePolicy()))) {
        add(writer, rows, 500, rows.length);
        for (int segments = 2; segments > 0; segments--) {
          writer.forceMerge(segments);
          try (DirectoryReader reader = DirectoryReader.open(writer)) {
            for (float[] query : Arrays.copyOf(QUERIES, 20)) {
              assertEquals(
                  Data.nearest(Metric.EUCLIDEAN, rows, query, K, any -> true),
                  docs(
                      new IndexSearcher(reader),
                      new JlannVectorQuery(FIELD, query, K, Accuracy.missProbability(1e-7)),
                      K));
            }
          }
        }
      }
    }
  }

  public void testWidestVectors() throws IOException {
    // From 512 rows on they get codes, which takes seconds at this width.
    float[][] rows = Data.clustered(usualOrLong(20, 520), 65_536, 1);
    int last = rows.length - 1;
    IndexWriterConfig config =
        config().setCodec(new JlannVectorsFormat().toCodec()).setRAMBufferSizeMB(200);
    try (Directory directory = new MMapDirectory(createTempDir());
        IndexWriter writer = new IndexWriter(directory, config)) {
      add(writer, rows, 0, rows.length);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        assertEquals(
            List.of(last),
            docs(new IndexSearcher(reader), new KnnFloatVectorQuery(FIELD, rows[last], 1), 1));
      }
    }
  }

  public void testQueryFollowsLucenesRules() throws IOException {
    float[][] rows = Data.clustered(60, DIMENSION, 1);
    Query query = new JlannVectorQuery(FIELD, rows[0], 5, Accuracy.exact());
    QueryUtils.checkEqual(query, new JlannVectorQuery(FIELD, rows[0].clone(), 5, Accuracy.exact()));
    QueryUtils.checkUnequal(query, new JlannVectorQuery(FIELD, rows[0], 5, Accuracy.recall(0.9)));
    try (Directory directory = newDirectory();
        IndexWriter writer = new IndexWriter(directory, config())) {
      add(writer, rows, 0, 30);
      add(writer, rows, 30, 60);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        IndexSearcher searcher = newSearcher(reader, false);
        QueryUtils.check(random(), query, searcher, false);
        assertEquals(5, searcher.count(query));
        assertEquals(
            60,
            searcher.count(
                new JlannVectorQuery(FIELD, rows[0], Integer.MAX_VALUE, Accuracy.recall(0.9))));
        assertEquals(
            0, searcher.count(new JlannVectorQuery("other", rows[0], 5, Accuracy.exact())));
        assertEquals(
            "the query has dimension 2, but 48 is expected",
            expectThrows(
                    IllegalArgumentException.class,
                    () ->
                        searcher.count(
                            new JlannVectorQuery(FIELD, new float[2], 5, Accuracy.exact())))
                .getMessage());
      }
    }
  }
}
