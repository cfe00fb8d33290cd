package io.github.jlann.springai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.query.Accuracy;
import io.github.jlann.store.VectorStore;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.ai.document.Document;
import org.springframework.ai.vectorstore.SearchRequest;
import org.springframework.ai.vectorstore.SimpleVectorStore;
import org.springframework.ai.vectorstore.filter.Filter;
import org.springframework.ai.vectorstore.filter.Filter.Expression;
import org.springframework.ai.vectorstore.filter.Filter.ExpressionType;
import org.springframework.ai.vectorstore.filter.FilterExpressionBuilder;
import org.springframework.ai.vectorstore.observation.VectorStoreObservationContext;
import org.springframework.context.support.GenericApplicationContext;

class JlannVectorStoreTest {
  private static final WordCounts MODEL = new WordCounts();

  /** Shared, since each of Spring AI's builders loads a tokenizer's vocabulary. */
  private static final JlannVectorStore.Builder EXACT =
      JlannVectorStore.builder(MODEL).accuracy(Accuracy.exact());

  private final ObservationRegistry registry = ObservationRegistry.create();
  @TempDir Path folder;
  private JlannVectorStore store;

  @BeforeEach
  void open() {
    MODEL.calls = 0;
    store = EXACT.folder(folder).observationRegistry(registry).build();
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void scoresAreCosinesAndAThresholdOfZeroAcceptsAll() {
    store.add(Stream.of("-a", "b", "a a a b b b b", "a a").map(Document::new).toList());
    assertThat(scores(9, 0)).containsExactly(1.0, 0.6, 0.0, -1.0);
    assertThat(scores(Integer.MAX_VALUE, 0.6)).containsExactly(1.0, 0.6);
    assertThat(scores(9, 1)).containsExactly(1.0);
    assertThat(scores(3, 0)).containsExactly(1.0, 0.6, 0.0);
    assertThat(scores(0, 0)).isEmpty();
    assertThat(store.similaritySearch("a"))
        .extracting(found -> found.getMetadata().get("distance"))
        .containsExactly(0.0, 0.4, 1.0, 2.0);
  }

  @Test
  void anExactSearchAgreesWithTheSimpleStore() {
    Random random = new Random(1);
    List<Document> documents =
        Stream.generate(() -> new Document(words(random))).limit(500).toList();
    SimpleVectorStore truth = SimpleVectorStore.builder(MODEL).build();
    truth.add(documents);
    store.add(documents);
    assertThat(MODEL.calls).as("one call each for the truth, and a few batches").isLessThan(550);
    for (int i = 0; i < 20; i++) {
      SearchRequest request =
          SearchRequest.builder().query(words(random)).topK(9).similarityThreshold(0.1).build();
      assertThat(store.similaritySearch(request))
          .isNotEmpty()
          .zipSatisfy(
              truth.similaritySearch(request),
              (found, expected) ->
                  assertThat(found.getScore()).isCloseTo(expected.getScore(), within(1e-6)));
    }
  }

  @Test
  void everyChangeIsCommittedWhenItsCallReturns() throws IOException {
    List.of("a", "b", "c").forEach(id -> add(id, Map.of("name", id)));
    assertThat(committed()).isEqualTo(3);
    store.delete(List.of("a", "a", "unknown"));
    assertThat(committed()).isEqualTo(2);
    store.delete("name == 'b'");
    assertThat(committed()).isOne();
  }

  @Test
  void metadataKeepsItsTypesAcrossARestart() {
    ZonedDateTime time = Instant.ofEpochSecond(9, 123456789).atZone(ZoneId.of("Asia/Kolkata"));
    List<Object> values = new ArrayList<>(List.of("\"😀\n", true, 1, 1L, 1.1f, Double.NaN));
    values.addAll(List.of((byte) 1, (short) 1, new BigDecimal("1.10"), BigInteger.TEN.pow(30)));
    values.addAll(List.of(time, time.toOffsetDateTime(), time.toInstant(), time.toLocalDate()));
    values.addAll(List.of(time.toLocalDateTime(), Date.from(time.toInstant()), new UUID(-1, 2)));
    values.addAll(List.of(Set.of(1), Map.of(1L, Arrays.asList("list", null)), List.of()));
    Map<String, Object> metadata = new HashMap<>(Map.of("all", values));
    values.forEach(value -> metadata.put("key" + metadata.size(), value));
    add("a", metadata);
    close();
    open();
    metadata.put("distance", 0.0);
    assertThat(store.similaritySearch("a").getFirst().getMetadata()).isEqualTo(metadata);
  }

  @Test
  void aRepeatedIdReplacesTheWholeDocument() {
    add("id", Map.of("old", List.of(1)));
    store.add(List.of(new Document("id", "b", Map.of()), new Document("id", "a a", Map.of())));
    assertThat(store.similaritySearch("a"))
        .containsExactly(
            Document.builder().id("id").text("a a").metadata("distance", 0.0).score(1.0).build());
  }

  @Test
  void emptyInputChangesNothing() {
    store.add(List.of());
    store.delete(List.of());
    store.delete("a != 1");
    assertThat(MODEL.calls).isZero();
    assertThat(store.similaritySearch("a")).isEmpty();
  }

  @Test
  void aBadDocumentIsNamedBeforeAnyIsEmbedded() {
    List<Object> endless = new ArrayList<>();
    endless.add(endless);
    assertRefused("a", Map.of("k", Path.of("a").toUri()), "'k' holds a java.net.URI");
    assertRefused("a", Map.of("k", List.of(new int[0], 1)), "cannot be stored");
    assertRefused("a", Map.of("k", endless), "nested");
    assertRefused("a", Map.of("k", List.of("\ud83d")), "surrogate");
    assertRefused("a", Map.of("k", "\ud83d"), "surrogate");
    assertRefused("cut \ud83d", Map.of(), "surrogate");
    assertRefused("a", Map.of("jlann:value:k", 1), "cannot start with");
    assertThat(MODEL.calls).isZero();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.add(List.of(new Document("a"), new Document("b -b"))))
        .withMessageContaining("zero");
    assertThat(store.similaritySearch("a")).isEmpty();
  }

  @Test
  void textFiltersReadQuotedKeysDatesAndLists() {
    Date noon = Date.from(Instant.parse("2024-05-01T12:00:00Z"));
    add("a", Map.of("file name", "it's", "seen", noon, "tags", List.of("x"), "size", 1.1f));
    add("b", Map.of());
    assertThat(found("'file name' == \"it's\"")).containsExactly("a");
    assertThat(found("seen >= '2024-05-01T12:00:00Z'")).containsExactly("a");
    assertThat(found("tags IS NULL")).containsExactly("b");
    assertThat(found("size == 1.1")).containsExactly("a");
    assertThat(found("size < 1")).as("a missing key is least").containsExactly("b");
  }

  @Test
  void aFilterThatCannotBeAnsweredDeletesNothing() {
    add("a", Map.of("year", 2020, "tags", List.of(List.of("x"))));
    Filter.Key year = new Filter.Key("year");
    Stream.of("2020", true, Instant.EPOCH, Double.NaN, DayOfWeek.MONDAY, List.of(1))
        .map(value -> new Expression(ExpressionType.NE, year, new Filter.Value(value)))
        .forEach(filter -> assertNotDeleted(filter, "'year'"));
    assertNotDeleted(new FilterExpressionBuilder().ne("tags", "y").build(), "'tags'");
    assertNotDeleted(new Expression(ExpressionType.NIN, year, new Filter.Value(1)), "needs a list");
    assertNotDeleted(new Expression(ExpressionType.NE, year), "needs a value");
    assertNotDeleted(new Expression(ExpressionType.NOT, year), "needs a condition");
    assertNotDeleted(new Expression(ExpressionType.ISNULL, new Filter.Value(1)), "needs a key");
    assertNotDeleted(null, "null");
  }

  @Test
  void aFilterCanBeAVeryLongChain() {
    add("a", Map.of("name", "9999"));
    add("b", Map.of("name", "10000"));
    FilterExpressionBuilder b = new FilterExpressionBuilder();
    FilterExpressionBuilder.Op any = b.eq("name", "0");
    for (int i = 1; i < 10_000; i++) {
      any = b.or(b.group(any), b.eq("name", Integer.toString(i)));
    }
    store.delete(any.build());
    assertThat(found(null)).containsExactly("b");
  }

  @Test
  void operationsAreObserved() {
    List<VectorStoreObservationContext> seen = new ArrayList<>();
    registry
        .observationConfig()
        .observationHandler(any -> true)
        .observationPredicate((name, context) -> seen.add((VectorStoreObservationContext) context));
    add("a", Map.of());
    store.similaritySearch("a");
    assertThat(seen)
        .extracting(VectorStoreObservationContext::getOperationName)
        .containsExactly("add", "query");
    assertThat(seen.getLast().getDatabaseSystem()).isEqualTo("jlann");
    assertThat(seen.getLast().getDimensions()).isEqualTo(WordCounts.DIMENSION);
    assertThat(MODEL.calls).isEqualTo(2);
  }

  @Test
  void springClosesTheBeanButAGivenStoreStaysOpen() throws IOException {
    VectorStore own = store.<VectorStore>getNativeClient().orElseThrow();
    JlannVectorStore.builder(MODEL).store(own).build().close();
    assertThat(own.size()).isZero();
    try (GenericApplicationContext context = new GenericApplicationContext()) {
      context.registerBean(JlannVectorStore.class, () -> store);
      context.refresh();
    }
    assertThatIllegalStateException().isThrownBy(own::size);
  }

  @Test
  void theBuilderRefusesWhatItCannotUse(@TempDir Path other) throws IOException {
    JlannVectorStore.Builder builder = JlannVectorStore.builder(MODEL);
    assertThatIllegalStateException().isThrownBy(builder::build);
    assertThatThrownBy(builder.folder(folder)::build).isInstanceOf(UncheckedIOException.class);
    try (VectorStore euclidean = VectorStore.open(other)) {
      assertThatIllegalStateException().isThrownBy(builder.store(euclidean)::build);
      assertThatIllegalArgumentException()
          .isThrownBy(JlannVectorStore.builder(MODEL).store(euclidean)::build)
          .withMessageContaining("euclidean");
    }
  }

  private void assertRefused(String text, Map<String, Object> metadata, String cause) {
    List<Document> batch = List.of(new Document("a"), new Document("bad", text, metadata));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.add(batch))
        .withMessageContainingAll("document 'bad'", cause);
  }

  private void assertNotDeleted(Expression filter, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.delete(filter))
        .withMessageContaining(cause);
    assertThat(found(null)).hasSize(1);
  }

  private void add(String id, Map<String, Object> metadata) {
    store.add(List.of(new Document(id, "a", metadata)));
  }

  private Stream<String> found(String filter) {
    SearchRequest request = SearchRequest.builder().query("a").filterExpression(filter).build();
    return store.similaritySearch(request).stream().map(Document::getId);
  }

  private Stream<Double> scores(int topK, double threshold) {
    SearchRequest request =
        SearchRequest.builder().query("a").topK(topK).similarityThreshold(threshold).build();
    return store.similaritySearch(request).stream().map(Document::getScore);
  }

  /** A second reader sees only what would outlive a crash. */
  private long committed() throws IOException {
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      return reader.size();
    }
  }

  private static String words(Random random) {
    return random.ints(20, 0, 100).mapToObj(Integer::toString).collect(Collectors.joining(" "));
  }
}
