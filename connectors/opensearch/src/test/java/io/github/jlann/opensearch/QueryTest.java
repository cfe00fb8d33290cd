package io.github.jlann.opensearch;

import static io.github.jlann.opensearch.Vectors.gaussian;
import static io.github.jlann.opensearch.Vectors.ids;
import static io.github.jlann.opensearch.Vectors.indexLines;
import static io.github.jlann.opensearch.Vectors.json;
import static io.github.jlann.opensearch.Vectors.nearest;
import static io.github.jlann.opensearch.Vectors.query;
import static io.github.jlann.opensearch.Vectors.score;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.jlann.opensearch.cluster.Cluster;
import io.github.jlann.opensearch.cluster.Rest;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The query's answers on one shard, with a field for each space. Some documents lack each field.
 */
@ExtendWith(Cluster.Shared.class)
class QueryTest {
  private static final List<String> SPACES = List.of("l2", "cosinesimil", "innerproduct");
  private static final int DIMENSION = 12;
  private static final int COUNT = 1500;
  private static final String EXACT = "'accuracy': 'exact'";
  private static final Map<String, Map<String, float[]>> ROWS = new HashMap<>();

  private final float[] target = gaussian(new Random(2), DIMENSION);

  @BeforeAll
  static void fill(Rest rest) throws IOException {
    StringBuilder mapping = new StringBuilder("'n': {'type': 'integer'}");
    for (String space : SPACES) {
      ROWS.put(space, new HashMap<>());
      mapping.append(
          ", '%s': {'type': 'jlann_vector', 'dimension': %d, 'space_type': '%1$s'}"
              .formatted(space, DIMENSION));
    }
    rest.create("query", 1, 1, "", mapping + ", 'tag': {'type': 'keyword'}");
    Random random = new Random(1);
    StringBuilder lines = new StringBuilder();
    for (int n = 0; n < COUNT; n++) {
      StringBuilder fields = new StringBuilder("'n': %d, 'tag': 't%d'".formatted(n, n % 3));
      for (String space : SPACES) {
        int kind = random.nextInt(10);
        if (kind == 0) {
          fields.append(", '%s': null".formatted(space));
        } else if (kind > 1) {
          float[] vector = gaussian(random, DIMENSION);
          ROWS.get(space).put(Integer.toString(n), vector);
          fields.append(", '%s': %s".formatted(space, json(vector)));
        }
      }
      lines.append(indexLines(n, fields.toString()));
      if (n == COUNT - 100 || n == COUNT - 1) {
        rest.bulk("query", lines);
        lines.setLength(0);
      }
    }
  }

  private static JsonNode search(Rest rest, String query, String more) throws IOException {
    return rest.post("/query/_search", "{'size': 50, 'query': " + query + more + "}");
  }

  private List<String> nearestAmong(IntPredicate passes, int k) {
    Map<String, float[]> rows = new HashMap<>(ROWS.get("l2"));
    rows.keySet().removeIf(id -> !passes.test(Integer.parseInt(id)));
    return nearest("l2", rows, target, k);
  }

  @ParameterizedTest
  @FieldSource("SPACES")
  void scoresAreThoseOfTheKnnPlugin(String space, Rest rest) throws IOException {
    // All of them, so that negative products are seen too.
    JsonNode response =
        rest.post(
            "/query/_search",
            "{'size': 2000, '_source': false, 'query': " + query(space, target, 10_000) + "}");

    assertThat(ids(response)).containsExactlyInAnyOrderElementsOf(ROWS.get(space).keySet());
    for (JsonNode hit : response.at("/hits/hits")) {
      float[] row = ROWS.get(space).get(hit.get("_id").asText());
      assertThat(hit.get("_score").asDouble())
          .isCloseTo(score(space, row, target), withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1", "'exact'", "'miss probability 1e-9'", "'effort 100000'", "'recall 1'"})
  void aHighAccuracyFindsTheTruthOnEitherNode(String accuracy, Rest rest) throws IOException {
    for (String space : SPACES) {
      for (String node : List.of("first", "second")) {
        JsonNode response =
            rest.post(
                "/query/_search?preference=_only_nodes:" + node,
                "{'query': " + query(space, target, 7, "'accuracy': " + accuracy) + "}");

        assertThat(ids(response)).isEqualTo(nearest(space, ROWS.get(space), target, 7));
      }
    }
  }

  @Test
  void aFilterIsAppliedDuringTheSearch(Rest rest) throws IOException {
    String filter =
        "'filter': {'bool': {'must': {'term': {'tag': 't1'}}, 'must_not': {'range': {'n': {'gte':"
            + " 90}}}}}";

    assertThat(ids(search(rest, query("l2", target, 10, EXACT, filter), "")))
        .isEqualTo(nearestAmong(n -> n % 3 == 1 && n < 90, 10));
    assertThat(ids(search(rest, query("l2", target, 10, "'filter': {'term': {'tag': 'x'}}"), "")))
        .isEmpty();
  }

  /** As a whole query, OpenSearch would end this range after as many hits as the request needs. */
  @Test
  void aRangeFilterIsNotCutShort(Rest rest) throws IOException {
    String query = query("l2", target, 10, EXACT, "'filter': {'range': {'n': {'gte': 5}}}");

    assertThat(ids(search(rest, query, ", 'track_total_hits': 1")))
        .isEqualTo(nearestAmong(n -> n >= 5, 10));
  }

  @Test
  void aBoolQueryAddsScoresAndFiltersAfterwards(Rest rest) throws IOException {
    String query =
        "{'bool': {'should': [%s, %s], 'minimum_should_match': 1, 'filter': %s}}"
            .formatted(
                query("l2", target, 30, EXACT, "'boost': 3"),
                query("cosinesimil", target, 30, EXACT),
                "{'term': {'tag': 't0'}}");
    Map<String, Double> expected = new HashMap<>();
    for (String space : List.of("l2", "cosinesimil")) {
      for (String id : nearest(space, ROWS.get(space), target, 30)) {
        double score = score(space, ROWS.get(space).get(id), target);
        expected.merge(id, space.equals("l2") ? 3 * score : score, Double::sum);
      }
    }
    expected.keySet().removeIf(id -> Integer.parseInt(id) % 3 != 0);

    JsonNode response = search(rest, query, "");

    assertThat(ids(response)).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected.keySet());
    for (JsonNode hit : response.at("/hits/hits")) {
      assertThat(hit.get("_score").asDouble())
          .isCloseTo(expected.get(hit.get("_id").asText()), withinPercentage(0.01));
    }
  }

  @Test
  void aggregationsSeeTheNearest(Rest rest) throws IOException {
    JsonNode response =
        search(
            rest,
            query("l2", target, 40, EXACT),
            ", 'aggs': {'tags': {'terms': {'field': 'tag'}}}");

    Map<String, Long> counts =
        response
            .at("/aggregations/tags/buckets")
            .valueStream()
            .collect(toMap(tag -> tag.get("key").asText(), tag -> tag.get("doc_count").asLong()));
    assertThat(counts)
        .isEqualTo(
            nearestAmong(any -> true, 40).stream()
                .collect(groupingBy(id -> "t" + Integer.parseInt(id) % 3, counting())));
  }

  @Test
  void hitsCanBeExplainedProfiledNamedAndFetched(Rest rest) throws IOException {
    String query =
        query("l2", target, 1, EXACT, "'_name': 'near'", "'filter': {'term': {'tag': 't2'}}");

    JsonNode response = search(rest, query, ", 'explain': true, 'profile': true, 'fields': ['l2']");

    JsonNode hit = response.at("/hits/hits/0");
    assertThat(ids(response)).isEqualTo(nearestAmong(n -> n % 3 == 2, 1));
    assertThat(hit.at("/_explanation/value")).isEqualTo(hit.get("_score"));
    assertThat(hit.at("/matched_queries/0").asText()).isEqualTo("near");
    assertThat(hit.at("/fields/l2")).isEqualTo(hit.at("/_source/l2")).hasSize(DIMENSION);
    assertThat(response.get("profile").toString()).contains("jlann:l2[1, exact]");
  }

  @Test
  void existsFindsTheDocumentsWithAVector(Rest rest) throws IOException {
    JsonNode response = rest.post("/query/_count", "{'query': {'exists': {'field': 'l2'}}}");

    assertThat(response.get("count").asInt()).isEqualTo(ROWS.get("l2").size()).isLessThan(COUNT);
  }

  @Test
  void anUnmappedFieldCanBeIgnored(Rest rest) throws IOException {
    assertThat(ids(search(rest, query("other", target, 3, "'ignore_unmapped': true"), "")))
        .isEmpty();
  }

  /** A cache of matches by segment would keep a document that a later segment has pushed out. */
  @Test
  void theQueryCacheKeepsNoStaleNeighbours(Rest rest) throws IOException {
    rest.create(
        "cached",
        1,
        0,
        "'index.queries.cache.everything': true, 'index.merge_on_flush.enabled': false",
        "'v': {'type': 'jlann_vector', 'dimension': 1}");
    String body =
        "{'query': {'constant_score': {'filter': {'bool': {'should': [%s, %s]}}}}}"
            .formatted(query("v", new float[] {0}, 1), "{'ids': {'values': ['none']}}");
    rest.bulk("cached", indexLines("far", "'v': [9]") + indexLines("old", "'v': [2]"));
    assertThat(ids(rest.post("/cached/_search", body))).containsExactly("old");

    rest.bulk("cached", indexLines("new", "'v': [1]"));

    assertThat(ids(rest.post("/cached/_search", body))).containsExactly("new");
    rest.send("DELETE", "/cached", "").ok();
  }
}
