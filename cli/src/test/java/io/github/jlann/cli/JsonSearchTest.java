package io.github.jlann.cli;

import static io.github.jlann.cli.Run.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.store.VectorStore;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code search --format jsonl}, from a file and line by line. */
class JsonSearchTest {
  private static final Pattern ID = Pattern.compile("\"id\":\"(\\w+)\"");

  @TempDir Path folder;
  private Path index;

  @BeforeEach
  void build() throws IOException {
    Path rows =
        Files.writeString(
            folder.resolve("rows.jsonl"),
            """
            {"id": "a", "vector": [0, 0], "n": 1, "body": "Ferry late"}
            {"id": "b", "vector": [3, 4], "n": 2}
            {"id": "c", "vector": [6, 8], "n": 3, "body": "Goals"}
            """);
    index = folder.resolve("index");
    ok("build", rows, index, "--text-column", "body");
  }

  private List<String> answers(InputStream lines, String... flags) {
    List<Object> arguments = new ArrayList<>(List.of("search", index, "-", "--format", "jsonl"));
    arguments.addAll(List.of(flags));
    InputStream original = System.in;
    System.setIn(lines);
    try {
      return ok(arguments.toArray()).out().lines().toList();
    } finally {
      System.setIn(original);
    }
  }

  private List<String> answers(String lines, String... flags) {
    return answers(bytes(lines), flags);
  }

  private static InputStream bytes(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  private static String ids(String answer) {
    return String.join(" ", ID.matcher(answer).results().map(id -> id.group(1)).toList());
  }

  @Test
  void aFileAndAStreamGetTheSameAnswers() throws IOException {
    String lines =
        "\ufeff{\"id\": 7, \"embedding\": [0, 0]}\r\n\r\n{\"id\": 8, \"embedding\": [6, 8]}";
    Path file = Files.writeString(folder.resolve("queries.jsonl"), lines);

    assertThat(answers(lines, "-k", "2"))
        .isEqualTo(ok("search", index, file, "-k", 2, "--format", "jsonl").out().lines().toList())
        .hasSize(2)
        .first()
        .isEqualTo(
            "{\"query\":\"7\",\"hits\":["
                + "{\"id\":\"a\",\"distance\":0.0,\"metadata\":{\"n\":1},\"text\":\"Ferry late\"},"
                + "{\"id\":\"b\",\"distance\":5.0,\"metadata\":{\"n\":2},\"text\":null}]}");
  }

  @Test
  void eachBadLineGetsAnErrorAndTheNextAnAnswer() {
    List<String> bad =
        List.of(
            "oops",
            "[1, 2",
            "[1, 2] [3, 4]",
            "7",
            "{}",
            "[]",
            "[1, 2, 3]",
            "[1, NaN]",
            "[1, 1e99]",
            "[1, \"2\"]",
            "{\"vector\": \"AAAA\"}",
            "{\"vec\": [1, 2], \"emb\": [1, 2]}",
            "{\"vector\": [1, 2], \"k\": 0}",
            "{\"vector\": [1, 2], \"k\": 1.5}",
            "{\"vector\": [1, 2], \"filter\": \"n >\"}",
            "{\"like\": \"nobody\"}",
            "{\"like\": \"a\", \"vector\": [1, 2]}",
            "{\"vector\": [1, 2], \"cursor\": \"damaged\"}",
            "[".repeat(1000),
            " ".repeat(1 << 22) + " [1, 2]");
    List<String> answers = answers(String.join("\n[6, 8]\n", bad) + "\n[6, 8]\n", "-k", "1");

    assertThat(answers).hasSize(2 * bad.size());
    for (int i = 0; i < answers.size(); i += 2) {
      assertThat(answers.get(i))
          .startsWith("{\"query\":\"" + i + "\",\"error\":\"line " + (i + 1) + ": ");
      assertThat(ids(answers.get(i + 1))).isEqualTo("c");
    }
    assertThat(answers("{\"id\": \"mine\"}"))
        .containsExactly("{\"query\":\"mine\",\"error\":\"line 1: it has no 'vector'\"}");
  }

  @Test
  void aLineSetsItsOwnKAndNarrowsTheFilter() {
    String lines =
        """
        {"vector": [0, 0]}
        {"vector": [0, 0], "k": 1}
        {"vector": [0, 0], "filter": "n != 2"}
        """;
    assertThat(answers(lines, "--filter", "n > 1").stream().map(JsonSearchTest::ids))
        .containsExactly("b c", "b", "c");
    assertThat(answers(lines, "--radius", "5").stream().map(JsonSearchTest::ids))
        .containsExactly("a b", "a", "a");
    assertThat(answers("{\"like\": \"a\"}\n{\"like\": \"b\", \"cursor\": \"\"}", "--radius", "5"))
        .map(JsonSearchTest::ids)
        .containsExactly("b", "a c");
  }

  @Test
  void aCursorLeadsToTheNextPageInAnotherRun() {
    String query = "{\"vector\": [6, 8], \"cursor\": \"%s\"}";
    String first = answers(query.formatted(""), "-k", "2").getFirst();
    String cursor = first.replaceAll(".*,\"cursor\":\"(.*)\"}", "$1");
    String second = answers(query.formatted(cursor), "-k", "2").getFirst();

    assertThat(List.of(ids(first), ids(second))).containsExactly("c b", "a");
    assertThat(second).endsWith(",\"cursor\":null}");
    assertThat(ids(answers("{\"like\": \"c\"}").getFirst())).isEqualTo("b a");
  }

  @Test
  void wordsAloneHaveNoDistance() {
    List<String> answers =
        answers(
            "{\"q\": \"goals\"}\n{\"q\": \"goals\", \"vector\": [0, 0]}", "--keywords-column=q");
    assertThat(answers.get(0)).contains("{\"id\":\"c\",\"distance\":null,\"score\":");
    assertThat(answers.get(1)).contains("\"vector_rank\":3,\"keyword_rank\":1,\"bm25\":");
  }

  @Test
  void aLaterLineSeesALaterCommit() {
    // The sequence closes its first part when the command asks for more input.
    InputStream first =
        new FilterInputStream(bytes("[0, 0]\n")) {
          @Override
          public void close() throws IOException {
            try (VectorStore store = VectorStore.open(index)) {
              store.delete("a");
            }
          }
        };
    InputStream lines = new SequenceInputStream(first, bytes("[0, 0]\n"));
    assertThat(answers(lines).stream().map(JsonSearchTest::ids)).containsExactly("a b c", "b c");
  }
}
