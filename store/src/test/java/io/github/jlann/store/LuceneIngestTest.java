package io.github.jlann.store;

import static io.github.jlann.testing.Seeds.seed;
import static io.github.jlann.testing.Sweeps.usualOrLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.VectorUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What steady ingest through an {@link IndexWriter} builds, and the recall that it keeps. */
class LuceneIngestTest {
  private static final int DIMENSION = 128;
  private static final int FLUSH_ROWS = 2800;
  private static final int QUERIES = usualOrLong(400, 1200);

  private static IndexWriterConfig config() {
    return new IndexWriterConfig()
        .setCodec(JlannVectorsFormat.builder().threads(2).build().toCodec())
        .setMergeScheduler(new SerialMergeScheduler())
        .setMergePolicy(new LogDocMergePolicy());
  }

  private static void add(IndexWriter writer, float[][] rows) throws IOException {
    for (float[] row : rows) {
      writer.addDocument(List.of(new KnnFloatVectorField("v", row)));
    }
    writer.flush();
  }

  /** Rows that move away from the first ones, spread out and vary along other coordinates. */
  private static float[][] drifted(int count, int step, long seed) {
    float[][] rows = Data.clustered(count, DIMENSION, seed);
    for (float[] row : rows) {
      for (int i = 0; i < DIMENSION; i++) {
        row[i] = row[i] * ((i + 7 * step) % 32 < 8 ? 1 + step / 4f : 0.3f) + step / 2f;
      }
    }
    return rows;
  }

  @Test
  @Statistical
  void recallHoldsOverManyMergesOfDriftingRows() throws IOException {
    LogDocMergePolicy policy = new LogDocMergePolicy();
    policy.setMergeFactor(3);
    List<float[]> all = new ArrayList<>();
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = new IndexWriter(directory, config().setMergePolicy(policy))) {
      for (int step = 0; step < 13; step++) {
        float[][] rows = drifted(FLUSH_ROWS, step, seed(step));
        all.addAll(List.of(rows));
        add(writer, rows);
        if (step % 4 == 0) {
          assertRecall(writer, all.toArray(float[][]::new), step);
        }
      }
    }
  }

  /** Each merge adds a little to one segment, and so starts from that segment's centroids. */
  @Test
  @Statistical
  void recallHoldsOverMergesThatInheritTheirCentroids(@TempDir Path folder) throws IOException {
    List<Boolean> inherited = new ArrayList<>();
    SegmentFactory fitting =
        new FittingFactory(
            unused -> QueryAccess.get().options(VectorIndex.builder(), Geometry.EUCLIDEAN),
            new Workers(2));
    SegmentFactory watched =
        (field, rows, context) -> {
          if (context.mergeExecutor() != null) {
            inherited.add(context.precursor() != null);
          }
          return fitting.build(field, rows, context);
        };
    MergePolicy always =
        new FilterMergePolicy(new LogDocMergePolicy()) {
          @Override
          public MergeSpecification findMerges(
              MergeTrigger trigger, SegmentInfos segments, MergeContext context) {
            if (segments.size() < 2 || !context.getMergingSegments().isEmpty()) {
              return null;
            }
            MergeSpecification all = new MergeSpecification();
            all.add(new OneMerge(segments.asList()));
            return all;
          }
        };
    List<float[]> all = new ArrayList<>(List.of(drifted(4000, 0, seed(0))));
    try (Directory directory = new MMapDirectory(folder);
        IndexWriter writer =
            new IndexWriter(
                directory,
                config()
                    .setCodec(new JlannVectorsFormat(watched).toCodec())
                    .setMergePolicy(always))) {
      add(writer, all.toArray(float[][]::new));
      int steps = 6;
      for (int step = 1; step <= steps; step++) {
        float[][] rows = drifted(step < steps ? all.size() / 4 : all.size(), step, seed(step));
        all.addAll(List.of(rows));
        add(writer, rows);
        writer.maybeMerge();
        assertRecall(writer, all.toArray(float[][]::new), step);
      }
    }
    assertThat(inherited).containsExactly(true, true, true, true, true, false);
  }

  /** The queries are drawn evenly from the rows' distributions so far. */
  private static void assertRecall(IndexWriter writer, float[][] rows, int lastStep)
      throws IOException {
    Sample own = new Sample();
    Sample stock = new Sample();
    try (DirectoryReader reader = DirectoryReader.open(writer)) {
      IndexSearcher searcher = new IndexSearcher(reader);
      for (int step = 0; step <= lastStep; step++) {
        for (float[] query :
            drifted(QUERIES / (lastStep + 1), step, seed(1000 * lastStep + 100 + step))) {
          List<Integer> truth = Data.nearest(Metric.EUCLIDEAN, rows, query, 10, any -> true);
          Query unaudited = new JlannVectorQuery("v", query, 10, Accuracy.recall(0.95).unaudited());
          own.addRecall(truth, docs(searcher.search(unaudited, 10)));
          stock.addRecall(
              truth, docs(searcher.search(new KnnFloatVectorQuery("v", query, 10), 10)));
        }
      }
    }
    assertThat(own).as("unaudited, after flush %d", lastStep).reaches(0.95);
    assertThat(stock).as("Lucene's query, after flush %d", lastStep).reaches(0.95);
  }

  private static List<Integer> docs(TopDocs hits) {
    return Arrays.stream(hits.scoreDocs).map(hit -> hit.doc).toList();
  }

  @Test
  void aMergeUsesLucenesThreads() throws IOException {
    AtomicInteger lent = new AtomicInteger();
    SerialMergeScheduler scheduler =
        new SerialMergeScheduler() {
          @Override
          public Executor getIntraMergeExecutor(MergePolicy.OneMerge merge) {
            return task -> {
              lent.incrementAndGet();
              task.run();
            };
          }
        };
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = new IndexWriter(directory, config().setMergeScheduler(scheduler))) {
      add(writer, drifted(FLUSH_ROWS, 0, 1));
      add(writer, drifted(10, 0, 2));
      assertThat(lent).hasValue(0);
      writer.forceMerge(1);

      assertThat(lent).hasValueGreaterThan(10);
    }
  }

  @ParameterizedTest
  @EnumSource(VectorSimilarityFunction.class)
  void aCollectorsThresholdKeepsOutOnlyWhatIsBelowIt(VectorSimilarityFunction similarity)
      throws IOException {
    float[][] rows = Data.clustered(300, 8, 1);
    Arrays.stream(rows).forEach(VectorUtil::l2normalize);
    try (Directory directory = new ByteBuffersDirectory();
        IndexWriter writer = new IndexWriter(directory, config())) {
      for (float[] row : rows) {
        writer.addDocument(List.of(new KnnFloatVectorField("v", row, similarity)));
      }
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        LeafReader leaf = reader.leaves().getFirst().reader();
        ScoreDoc[] all = search(leaf, rows[0], Float.NEGATIVE_INFINITY);
        for (int rank : new int[] {0, 5, 280}) {
          assertThat(search(leaf, rows[0], all[rank].score))
              .extracting(hit -> hit.doc)
              .isEqualTo(Arrays.stream(all, 0, rank + 1).map(hit -> hit.doc).toList());
        }
      }
    }
  }

  private static ScoreDoc[] search(LeafReader leaf, float[] query, float threshold)
      throws IOException {
    KnnCollector collector =
        new TopKnnCollector(leaf.maxDoc(), Integer.MAX_VALUE) {
          @Override
          public float minCompetitiveSimilarity() {
            return Math.max(threshold, super.minCompetitiveSimilarity());
          }
        };
    leaf.searchNearestVectors("v", query, collector, AcceptDocs.fromLiveDocs(null, leaf.maxDoc()));
    return collector.topDocs().scoreDocs;
  }
}
