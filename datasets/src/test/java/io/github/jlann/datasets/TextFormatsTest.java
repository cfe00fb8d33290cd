package io.github.jlann.datasets;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormatsTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("rows"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,x1,x2,x3\nant,0.5,-1.25,2\nbee,1,0.25,-3\n",
        "\ufeffID;a;b;c\r\nant;0,5;-1,25;2\r\n\r\nbee;1;0,25;-3\r\n;;;\r\n",
        "My export,,,\nid,0,1,2\nant,0.5,-1.25,2\nbee,1,0.25,-3",
        "ant\t{0.5,-1.25,2}\nbee\t{1,0.25,-3}\n\\.\n",
        "ant,[0.5,-1.25,2]\nbee,[1,0.25,-3]\n",
        "ant,0.5 -1.25 2\nbee,1 0.25 -3\n",
        "name,v\nant,\"array([ 0.5, -1.25,\n 2. ], dtype=float32)\"\nbee,\"c(1, 0.25, -3)\"\n",
        "name,v\nant,\"[np.float32(0.5), np.float32(-1.25), np.float32(2.0)]\"\nbee,[1. 0.25 -3.]\n",
        "2 3\nant 0.5 -1.25 2 \nbee 1 0.25 -3 \n",
        "ant 0.5 -1.25 2\nbee 1 0.25 -3\n",
        "{\"ant\":[0.5,-1.25,2],\"bee\":[1,0.25,-3]}",
        "{\"ids\":[\"ant\",\"bee\"],\"embeddings\":[[0.5,-1.25,2],[1,0.25,-3]]}",
        "{\"id\":{\"0\":\"ant\",\"1\":\"bee\"},\"embedding\":{\"0\":[0.5,-1.25,2],\"1\":[1,0.25,-3]}}",
        "{\"n\":2,\"hits\":{\"hits\":[{\"_id\":\"ant\",\"_source\":{\"v\":[0.5,-1.25,2]}},{\"_id\":\"bee\",\"_source\":{\"v\":[1,0.25,-3]}}]}}",
        "[[\"ant\",[0.5,-1.25,2]],[\"bee\",[1,0.25,-3]]]",
        "{\"id\":\"ant\",\"embedding\":[0.5,-1.25,2]}\n{\"embedding\":[1,0.25,-3],\"id\":\"bee\"}\n"
      })
  void readsLabelledRowsInEveryEncoding(String text) throws IOException {
    Fixtures.assertRows(file(text), "ant", "bee");
    for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
      Fixtures.assertRows(Files.writeString(folder.resolve("wide"), text, charset), "ant", "bee");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5,-1.25,2\n1,0.25,-3\n",
        "0,5 -1,25 2\n1 0,25 -3\n",
        ",0,1,2\n0,0.5,-1.25,2\n1,1,0.25,-3\n",
        "0,1,2\n0.5,-1.25,2\n1,0.25,-3\n",
        "Unnamed: 0,a,b,c\n0,0.5,-1.25,2\n1,1,0.25,-3\n",
        "# x y z\n5e-1 -1.25 2\n1 0.25 -3\n",
        "[0.5,-1.25,2]\n[1,0.25,-3]\n",
        "[[0.5,-1.25,2],[1,0.25,-3]]"
      })
  void headersAndRowNumbersAreNotCoordinates(String text) throws IOException {
    Fixtures.assertRows(file(text), "0", "1");
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of("1,2,3\n4,5,6\n7,8\n", "row 3: has 2 values"),
        Arguments.of("[1,2]\n[4,NaN]\n", "row 2: value 2 is NaN"),
        Arguments.of("[1,2]\n[4,1e60]\n", "too large"),
        Arguments.of("a,b\n1.5,2\n3,NA\n", "'NA' is not a finite number"),
        Arguments.of("id,v\na,[1 2 ... 8 9]\n", "shortened"),
        Arguments.of("1,5,7\n2,3,9\n3,8,8\n4,0,1\n", "--id-column"),
        Arguments.of("a\t1,234\t2,500\nb\t3,000\t1,100\n", "thousands"),
        Arguments.of("[{\"a\":[1,2],\"b\":[3,4]}]", "--vector-column: 'a', 'b'"),
        Arguments.of("3 2\nant 1 2\nbee 3 4\n", "truncated"),
        Arguments.of("[".repeat(100), "nesting"),
        Arguments.of("", "empty"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refusesWithTheCause(String text, String cause) throws IOException {
    Fixtures.assertRefused(file(text), cause);
  }

  @Test
  void refusesAnEndlessLine() throws IOException {
    Fixtures.assertRefused(file("1,".repeat(3 << 20)), "limit");
  }

  @Test
  void wordsMayLookLikeNumbersOrHoldSpaces() throws IOException {
    assertThat(
            Fixtures.read(
                file("4 2\n1984 0.5 0.25\nnew york 0.5 0.1\n\" 0.1 0.2\nroute 66 0.3 0.4\n")))
        .extracting(VectorRow::id)
        .containsExactly("1984", "new york", "\"", "route 66");
  }

  @Test
  void flagsSettleAmbiguityAndTheRestIsMetadata() throws IOException {
    List<String> notes = new ArrayList<>();
    ReadOptions options =
        ReadOptions.defaults().withVectorColumn("a..b").withIdColumn("k").withNotes(notes::add);
    VectorRow row = Fixtures.read(file("k,a,b,n,zip\n007,1,2,3,01234\n"), options).getFirst();
    assertThat(row.id()).isEqualTo("007");
    assertThat(row.vector()).containsExactly(1, 2);
    assertThat(row.metadata()).isEqualTo(Map.of("n", 3L, "zip", "01234"));
    assertThat(notes).singleElement().asString().contains("'a..b'", "ids from 'k'");
  }

  @Test
  void readsZippedShardsInNumericOrder() throws IOException {
    Files.writeString(folder.resolve("_SUCCESS"), "done");
    Files.writeString(folder.resolve("part-10.csv"), ",0,1,2\n0,1,0.25,-3\n");
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("part-2.csv.gz")))) {
      out.write(",0,1,2\n0,0.5,-1.25,2\n".getBytes(UTF_8));
    }
    Fixtures.assertRows(folder, "0", "1");
  }

  @Test
  void readsStandardInput() throws IOException {
    InputStream original = System.in;
    System.setIn(
        new ByteArrayInputStream("{\"a\":[0.5,-1.25,2],\"b\":[1,0.25,-3]}".getBytes(UTF_8)));
    try {
      Fixtures.assertRows(Path.of("-"), "a", "b");
    } finally {
      System.setIn(original);
    }
  }
}
