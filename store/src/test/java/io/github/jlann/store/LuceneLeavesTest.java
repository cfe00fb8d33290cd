package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.store.internal.document.Documents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BitSet;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How Lucene's segments become leaves: their accepted documents, similarity and parents. */
class LuceneLeavesTest {
  private static final float[][] ROWS = Data.clustered(3000, 16, seed(1));
  private static final float[] QUERY = Data.clustered(1, 16, seed(2))[0];

  private static IndexWriterConfig config() {
    return new IndexWriterConfig()
        .setCodec(JlannVectorsFormat.builder().sketchDimension(32).threads(1).build().toCodec())
        .setMergePolicy(NoMergePolicy.INSTANCE);
  }

  private static void addRows(IndexWriter writer) throws IOException {
    for (float[] row : ROWS) {
      writer.addDocument(List.of(new KnnFloatVectorField("v", row)));
    }
  }

  /** Documents whose cost is whatever is claimed. */
  private static AcceptDocs claiming(int cost, Bits bits) {
    return new AcceptDocs() {
      @Override
      public Bits bits() {
        return bits;
      }

      @Override
      public DocIdSetIterator iterator() {
        throw new UnsupportedOperationException();
      }

      @Override
      public int cost() {
        return cost;
      }
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3000})
  void theClaimedCostOfAFilterChangesNothing(int cost) throws IOException {
    FixedBitSet odd = new FixedBitSet(ROWS.length);
    IntStream.range(0, ROWS.length / 2).forEach(i -> odd.set(2 * i + 1));
    try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config())) {
      addRows(writer);
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        LeafReader leaf = reader.leaves().getFirst().reader();
        for (Bits bits : List.of(odd, odd.asReadOnlyBits())) {
          // So many results make it an exact scan.
          TopDocs found =
              leaf.searchNearestVectors("v", QUERY, 700, claiming(cost, bits), Integer.MAX_VALUE);
          assertThat(Arrays.stream(found.scoreDocs).map(hit -> hit.doc))
              .containsExactlyInAnyOrderElementsOf(
                  Data.nearest(Metric.EUCLIDEAN, ROWS, QUERY, 700, odd::get));
          assertThat(found.totalHits.value()).isBetween(1300L, 1500L);
        }
      }
    }
  }

  @Test
  void aManhattanStoreIsSearchedUnderItsFieldsSimilarity(@TempDir Path folder) throws IOException {
    try (VectorStore store =
        VectorStore.builder().metric(Metric.MANHATTAN).sketchDimension(32).open(folder)) {
      store.load(Data.source(ROWS, 0, ROWS.length));
    }
    try (Directory directory = FSDirectory.open(folder);
        DirectoryReader reader = DirectoryReader.open(directory)) {
      Query query = new JlannVectorQuery(Documents.VECTOR, QUERY, 20, Accuracy.DEFAULT);
      ScoreDoc[] hits = new IndexSearcher(reader).search(query, 20).scoreDocs;
      assertThat(Arrays.stream(hits).map(hit -> hit.doc))
          .containsExactlyElementsOf(Data.nearest(Metric.EUCLIDEAN, ROWS, QUERY, 20, any -> true));
      assertThat(hits[0].score)
          .isCloseTo(
              VectorSimilarityFunction.EUCLIDEAN.compare(QUERY, ROWS[hits[0].doc]), within(1e-6f));
    }
  }

  /** The first family holds the 400 nearest rows, so the first rounds find only one parent. */
  @Test
  void aParentJoinFindsTheNearestChildOfEachOfTheNearestParents() throws IOException {
    List<Integer> byDistance =
        Data.nearest(Metric.EUCLIDEAN, ROWS, QUERY, ROWS.length, any -> true);
    List<Integer> nearestChildren = new ArrayList<>();
    try (IndexWriter writer =
        new IndexWriter(new ByteBuffersDirectory(), config().setMaxBufferedDocs(2600))) {
      for (int first = 0, doc = 0, size = 400; first < ROWS.length; first += size, size = 5) {
        List<List<Field>> block = new ArrayList<>();
        for (int row : byDistance.subList(first, first + size).reversed()) {
          block.add(List.of(new KnnFloatVectorField("v", ROWS[row])));
        }
        block.add(List.of(new StringField("kind", "parent", Field.Store.NO)));
        writer.addDocuments(block);
        doc += block.size();
        nearestChildren.add(doc - 2);
      }
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        assertThat(reader.leaves()).hasSize(2);
        for (int k : new int[] {1, 10, 1000}) {
          Query query =
              new JlannVectorQuery("v", QUERY, k, Accuracy.missProbability(1e-9))
                  .withParents(
                      leaf ->
                          BitSet.of(
                              leaf.reader().postings(new Term("kind", "parent")),
                              leaf.reader().maxDoc()));
          assertThat(
                  Arrays.stream(new IndexSearcher(reader).search(query, 2000).scoreDocs)
                      .map(hit -> hit.doc))
              .containsExactlyInAnyOrderElementsOf(nearestChildren.stream().limit(k).toList());
        }
      }
    }
  }

  @Test
  void buildsAreReportedToTheInfoStream() throws IOException {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    IndexWriterConfig config =
        config()
            .setMergePolicy(new LogDocMergePolicy())
            .setMaxBufferedDocs(1500)
            .setInfoStream(new PrintStream(log, true, UTF_8));
    try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
      addRows(writer);
      writer.forceMerge(1);
    }
    assertThat(log.toString(UTF_8).lines().filter(line -> line.startsWith("JLANN ")))
        .satisfiesExactly(
            line -> assertThat(line).contains("flush of _0, field v", "1500 rows"),
            line -> assertThat(line).contains("flush of _1, field v", "1500 rows"),
            line -> assertThat(line).contains("merge into _2, field v", "3000 rows"));
  }
}
