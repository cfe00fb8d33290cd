package io.github.jlann.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.data.document.Metadata;
import dev.langchain4j.data.embedding.Embedding;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.store.embedding.EmbeddingMatch;
import dev.langchain4j.store.embedding.EmbeddingSearchRequest;
import dev.langchain4j.store.embedding.EmbeddingStore;
import dev.langchain4j.store.embedding.filter.Filter;
import dev.langchain4j.store.embedding.filter.comparison.ContainsString;
import dev.langchain4j.store.embedding.filter.comparison.IsEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsGreaterThan;
import dev.langchain4j.store.embedding.filter.comparison.IsGreaterThanOrEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsIn;
import dev.langchain4j.store.embedding.filter.comparison.IsLessThan;
import dev.langchain4j.store.embedding.filter.comparison.IsLessThanOrEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsNotEqualTo;
import dev.langchain4j.store.embedding.filter.comparison.IsNotIn;
import dev.langchain4j.store.embedding.inmemory.InMemoryEmbeddingStore;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Random filters, with LangChain4j's in-memory store as the truth. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class FilterAgreementTest {
  private static final Embedding VECTOR = Embedding.from(new float[] {1, 2});
  private static final List<Comparable<?>> STRINGS = List.of("", "a", "ab", "B", "10", "é", "😀");
  private static final List<Comparable<?>> UUIDS =
      List.of(new UUID(-1, 10), new UUID(10, -1), new UUID(10, 11));
  private static final List<Comparable<?>> NUMBERS =
      List.of(-1, 0, -0.0, 1L, 1.0, 1.1f, 1.1, Long.MAX_VALUE - 1, Long.MAX_VALUE, 1e300);
  private static final List<Comparable<?>> ONLY_STORED_NUMBERS =
      List.of(Double.NaN, Float.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  private static final List<Comparable<?>> ONLY_COMPARED_NUMBERS =
      List.of((byte) 1, (short) -1, new BigDecimal("1.10"), BigInteger.valueOf(Long.MAX_VALUE));

  private final StoreExtension fresh = new StoreExtension();
  private final EmbeddingStore<TextSegment> truth = new InMemoryEmbeddingStore<>();
  private final List<TextSegment> segments = new ArrayList<>();
  private List<String> ids;

  @BeforeProperty
  void fill() throws IOException {
    fresh.open();
    Random random = new Random(1);
    for (int i = 0; i < 120; i++) {
      String uuid = pick(UUIDS, random).toString();
      boolean numeric = random.nextBoolean();
      Map<String, Object> metadata = new HashMap<>();
      metadata.put("string", pick(STRINGS, random));
      metadata.put("number", pick(i % 5 == 0 ? ONLY_STORED_NUMBERS : NUMBERS, random));
      metadata.put("uuid", pick(UUIDS, random));
      metadata.put("spelt", i % 2 == 0 ? uuid : uuid.toUpperCase(Locale.ROOT));
      metadata.put("mixed", pick(numeric ? NUMBERS : STRINGS, random));
      metadata.keySet().removeIf(unused -> random.nextInt(4) == 0);
      metadata.put("numeric", numeric ? 1 : 0);
      segments.add(i % 20 == 0 ? null : TextSegment.from("text", Metadata.from(metadata)));
    }
    ids = truth.generateIds(segments.size());
    restore(truth);
    restore(fresh.store);
  }

  @AfterProperty
  void remove() throws IOException {
    fresh.remove();
  }

  @Property(tries = 500, seed = "1")
  void searchesAgree(@ForAll("filters") Filter filter) {
    assertThat(found(fresh.store, filter)).isEqualTo(found(truth, filter));
  }

  @Property(tries = 12, seed = "2")
  void removalsAgree(@ForAll("filters") Filter filter) {
    for (EmbeddingStore<TextSegment> store : List.of(truth, fresh.store)) {
      restore(store);
      store.removeAll(filter);
    }
    assertThat(found(fresh.store, null)).isEqualTo(found(truth, null));
  }

  @Provide
  Arbitrary<Filter> filters() {
    Arbitrary<Filter> leaves =
        Arbitraries.oneOf(
            comparisons("string", STRINGS),
            comparisons("number", NUMBERS),
            comparisons("number", ONLY_COMPARED_NUMBERS),
            comparisons("uuid", UUIDS),
            comparisons("absent", STRINGS),
            equalities("spelt", UUIDS),
            Arbitraries.of(STRINGS).map(part -> new ContainsString("string", part.toString())),
            // Another type is no error where an earlier condition has already decided.
            comparisons("mixed", NUMBERS).map(new IsEqualTo("numeric", 1)::and),
            comparisons("mixed", STRINGS).map(new IsEqualTo("numeric", 1)::or));
    return Arbitraries.recursive(
        () -> leaves,
        inner ->
            Arbitraries.oneOf(
                inner.map(Filter::not),
                Combinators.combine(inner, inner).as((left, right) -> left.and(right)),
                Combinators.combine(inner, inner).as((left, right) -> left.or(right))),
        0,
        3);
  }

  private static Arbitrary<Filter> comparisons(String key, List<Comparable<?>> values) {
    Arbitrary<Comparable<?>> value = Arbitraries.of(values);
    return Arbitraries.oneOf(
        equalities(key, values),
        equalities(key, values),
        value.map(bound -> new IsGreaterThan(key, bound)),
        value.map(bound -> new IsGreaterThanOrEqualTo(key, bound)),
        value.map(bound -> new IsLessThan(key, bound)),
        value.map(bound -> new IsLessThanOrEqualTo(key, bound)));
  }

  private static Arbitrary<Filter> equalities(String key, List<Comparable<?>> values) {
    Arbitrary<Comparable<?>> value = Arbitraries.of(values);
    return Arbitraries.oneOf(
        value.map(one -> new IsEqualTo(key, one)),
        value.map(one -> new IsNotEqualTo(key, one)),
        value.list().ofMinSize(1).ofMaxSize(3).map(some -> new IsIn(key, some)),
        value.list().ofMinSize(1).ofMaxSize(3).map(some -> new IsNotIn(key, some)));
  }

  private void restore(EmbeddingStore<TextSegment> store) {
    store.removeAll();
    store.addAll(ids, Collections.nCopies(ids.size(), VECTOR), segments);
  }

  private static Object pick(List<?> values, Random random) {
    return values.get(random.nextInt(values.size()));
  }

  private static List<String> found(EmbeddingStore<TextSegment> store, Filter filter) {
    return store.search(new EmbeddingSearchRequest(VECTOR, 1000, 0.0, filter)).matches().stream()
        .map(EmbeddingMatch::embeddingId)
        .sorted()
        .toList();
  }
}
