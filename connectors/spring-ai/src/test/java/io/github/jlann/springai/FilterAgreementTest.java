package io.github.jlann.springai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.AND;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.EQ;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.GT;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.GTE;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.IN;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.ISNOTNULL;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.ISNULL;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.LT;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.LTE;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.NE;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.NIN;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.NOT;
import static org.springframework.ai.vectorstore.filter.Filter.ExpressionType.OR;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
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
import org.springframework.ai.document.Document;
import org.springframework.ai.vectorstore.SearchRequest;
import org.springframework.ai.vectorstore.SimpleVectorStore;
import org.springframework.ai.vectorstore.VectorStore;
import org.springframework.ai.vectorstore.filter.Filter;
import org.springframework.ai.vectorstore.filter.Filter.Expression;
import org.springframework.ai.vectorstore.filter.Filter.Group;
import org.springframework.util.FileSystemUtils;

/** Random expressions, with Spring AI's in-memory store as the truth. */
@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class FilterAgreementTest {
  private static final List<?> STRINGS = List.of("", "a", "ab", "B", "10", "é", "😀");
  private static final List<?> NUMBERS =
      List.of(-1, (byte) 0, 1L, 1.0, 1.5f, new BigDecimal("1.50"), BigInteger.TWO, 1e300);
  private static final Map<String, List<?>> VALUES =
      new TreeMap<>(
          Map.of(
              "string", STRINGS,
              "number", NUMBERS,
              "flag", List.of(false, true),
              "uuid", List.of(new UUID(-1, 10), new UUID(10, -1), new UUID(10, 11)),
              "instant", List.of(Instant.MIN, Instant.EPOCH, Instant.ofEpochSecond(0, 1)),
              "day", List.of(LocalDate.MIN, LocalDate.EPOCH, LocalDate.MAX),
              "time", List.of(LocalDateTime.MIN, LocalDateTime.MIN.plusNanos(1), LocalDateTime.MAX),
              "stamp", List.of("1970-01-01T00:00:00Z", "1970-01-01T00:00:01Z")));

  private final SimpleVectorStore truth = SimpleVectorStore.builder(new WordCounts()).build();
  private final List<Document> documents = new ArrayList<>();
  private Path folder;
  private JlannVectorStore store;

  @BeforeProperty
  void fill() throws IOException {
    folder = Files.createTempDirectory("jlann");
    store = JlannVectorStore.builder(new WordCounts()).folder(folder).build();
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      Map<String, Object> metadata = new HashMap<>(Map.of("list", List.of(i)));
      VALUES.forEach((key, values) -> metadata.put(key, values.get(random.nextInt(values.size()))));
      metadata.put("mixed", metadata.get(i % 2 == 0 ? "number" : "string"));
      if (i % 9 == 0) {
        metadata.put("number", i % 2 == 0 ? Double.NaN : Double.NEGATIVE_INFINITY);
      }
      metadata.keySet().removeIf(unused -> random.nextInt(4) == 0);
      metadata.put("numeric", i % 2 == 0);
      documents.add(new Document("id" + i, "text", metadata));
    }
    truth.add(documents);
    store.add(documents);
  }

  @AfterProperty
  void remove() throws IOException {
    store.close();
    FileSystemUtils.deleteRecursively(folder);
  }

  @Property(tries = 500, seed = "1")
  void searchesAgree(@ForAll("filters") Expression filter) {
    assertThat(found(store, filter)).isEqualTo(found(truth, filter));
  }

  @Property(tries = 10, seed = "2")
  void deletionsAgree(@ForAll("filters") Expression filter) {
    for (VectorStore each : List.of(truth, store)) {
      each.add(documents);
      each.delete(filter);
    }
    assertThat(found(store, null)).isEqualTo(found(truth, null));
  }

  @Provide
  Arbitrary<Expression> filters() {
    Expression numeric = new Expression(EQ, new Filter.Key("numeric"), new Filter.Value(true));
    List<Date> dates = List.of(Date.from(Instant.EPOCH), Date.from(Instant.ofEpochMilli(1500)));
    List<Arbitrary<? extends Expression>> leaves = new ArrayList<>();
    VALUES.forEach((key, values) -> leaves.add(comparisons(key, values)));
    leaves.add(comparisons("stamp", dates));
    leaves.add(comparisons("'string'", STRINGS));
    leaves.add(comparisons("absent", NUMBERS));
    // Another type is no error where an earlier condition has already decided.
    leaves.add(comparisons("mixed", NUMBERS).map(test -> new Expression(AND, numeric, test)));
    leaves.add(comparisons("mixed", STRINGS).map(test -> new Expression(OR, numeric, test)));
    leaves.add(
        Combinators.combine(
                Arbitraries.of(ISNULL, ISNOTNULL), Arbitraries.of("list", "day", "flag"))
            .as((type, key) -> new Expression(type, new Filter.Key(key))));
    return Arbitraries.recursive(
        () -> Arbitraries.oneOf(leaves),
        inner ->
            Combinators.combine(Arbitraries.of(AND, OR, NOT), inner, inner)
                .as(
                    (type, left, right) ->
                        new Expression(type, new Group(left), type == NOT ? null : right)),
        0,
        3);
  }

  private static Arbitrary<Expression> comparisons(String key, List<?> values) {
    Arbitrary<Object> value = Arbitraries.<Object>of(values.toArray()).injectNull(0.1);
    return Arbitraries.oneOf(
        Combinators.combine(Arbitraries.of(EQ, NE, GT, GTE, LT, LTE), value)
            .as((type, one) -> new Expression(type, new Filter.Key(key), new Filter.Value(one))),
        Combinators.combine(Arbitraries.of(IN, NIN), value.list().ofMaxSize(3))
            .as((type, some) -> new Expression(type, new Filter.Key(key), new Filter.Value(some))));
  }

  private static List<String> found(VectorStore store, Expression filter) {
    SearchRequest request =
        SearchRequest.builder().query("text").topK(1000).filterExpression(filter).build();
    return store.similaritySearch(request).stream().map(Document::getId).sorted().toList();
  }
}
