package io.github.jlann.cli;

import static io.github.jlann.cli.Run.ok;
import static io.github.jlann.cli.Run.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.store.Entry;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpdateCommandTest {
  private static final Entry A =
      Entry.of("a", new float[] {0.1f, 2})
          .withMetadata(Map.of("lang", "en", "draft", true))
          .withText("words");
  private static final Entry B = Entry.of("7", new float[] {3, 4}).withMetadata(Map.of("n", 1L));

  @TempDir Path folder;
  private Path index;

  @BeforeEach
  void build() throws IOException {
    index = folder.resolve("index");
    try (VectorStore store = VectorStore.open(index)) {
      store.upsertAll(List.of(A, B));
    }
  }

  private Path file(String content) throws IOException {
    return Files.writeString(folder.resolve("changes"), content);
  }

  private void assertHolds(Entry... entries) throws IOException {
    try (VectorStore store = VectorStore.openReadOnly(index)) {
      assertThat(store.size()).isEqualTo(entries.length);
      for (Entry entry : entries) {
        assertThat(store.get(entry.id())).contains(entry);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id': 'a', 'metadata': {'draft': null, 'sizes': [1, 2, 3], 'by': {'name': 'x'}}}",
        "[{'_id': 'a', 'draft': null, 'sizes': [1, 2, 3], 'by.name': 'x', 'absent': null}]",
        "{'id': 'a', 'sizes': null, 'draft': 1}\n{'id': 'a', 'sizes': [1, 2, 3], 'draft': null}\n"
            + "{'id': 'a', 'by.name': 'x'}"
      })
  void jsonSetsSomeKeysAndRemovesOthers(String json) throws IOException {
    ok("update", index, file(json.replace('\'', '"')));
    assertHolds(
        A.withMetadata(Map.of("lang", "en", "sizes", List.of(1L, 2L, 3L), "by.name", "x")), B);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t"})
  void anEmptyCellChangesNothing(String separator) throws IOException {
    String table = "lang,doc,n,q1,q2\n,a,2,,\nde,7,,5,6\nfr,gone,1,1,1\n".replace(",", separator);
    assertThat(ok("update", index, file(table), "--id-column", "doc").err())
        .contains("Not in the index: 'gone'", "Applied 2 updates");
    assertHolds(
        A.withMetadata(Map.of("lang", "en", "draft", true, "n", 2L)),
        B.withMetadata(Map.of("n", 1L, "lang", "de", "q1", 5L, "q2", 6L)));
  }

  @Test
  void aNullForAnObjectRemovesItsFields() throws IOException {
    String json =
        """
        {"id": "a", "by": {"name": "x", "age": 3}, "bye": 1, "lang.script": "Latin"}
        {"id": "a", "by": null, "lang": null, "draft": null}
        """;
    ok("update", index, file(json));
    assertHolds(A.withMetadata(Map.of("bye", 1L, "lang.script", "Latin")), B);
  }

  @Test
  void theUpdatesOfABulkFileApplyInTheirOrder() throws IOException {
    String action = "{\"update\": {\"_id\": \"a\"}}\n";
    String first = "{\"doc\": {\"lang\": \"de\"}, \"upsert\": {\"lang\": \"new\"}}\n";
    ok("update", index, file(action + first + action + "{\"doc\": {\"draft\": null}}"));
    refused("scripts are not run", "update", index, file(action + "{\"script\": \"x\"}"));
    refused("jlann delete", "update", index, file("{\"delete\": {\"_id\": \"a\"}}"));
    assertHolds(A.withMetadata(Map.of("lang", "de")), B);
  }

  @Test
  void textsOfAProgramsOwnAnalyserAreRefused() throws IOException {
    try (VectorStore store =
        VectorStore.builder().analyzer("own", new StandardAnalyzer()).open(index)) {
      store.indexTexts();
    }
    refused("only its own program", "update", index, file("id,lang\na,de\n"));
  }

  @Test
  void aTableNeedsNoNumbers() throws IOException {
    ok("update", index, file("id,lang\na,old norse\n"));
    assertHolds(A.withMetadata(Map.of("lang", "old norse", "draft", true)), B);
  }

  @Test
  void aBadFileChangesNothing() throws IOException {
    String good = "{\"id\": \"a\", \"lang\": \"de\"}\n".repeat(200);
    refused("line 201", "update", index, file(good + "{\"id\": oops}"));
    refused("row 201", "update", index, file(good + "{\"id\": null, \"n\": 2}"));
    refused(
        "row 201", "update", index, file(good + "{\"id\": 7, \"" + "k".repeat(2000) + "\": 2}"));
    refused("need ids", "update", index, file("{\"n\": 0.5}"));
    refused("holds vectors", "update", index, file(ok("get", index, "a").out()));
    String coordinates =
        IntStream.range(0, 16).mapToObj(i -> ",x" + i).collect(Collectors.joining());
    refused("holds vectors", "update", index, file("id" + coordinates + "\na" + ",0.5".repeat(16)));
    ok("export", index, folder.resolve("rows.npy"));
    refused("not a table", "update", index, folder.resolve("rows.npy"));
    assertHolds(A, B);
  }
}
