package io.github.jlann.opensearch;

import static io.github.jlann.opensearch.Vectors.gaussian;
import static io.github.jlann.opensearch.Vectors.ids;
import static io.github.jlann.opensearch.Vectors.indexLines;
import static io.github.jlann.opensearch.Vectors.json;
import static io.github.jlann.opensearch.Vectors.query;
import static io.github.jlann.opensearch.Vectors.score;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.jlann.opensearch.cluster.Cluster;
import io.github.jlann.opensearch.cluster.Rest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Books with passages. A book's passages lie close together, so the k nearest have few books. */
@ExtendWith(Cluster.Shared.class)
class NestedTest {
  private static final int DIMENSION = 6;
  private static final int K = 8;
  private static final float[] TARGET = gaussian(new Random(2), DIMENSION);

  private record Passage(int book, int page, double score) {}

  /** Nearest first. */
  private static final List<Passage> PASSAGES = new ArrayList<>();

  @BeforeAll
  static void fill(Rest rest) throws IOException {
    String vector = "'v': {'type': 'jlann_vector', 'dimension': " + DIMENSION + "}";
    rest.create(
        "books",
        1,
        0,
        "",
        """
        'shelf': {'type': 'keyword'},
        'parts': {'type': 'nested', 'properties': {'page': {'type': 'integer'}, %s,
          'notes': {'type': 'nested', 'properties': {%1$s}}}}
        """
            .formatted(vector));
    Random random = new Random(1);
    StringBuilder lines = new StringBuilder();
    for (int book = 0; book < 120; book++) {
      float[] topic = gaussian(random, DIMENSION);
      StringJoiner parts = new StringJoiner(", ", "[", "]").add("{'page': -1}");
      for (int page = 0; page < book % 20; page++) {
        float[] passage = gaussian(random, DIMENSION);
        for (int i = 0; i < DIMENSION; i++) {
          passage[i] = topic[i] + passage[i] / 20;
        }
        parts.add("{'page': %d, 'v': %s, 'notes': {'v': %2$s}}".formatted(page, json(passage)));
        PASSAGES.add(new Passage(book, page, score("l2", passage, TARGET)));
      }
      lines.append(indexLines(book, "'shelf': 's%d', 'parts': %s".formatted(book % 3, parts)));
      if (book % 60 == 59) {
        rest.bulk("books", lines);
        lines.setLength(0);
      }
    }
    PASSAGES.sort(Comparator.comparingDouble(Passage::score).reversed());
    int nearest = PASSAGES.getFirst().book();
    rest.send("DELETE", "/books/_doc/" + nearest + "?refresh=true", "").ok();
    PASSAGES.removeIf(passage -> passage.book() == nearest);
  }

  private static List<String> nearestBooks(Predicate<Passage> passes) {
    return PASSAGES.stream()
        .filter(passes)
        .map(passage -> Integer.toString(passage.book()))
        .distinct()
        .limit(K)
        .toList();
  }

  private static List<Passage> passagesOf(JsonNode hit) {
    return PASSAGES.stream().filter(passage -> passage.book() == hit.get("_id").asInt()).toList();
  }

  private static JsonNode search(Rest rest, String path, String parameters, String options)
      throws IOException {
    String query = query(path + ".v", TARGET, K, "'accuracy': 'exact'" + parameters);
    return rest.post(
        "/books/_search",
        "{'size': 50, '_source': false, 'query': {'nested': {'path': '%s', 'query': %s%s}}}"
            .formatted(path, query, options));
  }

  private static List<String> filtered(Rest rest, String path, String filter) throws IOException {
    return ids(search(rest, path, ", 'filter': " + filter, ""));
  }

  @Test
  void kCountsBooksAndEachScoresAsItsNearestPassage(Rest rest) throws IOException {
    JsonNode response = search(rest, "parts", "", "");

    assertThat(ids(response)).hasSize(K).isEqualTo(nearestBooks(any -> true));
    for (JsonNode hit : response.at("/hits/hits")) {
      assertThat(hit.get("_score").asDouble())
          .isCloseTo(passagesOf(hit).getFirst().score(), withinPercentage(0.01));
    }
  }

  @Test
  void expandedABookScoresByAllOfItsPassages(Rest rest) throws IOException {
    JsonNode response =
        search(rest, "parts", ", 'expand_nested_docs': true", ", 'score_mode': 'sum'");

    assertThat(ids(response)).containsExactlyInAnyOrderElementsOf(nearestBooks(any -> true));
    for (JsonNode hit : response.at("/hits/hits")) {
      assertThat(hit.get("_score").asDouble())
          .isCloseTo(
              passagesOf(hit).stream().mapToDouble(Passage::score).sum(), withinPercentage(0.01));
    }
  }

  @Test
  void innerHitsAreTheNearestPassagesThatPass(Rest rest) throws IOException {
    JsonNode response =
        search(
            rest,
            "parts",
            ", 'filter': {'range': {'parts.page': {'gt': 2}}}",
            ", 'inner_hits': {}");

    assertThat(ids(response)).isEqualTo(nearestBooks(passage -> passage.page() > 2));
    for (JsonNode hit : response.at("/hits/hits")) {
      assertThat(hit.at("/inner_hits/parts/hits/hits").findValues("page"))
          .map(JsonNode::asInt)
          .isEqualTo(
              passagesOf(hit).stream()
                  .map(Passage::page)
                  .filter(page -> page > 2)
                  .limit(3)
                  .toList());
    }
  }

  @Test
  void aFilterMixesTheFieldsOfAllLevels(Rest rest) throws IOException {
    String shelf = "{'prefix': {'shelf': 's1'}}";
    String late = "{'range': {'parts.page': {'gte': 12}}}";
    for (String path : List.of("parts", "parts.notes")) {
      assertThat(filtered(rest, path, shelf)).isEqualTo(nearestBooks(p -> p.book() % 3 == 1));
      assertThat(filtered(rest, path, "{'bool': {'must_not': " + shelf + "}}"))
          .isEqualTo(nearestBooks(p -> p.book() % 3 != 1));
      assertThat(
              filtered(rest, path, "{'bool': {'must': %s, 'must_not': %s}}".formatted(shelf, late)))
          .isEqualTo(nearestBooks(p -> p.book() % 3 == 1 && p.page() < 12));
      assertThat(filtered(rest, path, "{'bool': {'should': [%s, %s]}}".formatted(shelf, late)))
          .isEqualTo(nearestBooks(p -> p.book() % 3 == 1 || p.page() >= 12));
      // A nested query asks whether the book has such a passage, whichever is nearest.
      assertThat(filtered(rest, path, "{'nested': {'path': 'parts', 'query': " + late + "}}"))
          .isEqualTo(nearestBooks(p -> p.book() % 20 > 12));
    }
  }

  @Test
  void aSearchEndsWhenTheBooksRunOut(Rest rest) throws IOException {
    assertThat(filtered(rest, "parts", "{'ids': {'values': ['0', '19', '39']}}"))
        .hasSizeLessThan(K)
        .isNotEmpty()
        .isEqualTo(nearestBooks(p -> p.book() == 19 || p.book() == 39));
  }
}
