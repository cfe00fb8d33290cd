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
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Times, large numbers, lists and odd text beside the vector, and updates in bulk files. */
class MetadataColumnsTest {
  @TempDir Path folder;

  private List<VectorRow> read(String text) throws IOException {
    return Fixtures.read(Files.writeString(folder.resolve("rows"), text));
  }

  @Test
  void parquetTimesKeepEveryDigitAndUnsignedNumbersStayNumbers() throws IOException, SQLException {
    Path file = folder.resolve("rows.parquet");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = duck.createStatement()) {
      sql.execute(
          """
          COPY (SELECT '1969-12-31 23:59:59.123456789'::TIMESTAMP_NS AS at_ns, DATE '1500-03-01' AS on_day,
            TIME '10:00:00' AS opens, 18446744073709551614::UBIGINT AS id,
            18446744073709551613::UBIGINT AS hash, [0.5, 1]::FLOAT[] AS embedding) TO '%s'
          """
              .formatted(file));
    }
    VectorRow row = Fixtures.read(file).getFirst();
    assertThat(row.id()).isEqualTo("18446744073709551614");
    assertThat(row.metadata())
        .isEqualTo(
            Map.of(
                "at_ns", "1969-12-31T23:59:59.123456789Z",
                "on_day", "1500-03-01",
                "opens", "10:00:00",
                "hash", 0x1p64,
                "hash.digits", "18446744073709551613"));
  }

  /** No library at hand writes INT96, so this file is spelled out in Thrift's compact protocol. */
  @Test
  void readsTheTimesOfSpark() throws IOException {
    String timePage = "\25\0\25\30\25\30\54\25\2\25\0\25\6\25\6\0\0";
    String floatPage = "\25\0\25\10\25\10\54\25\2\25\0\25\6\25\6\0\0";
    String footer =
        "\25\2\31\74" // Version 1, and a schema of a root and two required columns.
            + "\110\1r\25\4\0"
            + "\25\6\45\0\30\1t\0"
            + "\25\10\45\0\30\1x\0"
            + "\26\2\31\34\31\54" // One row, in one group of two chunks.
            + "\46\10\34\25\6\31\25\0\31\30\1t\25\0\26\2\26\72\26\72\46\10\0\0"
            + "\46\102\34\25\10\31\25\0\31\30\1x\25\0\26\2\26\52\26\52\46\102\0\0"
            + "\26\144\26\2\0\0";
    long nanosOfDay = 36_000_000_000_001L;
    int julianDay = 2_460_432;
    Path file =
        Files.write(
            folder.resolve("rows.parquet"),
            Fixtures.bytes(
                "PAR1",
                timePage,
                nanosOfDay,
                julianDay,
                floatPage,
                0.5f,
                footer,
                footer.length(),
                "PAR1"));
    assertThat(Fixtures.read(file, ReadOptions.defaults().withVectorColumn("x")))
        .extracting(VectorRow::metadata)
        .containsExactly(Map.of("t", "2024-05-01T10:00:00.000000001Z"));
  }

  @Test
  void jsonHasUnsignedNumbersAndMongoTimesToo() throws IOException {
    assertThat(
            read("{'id':1,'v':[1,2],'n':9223372036854775809,'at':{'$date':-1}}".replace('\'', '"')))
        .extracting(VectorRow::metadata)
        .containsExactly(
            Map.of(
                "n", 0x1p63, "n.digits", "9223372036854775809", "at", "1969-12-31T23:59:59.999Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-05-0#",
        "2024-05-01T10:0#Z",
        "2024-05-01 10:00:0#.5+02:00",
        "5/#/2024 9:00 AM",
        "0#.05.2024",
        "10:00:0#"
      })
  void aTimeIsTheIdOnlyIfItIsNamedSo(String time) throws IOException {
    String rows = time.replace('#', '1') + ",\"[1,2]\"\n" + time.replace('#', '2') + ",\"[3,4]\"\n";
    VectorRow row = read("sent,embedding\n" + rows).getFirst();
    assertThat(row.id()).isNull();
    assertThat(row.metadata()).isEqualTo(Map.of("sent", time.replace('#', '1')));
    assertThat(read("id,embedding\n" + rows).getFirst().id()).isEqualTo(time.replace('#', '1'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[\"a b\", \"c\"]",
        "['a b', None, 'c']",
        "['a b' 'c']",
        "['a b',\u00a0'c']",
        "[a b, c]",
        "{a b,c}"
      })
  void aListInACellIsAList(String list) throws IOException {
    List<VectorRow> rows = read("tags\tembedding\n" + list + "\t[1,2]\n[]\t[3,4]\n");
    assertThat(rows)
        .extracting(VectorRow::metadata)
        .containsExactly(Map.of("tags", List.of("a b", "c")), Map.of("tags", List.of()));
  }

  @Test
  void textInBracketsStaysText() throws IOException {
    assertThat(read("id\tnote\ttext\tgrid\tembedding\na\t[sic]\t[\"x\"]\t[[1],[2]]\t[1,2]\n"))
        .extracting(VectorRow::metadata)
        .containsExactly(Map.of("note", "[sic]", "text", "[\"x\"]", "grid", "[[1],[2]]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\33[32mred\33[0m", "\33[1m\33[2m\33[3m\33[4m\33[5m\33[6m\33[7m\33[m", "[3 of 5"})
  void anOpenBracketInTextJoinsNoCells(String body) throws IOException {
    assertThat(read("id,body,tags,v\na," + body + ",\"['x']\",\"[1,2]\"\n"))
        .extracting(VectorRow::metadata)
        .containsExactly(Map.of("body", body, "tags", List.of("x")));
  }

  private static String action(String kind, int id, String document) {
    return ("{'" + kind + "':{'_id':'" + id + "'}}\n" + document + "\n").replace('\'', '"');
  }

  @Test
  void anUpdateOfANewIdIsItsUpsertOrElseItsDocument() throws IOException {
    List<VectorRow> rows =
        read(
            action("index", 1, "{'v':[1,2]}")
                + action("update", 2, "{'doc':{'v':[3,4]}}")
                + action("update", 3, "{'doc':{'n':1},'upsert':{'v':[5,6],'n':0}}"));
    assertThat(rows).extracting(row -> row.vector()[0]).containsExactly(1f, 3f, 5f);
    assertThat(rows.getLast().metadata()).isEqualTo(Map.of("n", 0L));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 66_000})
  void anUpdateOfAnEarlierDocumentIsRefusedAndNotSkipped(int documents) throws IOException {
    String text =
        IntStream.rangeClosed(1, documents)
                .mapToObj(id -> action("index", id, "{'v':[1,2]}"))
                .collect(Collectors.joining())
            + action("update", documents, "{'doc':{'n':1}}");
    Path file = Files.writeString(folder.resolve("rows"), text);
    assertThatThrownBy(
            () -> Fixtures.read(file, ReadOptions.defaults().withMissingVectorsSkipped()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("row " + (documents + 1), "update");
  }
}
