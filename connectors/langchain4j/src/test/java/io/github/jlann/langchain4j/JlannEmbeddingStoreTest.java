package io.github.jlann.langchain4j;

import static dev.langchain4j.store.embedding.filter.MetadataFilterBuilder.metadataKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.langchain4j.data.document.Metadata;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.store.embedding.EmbeddingMatch;
import dev.langchain4j.store.embedding.EmbeddingSearchRequest;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.langchain4j.store.embedding.filter.Filter;
import dev.langchain4j.store.embedding.filter.comparison.IsEqualTo;
import dev.langchain4j.store.embedding.inmemory.InMemoryEmbeddingStore;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.Metric;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class JlannEmbeddingStoreTest {
  private static final Embedding EAST = vector(1, 0);

  @RegisterExtension final StoreExtension fresh = new StoreExtension();
  private JlannEmbeddingStore store;

  @BeforeEach
  void takeStore() {
    store = fresh.store;
  }

  @Test
  void scoresAreOnTheScaleOfLangChain4j() {
    store.addAll(List.of(vector(-3, 0), vector(0, 2), vector(5, 0)));
    assertThat(scores(0)).containsExactly(1.0, 0.5, 0.0);
    assertThat(scores(0.75)).containsExactly(1.0);
    store.add(vector(3, 4));
    assertThat(scores(0.8)).containsExactly(1.0, 0.8);
  }

  @Test
  void anExactSearchAgreesWithTheInMemoryStore(@TempDir Path folder) {
    Random random = new Random(1);
    List<Embedding> rows = Stream.generate(() -> gaussian(random)).limit(2000).toList();
    List<TextSegment> segments = rows.stream().map(row -> TextSegment.from("a")).toList();
    EmbeddingStore<TextSegment> truth = new InMemoryEmbeddingStore<>();
    try (JlannEmbeddingStore exact =
        JlannEmbeddingStore.builder().folder(folder).accuracy(Accuracy.exact()).build()) {
      truth.addAll(exact.addAll(rows, segments), rows, segments);
      for (int i = 0; i < 30; i++) {
        EmbeddingSearchRequest request = new EmbeddingSearchRequest(gaussian(random), 9, 0.6, null);
        assertThat(exact.search(request).matches())
            .isNotEmpty()
            .zipSatisfy(
                truth.search(request).matches(),
                (found, expected) -> {
                  assertThat(found.embeddingId()).isEqualTo(expected.embeddingId());
                  assertThat(found.embedding()).isEqualTo(expected.embedding());
                  assertThat(found.score()).isCloseTo(expected.score(), within(1e-6));
                });
      }
    }
  }

  @Test
  void everyChangeIsCommittedWhenItsCallReturns() throws IOException {
    List.of("a", "b", "c", "d").forEach(id -> add(id, Map.of("name", id)));
    assertThat(committed()).isEqualTo(4);
    store.remove("a");
    assertThat(committed()).isEqualTo(3);
    store.removeAll(metadataKey("name").isEqualTo("b"));
    assertThat(committed()).isEqualTo(2);
    store.removeAll();
    assertThat(committed()).isZero();
  }

  @Test
  void metadataKeepsItsTypesAcrossARestart() {
    UUID uuid = new UUID(-1, 2);
    Map<String, ?> metadata =
        Map.of("u", uuid, "s", uuid.toString(), "i", 1, "l", 1L, "f", 1.1f, "d", 1.1, "😀", "");
    add("a", metadata);
    store.close();
    try (JlannEmbeddingStore again = JlannEmbeddingStore.builder().folder(fresh.folder).build()) {
      assertThat(again.search(new EmbeddingSearchRequest(EAST, 1, 0.0, null)).matches())
          .containsExactly(new EmbeddingMatch<>(1.0, "a", EAST, segment(metadata)));
    }
  }

  @Test
  void aRepeatedIdReplacesTheWholeEntry() {
    add("a", Map.of("old", 1));
    store.addAll(List.of("a", "a"), List.of(EAST, vector(0, 1)), null);
    assertThat(search(null)).containsExactly(new EmbeddingMatch<>(0.5, "a", vector(0, 1), null));
  }

  @Test
  void emptyInputChangesNothing() {
    assertThat(store.addAll(List.of())).isEmpty();
    assertThat(store.addAll(List.of(), List.of())).isEmpty();
    store.removeAll(Arrays.asList("unknown", null));
    store.removeAll(metadataKey("a").isNotEqualTo(1));
    assertThat(search(metadataKey("a").isNotEqualTo(1))).isEmpty();
  }

  @Test
  void aBadRowIsNamedAndItsBatchIsNotStored() {
    TextSegment good = TextSegment.from("good");
    assertRefused(" ", EAST, good, "blank");
    assertRefused("b", null, good, "embedding cannot be null");
    assertRefused("b", vector(0, 0), good, "zero");
    assertRefused("b", vector(1, Float.NaN), good, "NaN");
    assertRefused("b", vector(1, 2, 3), good, "3");
    assertRefused("b", EAST, TextSegment.from("cut \ud83d"), "surrogate");
    assertRefused("b", EAST, segment(Map.of("k", "\ud83d")), "surrogate");
    assertRefused("b", EAST, segment(Map.of("jlann:bare", 1)), "cannot start with");
  }

  @Test
  void aFilterThatCannotBeAnsweredRemovesNothing() {
    add("a", Map.of("year", 2020));
    Filter custom = any -> true;
    assertThatThrownBy(() -> store.removeAll(Filter.not(custom)))
        .isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> search(custom)).isInstanceOf(UnsupportedOperationException.class);
    for (Object value :
        List.of("2020", true, LocalDate.EPOCH, new BigDecimal("0.10000000000000000001"))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.removeAll(Filter.not(new IsEqualTo("year", value))))
          .withMessageContaining("'year'");
    }
    assertThat(search(null)).hasSize(1);
  }

  @Test
  void aFilterCanBeAVeryLongChain() {
    add("a", Map.of("name", "19999"));
    add("b", Map.of("name", "20000"));
    Filter any = metadataKey("name").isEqualTo("0");
    for (int i = 1; i < 20_000; i++) {
      any = any.or(metadataKey("name").isEqualTo(Integer.toString(i)));
    }
    assertThat(search(any)).extracting(EmbeddingMatch::embeddingId).containsExactly("a");
  }

  @Test
  void aSearchBesideChangesReturnsWholeEntries() {
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 15; i++) {
                store.add("a", vector(1, 0));
                store.add("a", vector(-1, 0));
                store.remove("a");
              }
            });
    while (!writer.isDone()) {
      for (EmbeddingMatch<TextSegment> match : search(null)) {
        assertThat(match.score()).isEqualTo((match.embedding().vector()[0] + 1) / 2.0);
      }
    }
    writer.join();
  }

  @Test
  void aGivenStoreStaysOpen() throws IOException {
    store.add(EAST);
    try (VectorStore reader = VectorStore.openReadOnly(fresh.folder)) {
      store = JlannEmbeddingStore.builder().store(reader).build();
      assertThat(search(null)).hasSize(1);
      assertThatIllegalStateException().isThrownBy(store::removeAll);
      store.close();
      assertThat(reader.size()).isOne();
    }
  }

  @Test
  void aFailedCommitLeavesABorrowedStoreToItsOwner(@TempDir Path other) throws IOException {
    try (VectorStore owned = VectorStore.builder().metric(Metric.COSINE).open(other)) {
      owned.upsert("the owner's", EAST.vector());
      JlannEmbeddingStore borrower = JlannEmbeddingStore.builder().store(owned).build();
      // Lucene cannot create its record of the first commit where a folder has that name.
      Path obstacle = Files.createDirectory(other.resolve("pending_segments_1"));
      assertThatThrownBy(() -> borrower.add(EAST)).isInstanceOf(UncheckedIOException.class);
      Files.deleteIfExists(obstacle);
    }
    try (VectorStore reopened = VectorStore.openReadOnly(other)) {
      assertThat(reopened.get("the owner's")).isPresent();
    }
  }

  @Test
  void theBuilderRefusesWhatItCannotUse(@TempDir Path other) throws IOException {
    assertThatIllegalStateException().isThrownBy(JlannEmbeddingStore.builder()::build);
    assertThatThrownBy(JlannEmbeddingStore.builder().folder(fresh.folder)::build)
        .isInstanceOf(UncheckedIOException.class);
    try (VectorStore euclidean = VectorStore.open(other)) {
      euclidean.upsert("a", EAST.vector());
      JlannEmbeddingStore.Builder builder = JlannEmbeddingStore.builder().store(euclidean);
      assertThatIllegalArgumentException().isThrownBy(builder::build);
      assertThatIllegalStateException().isThrownBy(builder.folder(other)::build);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(JlannEmbeddingStore.builder().folder(other)::build)
        .withMessageContaining("euclidean");
  }

  private void assertRefused(String id, Embedding embedding, TextSegment segment, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                store.addAll(
                    List.of("a", id), Arrays.asList(EAST, embedding), Arrays.asList(null, segment)))
        .withMessageContainingAll(" 1", cause);
    assertThat(search(null)).isEmpty();
  }

  private void add(String id, Map<String, ?> metadata) {
    store.addAll(List.of(id), List.of(EAST), List.of(segment(metadata)));
  }

  private List<EmbeddingMatch<TextSegment>> search(Filter filter) {
    return store.search(new EmbeddingSearchRequest(EAST, Integer.MAX_VALUE, 0.0, filter)).matches();
  }

  private List<Double> scores(double least) {
    return store.search(new EmbeddingSearchRequest(EAST, 9, least, null)).matches().stream()
        .map(EmbeddingMatch::score)
        .toList();
  }

  /** A second reader sees only what would outlive a crash. */
  private long committed() throws IOException {
    try (VectorStore reader = VectorStore.openReadOnly(fresh.folder)) {
      return reader.size();
    }
  }

  private static TextSegment segment(Map<String, ?> metadata) {
    return TextSegment.from("text", Metadata.from(metadata));
  }

  private static Embedding vector(float... values) {
    return Embedding.from(values);
  }

  private static Embedding gaussian(Random random) {
    return Embedding.from(Stream.generate(() -> (float) random.nextGaussian()).limit(48).toList());
  }
}
