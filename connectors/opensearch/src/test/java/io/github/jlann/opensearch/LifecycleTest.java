package io.github.jlann.opensearch;

import static io.github.jlann.opensearch.Vectors.embedding;
import static io.github.jlann.opensearch.Vectors.ids;
import static io.github.jlann.opensearch.Vectors.indexLines;
import static io.github.jlann.opensearch.Vectors.json;
import static io.github.jlann.opensearch.Vectors.nearest;
import static io.github.jlann.opensearch.Vectors.query;
import static io.github.jlann.opensearch.Vectors.score;
import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.jlann.opensearch.cluster.Await;
import io.github.jlann.opensearch.cluster.Cluster;
import io.github.jlann.opensearch.cluster.Rest;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The life of an index of two shards with a replica each. The steps build on each other. After
 * each, the copies on both nodes must hold exactly the acknowledged writes, and reach the recall.
 */
@ExtendWith(Cluster.Shared.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Statistical
class LifecycleTest {
  private static final String INDEX = "life";
  private static final int DIMENSION = 256;
  private static final int COUNT = 4800;
  private static final int QUERIES = 150;
  private static final int K = 10;

  private final Map<String, float[]> truth = new HashMap<>();
  private final Random writes = new Random(seed(1));

  @Test
  @Order(1)
  void aLoadIsChangedAndForceMerged(Rest rest) throws IOException {
    rest.create(
        INDEX,
        2,
        1,
        // Or every merge of the small segments would also rebuild the large one.
        "'refresh_interval': -1, 'index.merge.policy.floor_segment': '1kb',"
            + " 'index.merge_on_flush.enabled': false",
        "'v': {'type': 'jlann_vector', 'dimension': " + DIMENSION + "}");
    StringBuilder lines = new StringBuilder();
    for (int id = 0; id < COUNT; id++) {
      float[] vector = embedding(writes, DIMENSION);
      truth.put(Integer.toString(id), vector);
      lines.append(indexLines(id, "'v': " + json(vector)));
      if ((id + 1) % (COUNT / 2) == 0) {
        rest.bulk(INDEX, lines);
        lines.setLength(0);
      }
    }
    for (int batch = 0; batch < 5; batch++) {
      writeBatch(rest, false);
    }
    rest.post("/" + INDEX + "/_refresh", "");

    rest.post("/" + INDEX + "/_forcemerge?max_num_segments=1", "");

    rest.post("/" + INDEX + "/_refresh", "");
    assertThat(rest.get("/" + INDEX + "/_segments").findValues("num_search_segments"))
        .map(JsonNode::asInt)
        .containsExactly(1, 1, 1, 1);
    verify(rest);
  }

  @Test
  @Order(2)
  void aNodeIsKilledAndComesBackDuringWrites(Cluster cluster)
      throws IOException, ExecutionException, InterruptedException {
    Rest rest = cluster.rest();
    assertThat(rest.get("/_cat/shards/" + INDEX + "?h=prirep,node").toString())
        .as("a primary must fail over")
        .contains("{\"prirep\":\"p\",\"node\":\"second\"}");
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger batches = new AtomicInteger();
    FutureTask<Void> writer =
        new FutureTask<>(
            () -> {
              while (!done.get()) {
                writeBatch(rest, batches.incrementAndGet() % 25 == 0);
                LockSupport.parkNanos(250_000_000);
              }
              return null;
            });
    Thread.ofPlatform().start(writer);
    try {
      Await.until("writes to both nodes", () -> batches.get() > 3 || writer.isDone());
      cluster.second().kill();
      int before = batches.get();
      Await.until("writes to one node", () -> batches.get() > before + 3 || writer.isDone());
      cluster.startSecond();
      rest.awaitGreen(INDEX);
    } finally {
      done.set(true);
    }
    writer.get();

    rest.post("/" + INDEX + "/_refresh", "");
    verify(rest);
  }

  /** Inserts, replacements, partial updates, removals of the vector, and deletes. */
  private void writeBatch(Rest rest, boolean refresh) throws IOException {
    StringBuilder lines = new StringBuilder();
    List<Map.Entry<String, Optional<float[]>>> changes = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      String id = Integer.toString(writes.nextInt(COUNT + 500));
      float[] vector = embedding(writes, DIMENSION);
      int kind = writes.nextInt(5);
      String update = "{'update': {'_id': '%s'}}\n{'doc': {'v': %s}, 'doc_as_upsert': true}\n";
      lines.append(
          switch (kind) {
            case 0 -> "{'delete': {'_id': '" + id + "'}}\n";
            case 1 -> update.formatted(id, "null");
            case 2 -> update.formatted(id, json(vector));
            default -> indexLines(id, "'v': " + json(vector));
          });
      changes.add(Map.entry(id, kind < 2 ? Optional.empty() : Optional.of(vector)));
    }
    // A write that failed may or may not have happened, so the batch is sent until it is certain.
    Await.until(
        "an acknowledgement",
        () ->
            !rest.post("/" + INDEX + "/_bulk?refresh=" + refresh, lines.toString())
                .get("errors")
                .asBoolean());
    changes.forEach(
        change -> truth.compute(change.getKey(), (id, earlier) -> change.getValue().orElse(null)));
  }

  @Test
  @Order(3)
  @Tag("long")
  void aFullRestartKeepsEverything(Cluster cluster) throws IOException, InterruptedException {
    writeBatch(cluster.rest(), false);

    cluster.restart();

    cluster.rest().awaitGreen(INDEX);
    cluster.rest().post("/" + INDEX + "/_refresh", "");
    verify(cluster.rest());
  }

  @Test
  @Order(4)
  void aSnapshotIsRestoredAndTakesWrites(Rest rest) throws IOException {
    rest.put("/_snapshot/backup", "{'type': 'fs', 'settings': {'location': 'backup'}}");
    JsonNode snapshot =
        rest.put("/_snapshot/backup/one?wait_for_completion=true", "{'indices': '" + INDEX + "'}");
    assertThat(snapshot.at("/snapshot/state").asText()).isEqualTo("SUCCESS");
    rest.send("DELETE", "/" + INDEX, "").ok();

    rest.post("/_snapshot/backup/one/_restore?wait_for_completion=true", "");
    rest.awaitGreen(INDEX);
    rest.post("/" + INDEX + "/_close", "");
    rest.post("/" + INDEX + "/_open", "");
    rest.awaitGreen(INDEX);
    writeBatch(rest, false);
    rest.post("/" + INDEX + "/_refresh", "");

    verify(rest);
  }

  private void verify(Rest rest) throws IOException {
    float[] target = embedding(new Random(2), DIMENSION);
    List<Question> questions = questions();
    for (String node : List.of("first", "second")) {
      JsonNode all = search(rest, node, query("v", target, 10_000, "'accuracy': 'exact'"), 10_000);
      assertThat(ids(all).stream().sorted().toList())
          .isEqualTo(truth.keySet().stream().sorted().toList());
      // A stale vector would show in its score.
      assertThat(all.at("/hits/hits"))
          .allMatch(
              hit ->
                  Math.abs(
                          hit.get("_score").asDouble()
                                  / score("l2", truth.get(hit.get("_id").asText()), target)
                              - 1)
                      < 1e-5);
      assertThat(recalls(rest, node, "0.95", questions)).as("recall on " + node).reaches(0.95);
    }
    // The segments are large enough for an approximate search, or the recall would prove nothing.
    assertThat(recalls(rest, "first", "'effort 1'", questions.subList(0, 60))).fallsShortOf(0.95);
  }

  /** A query and the score of its K-th neighbour. Distances between whole numbers can tie. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Question(float[] target, double least) {}

  private List<Question> questions() {
    Random random = new Random(seed(3));
    return Stream.generate(() -> embedding(random, DIMENSION))
        .limit(QUERIES)
        .map(
            target ->
                new Question(
                    target,
                    score("l2", truth.get(nearest("l2", truth, target, K).getLast()), target)))
        .toList();
  }

  private Sample recalls(Rest rest, String node, String accuracy, List<Question> questions)
      throws IOException {
    Sample recalls = new Sample();
    for (Question question : questions) {
      float[] target = question.target();
      List<String> ids =
          ids(search(rest, node, query("v", target, K, "'accuracy': " + accuracy), K));
      recalls.add(
          (double)
                  ids.stream()
                      .filter(id -> score("l2", truth.get(id), target) >= question.least())
                      .count()
              / K);
    }
    return recalls;
  }

  private static JsonNode search(Rest rest, String node, String query, int size)
      throws IOException {
    return rest.post(
        "/" + INDEX + "/_search?preference=_only_nodes:" + node,
        "{'size': %d, '_source': false, 'query': %s}".formatted(size, query));
  }
}
