package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text that was pasted, edited or damaged gives the right rows or a message, never other rows. */
class UntidyTextTest {
  private static final String RECORDS =
      "{\"id\": \"ant\", \"v\": [0.5, -1.25, 2]}\n{\"id\": \"bee\", \"v\": [1, 0.25, -3]}\n";
  private static final String KEYED = "{\n\"ant\": [0.5, -1.25, 2],\n\"bee\": [1, 0.25, -3]\n}\n";
  private static final String ROWS = "\nant,0.5,-1.25,2\nbee,1,0.25,-3\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("rows"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "// export\n" + RECORDS,
        "# export\n\n/* of\ntoday */\n" + RECORDS,
        "```jsonl\n" + RECORDS + "```\n",
        "// export\n" + KEYED,
        "```json\n" + KEYED + "```",
        "```csv\nid,x1,x2,x3" + ROWS + "```\n",
        ",0.0,1.0,2.0" + ROWS,
        "id,0E+00,1E+00,2E+00" + ROWS,
        "x3,x2,x1,id\n2,-1.25,0.5,ant\n-3,0.25,1,bee\n",
        "id,x1,x10,x2\nant,0.5,2,-1.25\nbee,1,-3,0.25\n",
        "embedding,id,\n\"[0.5,-1.25,2]\",ant,0\n\"[1,0.25,-3]\",bee,1\n",
        "id,text,v\nant,[1 of 2,\"[0.5,-1.25,2]\"\nbee,b,\"[1,0.25,-3]\"\n",
        "id,text,v\nant,\"see\n{}\n\",\"[0.5,-1.25,2]\"\nbee,b,\"[1,0.25,-3]\"\n",
        "text\tid\tv\n{\"a\":1}\tant\t[0.5,-1.25,2]\n{}\tbee\t[1,0.25,-3]\n"
      })
  void readsTheRightRows(String text) throws IOException {
    Fixtures.assertRows(file(text), "ant", "bee");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",\uff10,1,2",
        ",NaN,1,2",
        ",n/a,1,2",
        ",about 0,1,2",
        ",0,NaN,2",
        ",0,1,#REF!",
        ",0,1,\uff12",
        "id,x1,oops,x3",
        "id,oops,x2,x3",
        "id,x1,x2,about 3"
      })
  void refusesANumericColumnInPlaceOfAMemberOfTheSeries(String header) throws IOException {
    Path file = file(header + ROWS);
    Fixtures.assertRefused(file, "sits where a member of the series");
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of("My export\n" + RECORDS, "line 2: JSON starts here"),
        Arguments.of("My export\n\n" + KEYED, "line 3: JSON starts here"),
        Arguments.of("0,1,NaN\n0.5,1.5,2.5\n1.5,2,3\n", "'NaN' is not a finite number"),
        Arguments.of("id,x1,x2,x3\nant,0.5,1.5,\nbee,1,2,\n", "'x3': the value is missing"),
        Arguments.of("id,x1,x2,x3\nant,0.5,,\nbee,1.5,,\n", "'x2': the value is missing"),
        Arguments.of("0.5,,2\n1.5,,3\n", "column '2' has no values"),
        Arguments.of("id,embedding\nant,\nbee,[1 2]\ncat,[3 4]\n", "the vector is missing"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refusesWithTheCause(String text, String cause) throws IOException {
    Fixtures.assertRefused(file(text), cause);
  }

  @Test
  void numbersBesideAWholeSeriesAreMetadata() throws IOException {
    VectorRow row = Fixtures.read(file("age,x1,x2,score\n7,0.5,2,0.25\n")).getFirst();
    assertThat(row.vector()).containsExactly(0.5f, 2);
    assertThat(row.metadata()).isEqualTo(Map.of("age", 7L, "score", 0.25));
  }

  @Test
  void notesALastColumnWithNeitherNameNorValues() throws IOException {
    List<String> notes = new ArrayList<>();
    ReadOptions options = ReadOptions.defaults().withNotes(notes::add);
    assertThat(Fixtures.read(file(",0,1,\n0,0.5,2,\n1,1,3,\n"), options).getFirst().vector())
        .containsExactly(0.5f, 2);
    assertThat(notes).anyMatch(note -> note.contains("after column 3 as trailing separators"));
  }

  @Test
  void aFirstRowOfRealsThatCountsIsData() throws IOException {
    assertThat(Fixtures.read(file("0.0,1.0,2.0\n0.5,-1.25,2\n")).getFirst().vector())
        .containsExactly(0, 1, 2);
  }
}
