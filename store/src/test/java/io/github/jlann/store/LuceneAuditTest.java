package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries that are unlike the rows get their recall through Lucene, on either layout. */
@Statistical
class LuceneAuditTest {
  private static final int DIMENSION = 48;
  private static final float[][] ROWS = Data.clustered(18_000, DIMENSION, seed(1));
  private static final float[][] QUERIES = Data.gaussian(500, DIMENSION, 1, seed(2));
  private static final List<List<Integer>> NEAREST =
      Arrays.stream(QUERIES)
          .map(query -> Data.nearest(Metric.EUCLIDEAN, ROWS, query, 10, any -> true))
          .toList();

  /** Merges keep the order of the documents, so a document's number is its row. */
  private static Sample recall(IndexWriter writer, Function<float[], Query> queries)
      throws IOException {
    Sample recalls = new Sample();
    try (DirectoryReader reader = DirectoryReader.open(writer)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      for (int q = 0; q < QUERIES.length; q++) {
        ScoreDoc[] hits = searcher.search(queries.apply(QUERIES[q]), 10).scoreDocs;
        recalls.addRecall(NEAREST.get(q), Arrays.stream(hits).map(hit -> hit.doc).toList());
      }
    }
    return recalls;
  }

  @ParameterizedTest
  @EnumSource(Layout.class)
  void theAuditOutlastsReadersAndMerges(Layout layout) throws IOException {
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(JlannVectorsFormat.builder().layout(layout).build().toCodec())
            .setMergePolicy(new LogDocMergePolicy())
            .setMaxBufferedDocs(ROWS.length / 2);
    Function<float[], Query> stock = query -> new KnnFloatVectorQuery("v", query, 10);
    Function<float[], Query> own = query -> new JlannVectorQuery("v", query, 10, Accuracy.DEFAULT);
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = new IndexWriter(directory, config)) {
      for (float[] row : ROWS) {
        writer.addDocument(List.of(new KnnFloatVectorField("v", row)));
      }
      assertThat(recall(writer, stock)).reaches(0.95);
      assertThat(recall(writer, own)).reaches(0.95);

      writer.forceMerge(1);
      assertThat(
              recall(
                  writer,
                  query -> new JlannVectorQuery("v", query, 10, Accuracy.DEFAULT.unaudited())))
          .fallsShortOf(0.95);
      assertThat(recall(writer, stock)).reaches(0.95);
      assertThat(recall(writer, own)).reaches(0.95);

      assertThat(JlannVectorQuery.audits(directory, "v"))
          .singleElement()
          .matches(report -> report.queries() == 2L * QUERIES.length && report.effortFactor() > 1);
      assertThat(
              JlannVectorsFormat.audits(directory, "v").stream()
                  .mapToLong(AuditReport::queries)
                  .sum())
          .isGreaterThanOrEqualTo(3L * QUERIES.length);
      assertThat(JlannVectorsFormat.audits(directory, "other")).isEmpty();
    }
  }
}
