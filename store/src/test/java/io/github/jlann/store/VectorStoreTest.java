package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.jlann.embed.TransformType;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Codes;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorStoreTest {
  private static final float[] A = {1, 0};
  private static final float[] B = {0, 2};

  @TempDir Path folder;

  @Test
  void keepsEntriesWithTheirTypes() throws IOException {
    Map<String, Object> metadata = new LinkedHashMap<>();
    metadata.put("title", "Zoë 🙂 " + "x".repeat(40_000));
    metadata.put("", true);
    metadata.put("int", -7);
    metadata.put("long", Long.MIN_VALUE);
    metadata.put("float", 1.1f);
    metadata.put("double", Double.NaN);
    Entry full = Entry.of("a\tb/ü", A).withMetadata(metadata).withText("");
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert(full);
      store.upsert("bare", B);
    }
    try (VectorStore store = VectorStore.openReadOnly(folder)) {
      assertThat(store.get(full.id())).contains(full);
      assertThat(store.get(full.id()).orElseThrow().metadata()).containsExactlyEntriesOf(metadata);
      assertThat(store.get("bare")).contains(Entry.of("bare", B));
      assertThat(store.get("absent")).isEmpty();
      List<Hit> hits = store.search(new float[] {4, 4}, 5);
      assertThat(hits).extracting(Hit::id).containsExactly("bare", full.id());
      assertThat(hits.getLast().distance()).isEqualTo(5);
      assertThat(hits.getLast().metadata()).isEqualTo(metadata);
      assertThat(hits).extracting(Hit::text).containsExactly(Optional.empty(), Optional.of(""));
      assertThatIllegalStateException()
          .isThrownBy(() -> store.delete("bare"))
          .withMessageContaining("reading only");
    }
  }

  @Test
  void theWriterSeesItsChangesAndOthersSeeItsCommits() throws IOException {
    try (VectorStore writer = VectorStore.open(folder)) {
      assertThat(writer.search(A, 3)).isEmpty();
      writer.upsert("a", A);
      writer.commit();
      try (VectorStore reader = VectorStore.openReadOnly(folder);
          VectorStore snapshot = writer.snapshot()) {
        writer.upsert("b", B);
        writer.delete("a");
        reader.refresh();
        assertThat(writer.search(A, 3)).extracting(Hit::id).containsExactly("b");
        assertThat(reader.search(A, 3)).extracting(Hit::id).containsExactly("a");
        writer.compact();
        reader.refresh();
        snapshot.refresh();
        assertThat(reader.search(A, 3)).extracting(Hit::id).containsExactly("b");
        assertThat(snapshot.search(A, 3)).extracting(Hit::id).containsExactly("a");
      }
    }
  }

  @Test
  void aSnapshotOutlivesItsWriter() throws IOException {
    VectorStore snapshot;
    try (VectorStore writer = VectorStore.open(folder)) {
      writer.upsertAll(List.of(Entry.of("a", A), Entry.of("b", B)));
      writer.commit();
      writer.delete("b");
      writer.commit();
      snapshot = writer.snapshot();
    }
    try (snapshot) {
      assertThat(snapshot.search(A, 3)).extracting(Hit::id).containsExactly("a");
      assertThat(snapshot.info().bytesOnDisk()).isPositive();
    }
  }

  @Test
  void rollbackDiscardsAndCloses() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("a", A);
      store.commit();
      store.upsert("b", B);
      store.rollback();
      assertThatIllegalStateException().isThrownBy(store::size).withMessageContaining("is closed");
    }
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(Data.contents(store)).containsOnlyKeys("a");
    }
  }

  @Test
  void aBadEntryChangesNothing() throws IOException {
    try (VectorStore store = VectorStore.builder().metric(Metric.COSINE).open(folder)) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () ->
                  store.upsertAll(List.of(Entry.of("a", new float[] {1, 2, 3}), Entry.of("b", B))))
          .withMessage("row 1 has dimension 2, but 3 is expected (id 'b')");
      store.upsert("a", A);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.upsert("a", new float[2]))
          .withMessageContaining("all zeros");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.upsert("a", new float[] {1, Float.NaN}))
          .withMessageContaining("NaN at coordinate 1");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.search(new float[3], 1))
          .withMessageContaining("query has dimension 3");
      assertThat(Data.contents(store)).containsExactly(Map.entry("a", Entry.of("a", A)));
    }
    for (String id : List.of("", "\ud83d", "é".repeat(16_384))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Entry.of(id, A))
          .withMessageContaining("an id");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Entry.of("a", A).withMetadata(Map.of("tags", Map.of())))
        .withMessageContaining("'tags'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Entry.of("a", A).withText("cut \ud83d"))
        .withMessageContaining("the text has half a surrogate pair");
  }

  @Test
  void settingsThatCannotServeTheVectorsAreRefusedAtTheFirst() throws IOException {
    try (VectorStore store =
        VectorStore.builder().transform(TransformType.ROTATION).sketchDimension(32).open(folder)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.upsert("a", new float[100]))
          .withMessageContaining("cannot reduce");
      store.upsert("a", A);
      assertThat(store.size()).isOne();
    }
  }

  @Test
  void anExistingStoreKeepsItsMetric() throws IOException {
    VectorStore.builder().metric(Metric.MANHATTAN).open(folder).close();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> VectorStore.builder().metric(Metric.DOT).open(folder))
        .withMessageContaining("has the metric manhattan, not dot");
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert("a", A);
      assertThat(store.search(B, 1).getFirst().distance()).isEqualTo(3);
    }
  }

  @Test
  void numbersAreNeverReused() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.nextNumber()).isZero();
      store.upsertAll(
          Stream.of("41", "099", "x", "9".repeat(30)).map(id -> Entry.of(id, A)).toList());
      assertThat(store.deleteMatching(Filter.all())).isEqualTo(4);
    }
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.nextNumber()).isEqualTo(42);
    }
  }

  @Test
  void aLoadReplacesOlderEntriesAndItsOwnRepeats() throws IOException {
    Iterator<Entry> entries =
        List.of(Entry.of("0", A), Entry.of("old", B), Entry.of("0", B)).iterator();
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsertAll(List.of(Entry.of("old", A), Entry.of("kept", A)));
      assertThat(store.load(() -> entries.hasNext() ? entries.next() : null)).isEqualTo(3);
      assertThat(Data.contents(store).values())
          .containsExactlyInAnyOrder(Entry.of("0", B), Entry.of("old", B), Entry.of("kept", A));
    }
  }

  @Test
  void neverTouchesSomeoneElsesFolder() throws IOException {
    Path notes = Files.writeString(folder.resolve("_0.txt"), "mine");
    assertThatIOException()
        .isThrownBy(() -> VectorStore.open(folder))
        .withMessageContaining("is not empty");
    assertThatIOException()
        .isThrownBy(() -> VectorStore.builder().replace(folder))
        .withMessageContaining("is not empty");
    assertThatIOException()
        .isThrownBy(() -> VectorStore.open(notes))
        .withMessageContaining("is a file");
    assertThatIOException()
        .isThrownBy(() -> VectorStore.openReadOnly(folder.resolve("absent")))
        .withMessageContaining("no such index");
    assertThat(folder.toFile().list()).containsExactly("_0.txt");
    Path lucene = folder.resolve("lucene");
    try (Directory directory = FSDirectory.open(lucene)) {
      new IndexWriter(directory, new IndexWriterConfig().setCodec(new Lucene104Codec())).close();
    }
    assertThatIOException()
        .isThrownBy(() -> VectorStore.builder().replace(lucene))
        .withMessageContaining("not a JLANN store");
  }

  @Test
  void aReplacedStoreStaysUntilTheNewOneCommits() throws IOException {
    try (VectorStore store = VectorStore.builder().create(folder)) {
      store.upsert("old", A);
    }
    assertThatIOException()
        .isThrownBy(() -> VectorStore.builder().create(folder))
        .withMessageContaining("already holds an index");
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      for (boolean commit : List.of(false, true)) {
        VectorStore store = VectorStore.builder().metric(Metric.DOT).replace(folder);
        store.upsert("new", new float[3]);
        assertThat(store.size()).isOne();
        if (commit) {
          store.commit();
        }
        store.rollback();
        reader.refresh();
        assertThat(Data.contents(reader)).containsOnlyKeys(commit ? "new" : "old");
        assertThat(reader.info().metric()).isEqualTo(commit ? Metric.DOT : Metric.EUCLIDEAN);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"EUCLIDEAN,SIGN,600", "DOT,INT8,40", "COSINE,FLOAT,40", "MANHATTAN,SIGN,40"})
  void aSavedIndexMapsBackWithTheSameAnswers(Metric metric, Codes codes, int dimension)
      throws IOException {
    float[][] queries = Data.clustered(20, dimension, 2);
    VectorIndex index =
        VectorIndex.builder()
            .metric(metric)
            .codes(codes)
            .sketchDimension(32)
            .build(Data.clustered(2100, dimension, 1))
            .calibratedOn(queries);
    VectorStore.save(index, folder);
    VectorIndex mapped = VectorStore.map(folder);
    assertThat(mapped).hasToString(index.toString());
    try (VectorStore store = VectorStore.open(folder)) {
      for (float[] query : queries) {
        Accuracy accuracy = Accuracy.recall(0.7).unaudited();
        Neighbors expected = index.search(query, 10, accuracy);
        assertThat(mapped.search(query, 10, accuracy))
            .usingRecursiveComparison()
            .isEqualTo(expected);
        assertThat(Data.rowsOf(store.search(query, 10, accuracy)))
            .isEqualTo(Arrays.stream(expected.rows()).boxed().toList());
      }
      store.delete("0");
    }
    assertThatIOException()
        .isThrownBy(() -> VectorStore.map(folder))
        .withMessageContaining("not its row numbers");
  }

  @Test
  void anEmptyIndexCanBeSaved() throws IOException {
    VectorStore.save(VectorIndex.builder().metric(Metric.DOT).build(new float[0][]), folder);
    assertThat(VectorStore.map(folder).search(A, 1).size()).isZero();
    assertThat(VectorStore.map(folder).metric()).isEqualTo(Metric.DOT);
  }
}
