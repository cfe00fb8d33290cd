package io.github.jlann.store;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.QueryTimeout;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TimeLimitingKnnCollectorManager;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.search.TotalHits;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.apache.lucene.tests.util.TestUtil;

/** Searches under Lucene's limits: its timeout, its visit limit and the precision of its scores. */
public class LuceneLimitsTest extends LuceneTestCase {
  private static final String FIELD = "vector";
  private static final float[][] ROWS = Data.clustered(2500, 16, 1);
  private static final float[] QUERY = Data.clustered(1, 16, 2)[0];

  /** More rows than a search compares between two polls. */
  private static final int FEW = 50;

  private static Codec ours() {
    return JlannVectorsFormat.builder().sketchDimension(32).threads(1).build().toCodec();
  }

  /** Splits the rows evenly into one segment for each codec. */
  private static Directory index(float[][] rows, Codec... codecs) throws IOException {
    Directory directory = new ByteBuffersDirectory();
    int row = 0;
    for (Codec codec : codecs) {
      IndexWriterConfig config =
          new IndexWriterConfig().setCodec(codec).setMergePolicy(NoMergePolicy.INSTANCE);
      try (IndexWriter writer = new IndexWriter(directory, config)) {
        for (int end = row + rows.length / codecs.length; row < end; row++) {
          writer.addDocument(
              List.of(new KnnFloatVectorField(FIELD, rows[row]), new IntPoint("row", row)));
        }
      }
    }
    return directory;
  }

  /** A timeout that lets this many polls pass. */
  private static QueryTimeout afterPolls(int passing) {
    AtomicInteger polls = new AtomicInteger();
    return () -> polls.incrementAndGet() > passing;
  }

  public void testOurQueryStopsWithinASegment() throws IOException {
    for (Codec codec : List.of(ours(), TestUtil.getDefaultCodec())) {
      try (Directory directory = index(Arrays.copyOf(ROWS, 600), codec);
          DirectoryReader reader = DirectoryReader.open(directory)) {
        // It asks for every row, so it matches exactly those that it has compared.
        Query query = new JlannVectorQuery(FIELD, QUERY, 600, Accuracy.exact());
        IndexSearcher timed = new IndexSearcher(reader);
        // Two polls come before the segment's search: one for its filter, and one as it starts.
        timed.setTimeout(afterPolls(2));
        int compared = new IndexSearcher(reader).count(timed.rewrite(query));
        assertTrue("compared " + compared, compared > 0 && compared < FEW);
        assertEquals(600, new IndexSearcher(reader).count(query));
      }
    }
  }

  public void testCollectorsStopASearchByCodesOrByScan() throws IOException {
    try (Directory directory = index(ROWS, ours());
        DirectoryReader reader = DirectoryReader.open(directory)) {
      LeafReaderContext context = reader.leaves().getFirst();
      LeafReader leaf = context.reader();
      AcceptDocs all = AcceptDocs.fromLiveDocs(null, ROWS.length);
      for (int k : new int[] {300, ROWS.length}) {
        KnnCollector timed =
            new TimeLimitingKnnCollectorManager(
                    (limit, strategy, segment) -> new TopKnnCollector(k, limit), afterPolls(1))
                .newCollector(Integer.MAX_VALUE, null, context);
        leaf.searchNearestVectors(FIELD, QUERY, timed, all);
        assertTrue("visited " + timed.visitedCount(), timed.visitedCount() < FEW);
        assertTrue(timed.topDocs().scoreDocs.length < FEW);

        TopDocs limited = leaf.searchNearestVectors(FIELD, QUERY, k, all, 100);
        assertEquals(
            new TotalHits(100, TotalHits.Relation.GREATER_THAN_OR_EQUAL_TO), limited.totalHits);
        int found = limited.scoreDocs.length;
        assertTrue("found " + found, found >= 100 && found < 100 + FEW);
      }
    }
  }

  public void testAFilteredQueryNeverSearchesTwice() throws IOException {
    try (Directory directory = index(ROWS, ours());
        DirectoryReader reader = DirectoryReader.open(directory)) {
      for (int accepted : new int[] {11, 48, 300, 1200, 2499}) {
        Query query =
            new KnnFloatVectorQuery(FIELD, QUERY, 10, IntPoint.newRangeQuery("row", 1, accepted)) {
              @Override
              protected TopDocs exactSearch(
                  LeafReaderContext leaf, DocIdSetIterator docs, QueryTimeout timeout) {
                throw new AssertionError("fell back with " + accepted + " accepted rows");
              }
            };
        assertEquals(10, new IndexSearcher(reader).count(query));
      }
    }
  }

  public void testExactQueryTellsApartDistancesWhoseScoresTie() throws IOException {
    // Rows this short all have the Euclidean score 1.0f.
    float[][] rows = Data.clustered(630, 16, 3);
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= 1e-6f;
      }
    }
    float[][] indexed = Arrays.copyOf(rows, 600);
    try (Directory directory = index(indexed, ours(), TestUtil.getDefaultCodec(), ours());
        DirectoryReader reader = DirectoryReader.open(directory)) {
      for (float[] target : Arrays.copyOfRange(rows, 600, 630)) {
        TopDocs hits =
            new IndexSearcher(reader)
                .search(new JlannVectorQuery(FIELD, target, 10, Accuracy.exact()), 10);
        assertEquals(1, hits.scoreDocs[9].score, 0);
        assertEquals(
            Data.nearest(Metric.EUCLIDEAN, indexed, target, 10, any -> true).stream()
                .sorted()
                .toList(),
            Arrays.stream(hits.scoreDocs).map(hit -> hit.doc).toList());
      }
    }
  }
}
