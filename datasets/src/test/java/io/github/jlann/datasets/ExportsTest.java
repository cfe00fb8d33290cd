package io.github.jlann.datasets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What other stores export. In the texts, a single quote stands for a double one. */
class ExportsTest {
  private static final ReadOptions SKIPPING = ReadOptions.defaults().withMissingVectorsSkipped();

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(
        folder.resolve("rows"),
        text.replace('\'', '"').replace("ANT", "[0.5,-1.25,2]").replace("BEE", "[1,0.25,-3]"));
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("rows"), bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'index':{'_index':'i','_id':'ant'}}\n{'id':7,'v':ANT}\n{'create':{'_id':'bee'}}\n{'id':8,'v':BEE}\n",
        "{'index':{}}\n{'id':'ant','v':ANT}\n{'index':{}}\n{'id':'bee','v':BEE}\n",
        "[{'update':{'_id':'ant'}},{'doc':{'v':ANT},'doc_as_upsert':true},{'index':{'_id':'bee'}},{'v':BEE}]",
        "{'index':{'_id':'ant'}}\n{'my_vector':'PwAAAL+gAABAAAAA'}\n{'index':{'_id':'bee'}}\n{'my_vector':'P4AAAD6AAADAQAAA'}",
        "{'index':{'id':'ant','v':ANT}}\n{'index':{'id':'bee','v':BEE}}",
        "{'_id':{'$oid':'ant'},'v':[{'$numberDouble':'0.5'},{'$numberDecimal':'-1.25'},{'$numberInt':'2'}]}\n{'_id':'bee','v':[{'$numberLong':'1'},0.25,-3]}",
        "{'documents':[{'_id':'ant','v':[{'$numberDouble':'0.5'},-1.25,2]},{'_id':'bee','v':[{'$numberInt':'1'},0.25,-3]}]}",
        "{'_id':'ant','v':{'$binary':{'base64':'JwAAAAA/AACgvwAAAEA=','subType':'09'}}}\n{'_id':'bee','v':{'$binary':'JwAAAIA/AACAPgAAQMA=','$type':'9'}}",
        "{'_id':'ant','embedding':{'$binary':{'base64':'AAAAPwAAoL8AAABA','subType':'00'}}}\n{'_id':'bee','embedding':BEE}",
        "id,text,embedding\nant,a\0b\0,'ANT'\nbee,c,'BEE'\n",
        "My report,,\nid,t,embedding\nant,no 5 of 7,AAAAPwAAoL8AAABA\nbee,x,AACAPwAAgD4AAEDA\n",
        "id\tembedding\nant\tAAAAPwAAoL8AAABA\nbee\tAACAPwAAgD4AAEDA\n",
        "id,dim_0,dim_1,dim_2,dim\nant,0.5,-1.25,2,3\nbee,1,0.25,-3,3\n"
      })
  void readsTheRowsAndTheirIds(String text) throws IOException {
    Fixtures.assertRows(file(text), "ant", "bee");
  }

  @Test
  void unwrapsMongoTypes() throws IOException {
    List<VectorRow> rows =
        Fixtures.read(
            file(
                """
        {'_id':{'$binary':{'base64':'AAECAwQFBgcICQoLDA0ODw==','subType':'04'}},'n':{'$numberLong':'9007199254740993'},
         'at':{'$date':{'$numberLong':'86400000'}},'v':{'$binary':{'base64':'AwB/gAc=','subType':'09'}}}
        {'_id':{'$numberInt':'5'},'v':{'$binary':{'base64':'EAWg','subType':'09'}}}
        """));
    assertThat(rows)
        .extracting(VectorRow::id)
        .containsExactly("00010203-0405-0607-0809-0a0b0c0d0e0f", "5");
    assertThat(rows.getFirst().metadata())
        .isEqualTo(Map.of("n", 9007199254740993L, "at", "1970-01-02T00:00:00Z"));
    assertThat(rows.getFirst().vector()).containsExactly(127, -128, 7);
    assertThat(rows.getLast().vector()).containsExactly(1, 0, 1);
  }

  @Test
  void unpacksObjectsInTextAndKeepsTheColumn() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rows.tsv"),
            """
        metadata\tlang\textra\ttext\tembedding
        {"page": 0, "lang": "de", "a": {"b": "7"}}\ten\t{'ok': True, 'note': 'None'}\t{"not": 1}\t[1,2]
        {"page": \ten\t\t\t[3,4]
        """);
    List<VectorRow> rows = Fixtures.read(file);
    assertThat(rows.getFirst().id()).isNull();
    assertThat(rows.getFirst().metadata())
        .hasSize(9)
        .containsKeys("metadata", "extra", "text")
        .containsAllEntriesOf(
            Map.of(
                "page",
                0L,
                "lang",
                "en",
                "metadata.lang",
                "de",
                "a.b",
                "7",
                "extra.ok",
                true,
                "extra.note",
                "None"));
    assertThat(rows.getLast().metadata()).containsOnlyKeys("metadata", "lang");
  }

  static Stream<Arguments> gaps() {
    String json = "{'id':'ant','embedding':ANT}\n{'id':'bee','embedding':BEE}\n";
    String csv = "ant,'ANT'\nbee,'BEE'\n";
    return Stream.of(
        arguments(
            "{'id':'x'}\n{'embedding':null}\n{'embedding':[]}\n{'embedding':''}\n{'embedding':NaN}\n"
                + json,
            5),
        arguments("{'id':'x','roles':[1,2],'embedding':null}\n".repeat(250) + json, 250),
        arguments("{'id':'x'}\n".repeat(250) + json, 250),
        arguments("name,embedding\nx,\n" + csv + "y,[]\nz,\\N\n", 3),
        arguments("id,embedding\n" + "x,\n".repeat(250) + csv, 250),
        arguments("name,x0,x1,x2\nx,,,\nant,0.5,-1.25,2\ny,NA,NA,NA\nbee,1,0.25,-3\n", 2),
        arguments("{'ids':['x','ant','y','z','bee'],'embeddings':[null,ANT,null,[],BEE]}", 3),
        arguments(
            "{'delete':{'_id':'x'}}\n{'index':{'_id':'ant'}}\n{'v':ANT}\n{'index':{'_id':'bee'}}\n{'v':BEE}",
            1));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("gaps")
  void skipsAndCountsRowsWithoutAVectorWhenAsked(String text, int gaps) throws IOException {
    List<String> notes = new ArrayList<>();
    VectorSet set = VectorFiles.readAll(file(text), SKIPPING.withNotes(notes::add));
    assertThat(set.vectors()).isDeepEqualTo(Fixtures.ROWS);
    assertThat(List.of(set.id(0), set.id(1))).containsExactly("ant", "bee");
    assertThat(notes.getLast()).contains("skipped " + gaps + " row");
    Fixtures.assertRefused(file(text), "--skip-missing-vectors");
  }

  @Test
  void skippingKeepsRowNumbersTrueAndHidesNoDamage() {
    assertThatThrownBy(() -> Fixtures.read(file("[]\nANT\nnull\n[1,null,3]\n"), SKIPPING))
        .hasMessageContainingAll("row 4", "value 2 is null");
    assertThatThrownBy(
            () -> Fixtures.read(file("{'id':1,'embedding':null}\n".repeat(150)), SKIPPING))
        .hasMessageContaining("no row has a vector");
  }

  @Test
  void numbersInTheFirstRowsDoNotPassForAVectorThatComesLater() throws IOException {
    Path file =
        file(
            "{'price':1.5,'score':0.5}\n".repeat(150)
                + "{'price':1.5,'score':0.5,'embedding':ANT}");
    Fixtures.assertRefused(file, "row 151: column 'embedding'");
    assertThat(Fixtures.read(file, SKIPPING.withVectorColumn("embedding"))).hasSize(1);
  }

  static Stream<Arguments> cutHeaders() {
    return Stream.of(
        arguments("dim_%d", 3, "dim_"),
        arguments("dim_%d", 3, "d"),
        arguments("dim_%d", 10, "dim_1"),
        arguments("x%03d", 3, "x00"));
  }

  @ParameterizedTest
  @MethodSource("cutHeaders")
  void refusesALastHeaderThatWasCut(String format, int whole, String last) throws IOException {
    String header =
        IntStream.range(0, whole)
            .mapToObj(i -> String.format(Locale.ROOT, format, i) + ",")
            .collect(Collectors.joining());
    Path file = file(header + last + "\n" + "0.5,".repeat(whole) + "0.25\n");
    Fixtures.assertRefused(file, "column '" + last);
    assertThat(
            Fixtures.read(
                    file,
                    ReadOptions.defaults()
                        .withVectorColumn(header.split(",", 2)[0] + ".." + (whole + 1)))
                .getFirst()
                .vector())
        .hasSize(whole + 1);
  }

  static Stream<Arguments> hopeless() {
    return Stream.of(
        arguments("{'embedding_dict':{},'metadata_dict':{}}", "the store is empty"),
        arguments("{'took':1,'hits':{'hits':[]}}", "'hits.hits' holds no vectors"),
        arguments("{'id':'a','embedding':null}\n{'id':'b','embedding':[]}", "no row has a vector"),
        arguments("{'id':'a','text':'b'}\n{'id':'c','text':'d'}", "only 'id', 'text'"),
        arguments("{'id':'a','v':'{1:0.5,3:2}/5'}", "sparse"),
        arguments("{'v':[1,null]}", "value 2 is null"),
        arguments("{'index':{}}\n{'v':ANT}\n{'index':{}}\n", "row 2 (line 3): no document follows"),
        arguments("{'index':{}}\n{'v':ANT}\n{'v':BEE}\n", "needs an action"),
        arguments("{'v':{'$binary':{'base64':'JwAAAA==','subType':'09'}}}", "no whole vector"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("hopeless")
  void namesTheCauseAndNoFlagWhereNoneHelps(String text, String cause) {
    assertThatThrownBy(() -> Fixtures.read(file(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("--");
  }

  @Test
  void readsBzip2InSeveralStreamsAndZstd() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String part : List.of("ant,0.5,-1.25,2\n", "bee,1,0.25,-3\n")) {
      try (OutputStream out = new BZip2CompressorOutputStream(bytes)) {
        out.write(part.getBytes(UTF_8));
      }
    }
    Fixtures.assertRows(file(bytes.toByteArray()), "ant", "bee");
    Fixtures.assertRefused(file(Arrays.copyOf(bytes.toByteArray(), 30)), "cannot be decompressed");
    Fixtures.assertRows(
        file(Zstd.compress("ant,0.5,-1.25,2\nbee,1,0.25,-3\n".getBytes(UTF_8))), "ant", "bee");
  }

  private static Stream<Object> faissHeader(String kind, long rows, int metric) {
    Stream<Object> fixed = Stream.of(kind, 3, rows, 1L << 20, 1L << 20, "\1", metric);
    return metric > 1 ? Stream.concat(fixed, Stream.of(0f)) : fixed;
  }

  private static byte[] faiss(boolean mapped, String kind, long rows, int metric) {
    List<Object> parts =
        new ArrayList<>(mapped ? faissHeader("IxM2", rows, metric).toList() : List.of());
    faissHeader(kind, rows, metric).forEach(parts::add);
    parts.addAll(List.of(3 * rows, 0.5f, -1.25f, 2f, 1f, 0.25f, -3f));
    parts.addAll(mapped ? List.of(rows, Long.MAX_VALUE, -7L) : List.of());
    return Fixtures.bytes(parts.toArray());
  }

  @Test
  void readsFlatFaissIndexes() throws IOException {
    Fixtures.assertRows(file(faiss(false, "IxFI", 2, 0)), "0", "1");
    Fixtures.assertRows(file(faiss(true, "IxFl", 2, 2)), Long.toString(Long.MAX_VALUE), "-7");
  }

  @Test
  void refusesOtherAndDamagedFaissIndexes() throws IOException {
    Fixtures.assertRefused(file(faiss(false, "IHNf", 2, 1)), "index.reconstruct_batch(ids)");
    Fixtures.assertRefused(file(faiss(true, "IwFl", 2, 1)), "index.id_map");
    Fixtures.assertRefused(file(faiss(false, "IxF2", 1L << 40, 1)), "the header promises");
    byte[] whole = faiss(true, "IxF2", 2, 1);
    for (int length = 5; length < whole.length; length++) {
      Fixtures.assertRefused(file(Arrays.copyOf(whole, length)), "byte ");
    }
  }
}
