package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.query.IndexInfo;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.query.VectorIndex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FloatVectorValues;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest {
  private static final int DIMENSION = 48;
  private static final float[][] ROWS = Data.clustered(3000, DIMENSION, 1);
  private static final float[][] QUERIES = Data.clustered(20, DIMENSION, 2);

  @TempDir Path folder;

  private static float[][] stored(VectorStore store) throws IOException {
    Map<String, Entry> entries = Data.contents(store);
    return IntStream.range(0, entries.size())
        .mapToObj(row -> entries.get(Integer.toString(row)).vector())
        .toArray(float[][]::new);
  }

  private static long rawBytes(VectorStore store) throws IOException {
    return store.info().segments().stream().mapToLong(IndexInfo::rawBytes).sum();
  }

  @ParameterizedTest
  @CsvSource({
    "FLOAT16, EUCLIDEAN, 96, 0.004",
    "INT8, EUCLIDEAN, 52, 0.03",
    "INT8, COSINE, 52, 0.03",
    "INT8, DOT, 52, 0.03",
    "FLOAT16, MANHATTAN, 96, 0.004"
  })
  void roundsOnceAndAnswersForTheStoredVectors(
      Precision precision, Metric metric, long rowBytes, float tolerance) throws IOException {
    try (VectorStore store =
        VectorStore.builder()
            .metric(metric)
            .precision(precision)
            .sketchDimension(64)
            .open(folder)) {
      store.load(Data.source(ROWS, 0, 2900));
    }
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.info().precision()).isEqualTo(precision);
      for (Entry entry : Data.entries(ROWS, 2900, ROWS.length)) {
        store.upsert(entry);
        if (entry.id().endsWith("00") || entry.id().endsWith("01")) {
          store.commit();
        }
      }
      float[][] before = stored(store);
      for (int row = 0; row < ROWS.length; row++) {
        assertThat(before[row]).containsExactly(ROWS[row], within(tolerance));
      }
      store.compact();
      assertThat(Arrays.deepEquals(stored(store), before)).isTrue();
      // The first row after opening had nothing to be judged by, and was kept as it was.
      assertThat(rawBytes(store)).isBetween(rowBytes * ROWS.length, (rowBytes + 5) * ROWS.length);
      for (float[] query : QUERIES) {
        List<Hit> hits = store.search(query, 5, Accuracy.missProbability(1e-6));
        assertThat(Data.rowsOf(hits))
            .isEqualTo(Data.nearest(metric, before, query, 5, any -> true));
        assertThat((double) hits.getFirst().distance())
            .isCloseTo(
                Data.distance(metric, query, before[Data.rowsOf(hits).getFirst()]), within(1e-4));
      }
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  @Test
  void savesARoundedIndexAsItIs() throws IOException {
    float[][] rows = Data.clustered(5000, 32, 1);
    try (VectorIndex index =
        VectorIndex.builder()
            .precision(Precision.INT8)
            .layout(Layout.GRAPH)
            .sketchDimension(32)
            .build(rows)) {
      VectorStore.save(index, folder);
      try (VectorIndex mapped = VectorStore.map(folder)) {
        assertThat(mapped.info().rawBytes())
            .isEqualTo(index.info().rawBytes())
            .isEqualTo(36L * rows.length);
        assertThat(mapped.info().precision()).isEqualTo(Precision.INT8);
        for (float[] query : Data.clustered(20, 32, 2)) {
          assertThat(mapped.search(query, 10, Accuracy.effort(4)).distances())
              .isEqualTo(index.search(query, 10, Accuracy.effort(4)).distances());
        }
      }
    }
  }

  private static void add(Directory directory, Precision precision, float[][] rows, boolean merge)
      throws IOException {
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(JlannVectorsFormat.builder().precision(precision).build().toCodec())
            .setMergePolicy(new LogDocMergePolicy());
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      for (float[] row : rows) {
        writer.addDocument(List.of(new KnnFloatVectorField("v", row)));
        writer.addDocument(List.of());
      }
      if (merge) {
        writer.forceMerge(1);
      }
    }
  }

  private static List<float[]> vectors(Directory directory) throws IOException {
    List<float[]> vectors = new ArrayList<>();
    try (DirectoryReader reader = DirectoryReader.open(directory)) {
      for (LeafReaderContext leaf : reader.leaves()) {
        FloatVectorValues values = leaf.reader().getFloatVectorValues("v");
        for (int row = 0; row < values.size(); row++) {
          vectors.add(values.vectorValue(row).clone());
        }
      }
    }
    return vectors;
  }

  @Test
  void aLuceneMergeRoundsOnlyWhatWasNeverRounded() throws IOException {
    try (Directory directory = new ByteBuffersDirectory()) {
      add(directory, Precision.FLOAT16, Arrays.copyOf(ROWS, 10), false);
      add(directory, Precision.LOSSLESS, Arrays.copyOfRange(ROWS, 10, 200), false);
      List<float[]> before = vectors(directory);
      add(directory, Precision.INT8, Arrays.copyOfRange(ROWS, 200, 210), true);
      List<float[]> after = vectors(directory);
      assertThat(before.get(9)).isNotEqualTo(ROWS[9]).isEqualTo(after.get(9));
      assertThat(before.get(10))
          .isEqualTo(ROWS[10])
          .isNotEqualTo(after.get(10))
          .containsExactly(after.get(10), within(0.03f));
    }
  }
}
