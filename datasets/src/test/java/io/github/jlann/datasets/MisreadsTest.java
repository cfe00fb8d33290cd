package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files, longer than a reader's sample, in which something else could pass for a coordinate. */
class MisreadsTest {
  private static final int COUNT = 130;
  private static final float[][] ROWS = new float[COUNT][3];

  static {
    Random random = new Random(1);
    for (float[] row : ROWS) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
  }

  @TempDir Path folder;

  /** In a line, X, Y and Z stand for the row's coordinates. */
  private static String text(String header, IntFunction<String> line) {
    return IntStream.range(0, COUNT)
        .mapToObj(
            row ->
                line.apply(row)
                    .replace("X", "" + ROWS[row][0])
                    .replace("Y", "" + ROWS[row][1])
                    .replace("Z", "" + ROWS[row][2]))
        .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("rows"), text);
  }

  private float[][] read(String text, ReadOptions options) throws IOException {
    return VectorFiles.readAll(file(text), options).vectors();
  }

  static Stream<String> readable() {
    return Stream.of(
        text("", row -> "X,Y,Z," + row),
        text("a,b,c,n", row -> "X,Y,Z," + (row + 1)),
        text("", row -> row + "," + row + ",X,Y,Z"),
        text("", row -> "doc" + row + "," + row + ",X,Y,Z"),
        text("V1,V2,V3,V4", row -> (row + 1) + ",X,Y,Z"),
        text("_c0,_c1,_c2,_c3", row -> "doc" + row + ",X,Y,Z"),
        text("1,2,3", unused -> "X,Y,Z"),
        text("x0,x1,x2,score,longitude", row -> "X,Y,Z,0." + row + "," + (row - 60) + ".5"),
        text("x0,x1,x2,longitude", row -> "X,Y,Z," + (row - 60) + ".5"),
        text("title,a,b,c", row -> row + ") An item,X,Y,Z"),
        "{\"schema\": {\"fields\": [{\"name\": \"a\"}]}, \"data\": ["
            + text("", row -> "{\"index\": " + row + ", \"a\": X, \"b\": Y, \"c\": Z},")
            + "]}");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("readable")
  void readsTheCoordinatesAlone(String text) throws IOException {
    assertThat(read(text, ReadOptions.defaults())).isDeepEqualTo(ROWS);
    assertThat(read(text, ReadOptions.defaults().withIdColumn("none"))).isDeepEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "vec![X_f32, Y_f32, Z_f32]",
        "new float[] {Xf, Yf, Zf}",
        "new[] { XF, YF, ZF }",
        "[]float32{X, Y, Z}",
        "[Xf0, Yf0, Zf0]",
        "array('f', [X, Y, Z])",
        "'[X,Y,Z]'::vector",
        "#(X Y Z)"
      })
  void aListInAnyLanguageOutranksTheNumbersBesideIt(String list) throws IOException {
    String text = text("year,price,data", row -> "1999,2.5,\"" + list + "\"");
    assertThat(read(text, ReadOptions.defaults())).isDeepEqualTo(ROWS);
  }

  static Stream<Arguments> doubtful() {
    String ids = "could be ids or a coordinate";
    String unread = "'data' seems to hold the vectors";
    return Stream.of(
        arguments(text("", row -> (3 * row + row % 2) + "," + row % 7 + "," + row % 5), ids),
        arguments(text("", row -> row * 37 % COUNT + ",0,X,Y,Z"), ids),
        arguments(text("", row -> "X,Y,Z," + row * 37 % COUNT), ids),
        arguments(text("", row -> "X," + row + ",Y,Z"), ids),
        arguments(text("", row -> "X,Y,Z," + row % 3), "could be a label"),
        arguments(text("", row -> row < 120 ? "X,Y," : "X,Y,Z"), "row 121: has 3 values"),
        arguments(text("v1,v2,v3", row -> row + ",X,Y"), "'v1' is named as a coordinate"),
        arguments(text("", unused -> "[\"X\", \"Y\"]"), "numbers in quotes"),
        arguments(text("0.5,1.5", unused -> "X,Y,Z"), "row 1: has 2 values"),
        arguments(text("x0,x1,oops", unused -> "X,Y,Z"), "'oops' is no member of the series"),
        arguments(text("oops,x1,x2", unused -> "X,Y,Z"), "'oops' is no member of the series"),
        arguments(text("", row -> "doc" + row + ",array([X,Y,Z,X])"), "the end of a list"),
        arguments(text("a,b,data", unused -> "1.5,2.5,0:X 1:Y 2:Z"), unread),
        arguments(text("a,b,data", unused -> "1.5,2.5,\"(9,[0,2],[X,Y])\""), unread),
        arguments(text("a,b,data", unused -> "1.5,2.5," + "AACAPwAAAEAAAEBA".repeat(3)), unread),
        arguments(
            text("", row -> "{\"x0\": X, \"x1\": Y" + (row < 120 ? "}" : ", \"x2\": Z}")),
            "row 121: column 'x2'"),
        arguments(
            text(
                "", row -> "{\"d\": [{\"v\": [X, Y]}" + (row < 120 ? "]}" : ", {\"v\": [Y, Z]}]}")),
            "row 121: column 'd[2].v'"),
        arguments(
            "{" + text("", row -> "\"" + row + "\": {\"a\": X, \"b\": Y},") + "}",
            "the rows or the columns"),
        arguments("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 1 0.5\n", "Market"));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("doubtful")
  void refusesToGuess(String text, String cause) throws IOException {
    Fixtures.assertRefused(file(text), cause);
  }

  @Test
  void theFlagThatARefusalNamesSettlesIt() throws IOException {
    ReadOptions options = ReadOptions.defaults();
    assertThat(read(text("", row -> "X,Y,Z," + row % 3), options.withVectorColumn("1..3")))
        .isDeepEqualTo(ROWS);
    assertThat(read(text("x0,x1,oops", unused -> "X,Y,Z"), options.withVectorColumn("x0..oops")))
        .isDeepEqualTo(ROWS);
    assertThat(read(text("", row -> "X,Y,Z," + row * 37 % COUNT), options.withIdColumn("4")))
        .isDeepEqualTo(ROWS);
  }

  @Test
  void madeUpDataThatCountsKeepsItsFirstRowAndEveryColumn() throws IOException {
    ReadOptions options = ReadOptions.defaults();
    assertThat(read("0,1,2,3,4,5,6,7\n8,9,10,11,12,13,14,15\n", options)).hasDimensions(2, 8);
    assertThat(read("0.5,1,1\n1.5,2,2\n2.5,3,3\n", options)).hasDimensions(3, 3);
    assertThat(read(text("x0,x1", row -> row + ".0,X"), options)).hasDimensions(COUNT, 2);
  }

  @Test
  void whatCannotBeSettledIsNoted() throws IOException {
    List<String> notes = new ArrayList<>();
    ReadOptions options = ReadOptions.defaults().withNotes(notes::add);
    read("0,1,2\n9,4,7\n#5,5,5\n3,8,1\n", options);
    VectorFiles.readAll(
        Files.write(folder.resolve("a.fvecs"), Fixtures.bytes(2, 63, 110)), options);
    assertThat(String.join("\n", notes)).contains("line 1 as data", "as comments", ".ivecs");
  }

  @Test
  void aRowOfSumsIsSkippedButTheWordIsAnIdLikeAnyOther() throws IOException {
    String rows = "id,x1,x2,x3\nant,0.5,-1.25,2\nbee,1,0.25,-3\n";
    Fixtures.assertRows(file(rows + "Total,1.5,-1,-1\n"), "ant", "bee");
    assertThat(read(rows + "total,1.5,-1,4\n", ReadOptions.defaults())).hasNumberOfRows(3);
  }

  @Test
  void aShardMayBeNamedLikeASideFile() throws IOException {
    Files.writeString(folder.resolve("LICENSE.txt"), "words");
    Files.writeString(folder.resolve("license-plates.csv"), "0.5,-1.25,2\n");
    Files.writeString(folder.resolve("road-signs.csv"), "1,0.25,-3\n");
    Fixtures.assertRows(folder, "0", "1");
  }
}
