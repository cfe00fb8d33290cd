package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists in metadata. In the texts, a single quote stands for a double one. */
class ListColumnsTest {
  private static final Map<String, Object> LISTS =
      Map.of(
          "tags",
          List.of("a", "b,c"),
          "roles",
          List.of(9007199254740993L, 2L, 3L),
          "flags",
          List.of(true, false),
          "box",
          List.of(0.5, 2.0),
          "none",
          List.of());

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(
        folder.resolve("rows"),
        text.replace('\'', '"').replace("ANT", "[0.5,-1.25,2]").replace("BEE", "[1,0.25,-3]"));
  }

  @Test
  void readsListsFromJsonAndParquetAlike() throws IOException, SQLException {
    Path json =
        file(
            "{'embedding':ANT,'tags':['a',null,'b,c'],'roles':[9007199254740993,null,2,3],'flags':[true,false],'box':[0.5,2],'none':[],'gone':null}");
    Path parquet = folder.resolve("rows.parquet");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement()) {
      sql.execute(
          "COPY (SELECT *, MAP {'k': 1} AS m FROM read_json('" + json + "')) TO '" + parquet + "'");
    }
    for (Path file : List.of(json, parquet)) {
      VectorRow row = Fixtures.read(file).getFirst();
      assertThat(row.vector()).containsExactly(Fixtures.ROWS[0]);
      assertThat(row.metadata()).isEqualTo(LISTS);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':'ant','KEY':[1,2,3],'v':ANT}\n{'id':'bee','KEY':[4,5,6],'v':BEE}|roles",
        "{'id':'ant','KEY':[1,2,3],'embedding':ANT}\n{'id':'bee','KEY':[4,5,6],'embedding':BEE}|features",
        "{'id':'ant','KEY':[1,2,3],'x0':0.5,'x1':-1.25,'x2':2}\n{'id':'bee','KEY':[4],'x0':1,'x1':0.25,'x2':-3}|pages",
        "{'ids':['ant','bee'],'KEY':[[1,2,3],[4,5,6]],'data':[ANT,BEE]}|group_ids",
        "{'id':'ant','v':ANT,'metadata':'{\\'KEY\\':[1,2,3]}'}\n{'id':'bee','v':BEE}|pages"
      })
  void aListOfNumbersIsNotTakenForTheVector(String textAndKey) throws IOException {
    String[] parts = textAndKey.split("\\|", -1);
    Path file = file(parts[0].replace("KEY", parts[1]));
    Fixtures.assertRows(file, "ant", "bee");
    assertThat(Fixtures.read(file).getFirst().metadata())
        .containsEntry(parts[1], List.of(1L, 2L, 3L));
  }

  @Test
  void tagsAloneAreNoVector() throws IOException {
    Fixtures.assertRefused(
        file("{'id':'a','tags':[1,2]}\n{'id':'b','tags':[3,4]}"), "no column holds dense vectors");
  }

  @Test
  void furtherVectorsAndNestedListsAreNoMetadata() throws IOException {
    Path file =
        file(
            "{'embedding':ANT,'title_vector':BEE,'sparse':{'indices':[1],'values':[0.5]},'grid':[[1],[2]],'clip':["
                + "0.5,".repeat(64)
                + "1]}");
    assertThat(
            Fixtures.read(file, ReadOptions.defaults().withVectorColumn("embedding"))
                .getFirst()
                .metadata())
        .isEmpty();
  }

  @Test
  void listsComeBackFromJsonLinesAndCsv() throws IOException {
    for (String name : List.of("out.jsonl", "out.csv")) {
      try (VectorWriter writer = VectorFiles.create(folder.resolve(name), note -> {})) {
        writer.write(VectorRow.of("ant", Fixtures.ROWS[0], LISTS));
        writer.write(VectorRow.of("bee", Fixtures.ROWS[1], LISTS));
        writer.commit();
      }
      Fixtures.assertRows(folder.resolve(name), "ant", "bee");
      assertThat(Fixtures.read(folder.resolve(name)).getLast().metadata()).isEqualTo(LISTS);
    }
  }

  @Test
  void aRowKeepsItsOwnCopyOfAFlatList() {
    List<Object> tags = new ArrayList<>(List.of("a"));
    VectorRow row = VectorRow.of(null, new float[1], Map.of("tags", tags));
    tags.add(List.of("b"));
    assertThat(row.metadata()).containsEntry("tags", List.of("a"));
    assertThatThrownBy(() -> VectorRow.of(null, new float[1], Map.of("tags", tags)))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
