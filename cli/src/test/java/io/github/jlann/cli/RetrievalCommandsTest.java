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
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keywords, groups, lists and backups, as the commands offer them. */
class RetrievalCommandsTest {
  @TempDir Path folder;
  private Path rows;
  private Path index;
  private Path queries;

  @BeforeEach
  void build() throws IOException {
    rows =
        file(
            "rows.jsonl",
            """
            {"id": "a1", "vector": [0, 0], "doc": "a", "tags": ["news"], "body": "Ferry late"}
            {"id": "a2", "vector": [1, 0], "doc": "a", "tags": ["news"], "body": "Dogs on a lead"}
            {"id": "b1", "vector": [2, 0], "doc": "b", "tags": ["news", "sport"], "body": "Goals"}
            {"id": "c1", "vector": [9, 0], "doc": "c", "tags": [], "body": "Error E4711, explained"}
            """);
    queries = file("queries.csv", "q,x,y\ne4711 AND (,0,0\n");
    index = folder.resolve("index");
    ok("build", rows, index, "--text-column", "body");
  }

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  private static List<String> ids(Run run) {
    return run.out().lines().skip(1).map(line -> line.split("\t", -1)[2]).toList();
  }

  @Test
  void aHybridSearchSaysWhatEachSideContributed() {
    List<String> lines =
        ok("search", index, queries, "--keywords-column", "q").out().lines().toList();
    assertThat(lines.getFirst())
        .isEqualTo("query\trank\tid\tdistance\tscore\tvector_rank\tkeyword_rank\tbm25");
    assertThat(lines.get(1)).startsWith("0\t1\tc1\t9.0\t0.8333333\t4\t1\t0.");
    assertThat(lines.get(2)).isEqualTo("0\t2\ta1\t0.0\t0.5\t1\t\t0.0");
    assertThat(ids(ok("search", index, queries, "--keywords-column=q", "--keyword-weight=1")))
        .containsExactly("c1");
    assertThat(
            ids(
                ok(
                    "search",
                    index,
                    queries,
                    "--keywords-column=q",
                    "--group-by=doc",
                    "--filter=tags = news")))
        .containsExactly("a1", "b1");
  }

  @Test
  void queriesWithoutVectorsAreSearchedByKeywordsAlone() throws IOException {
    for (Path words :
        List.of(
            file("words.jsonl", "{\"q\": \"late ferry\"}\n{\"q\": null}\n{\"q\": \"dogs\"}\n"),
            file("words.csv", "id,q\nfirst,late ferry\nsecond,\nthird,dogs\n"),
            file("words.tsv", "q\nlate, ferry 1 2\n404\ndogs\n"))) {
      Run run = ok("search", index, words, "--keywords-column", "q");
      assertThat(ids(run)).as("%s", words).containsExactly("a1", "a2");
      assertThat(run.out()).contains("\ta1\tNaN\t");
      assertThat(run.err()).contains("no vectors");
    }
    assertThat(ids(ok("search", index, queries, "--keywords-column=q", "--vector-column=none")))
        .containsExactly("c1");
  }

  @Test
  void groupsAndTheirReplacement() throws IOException {
    assertThat(ids(ok("search", index, queries, "--group-by", "doc")))
        .containsExactly("a1", "b1", "c1");
    assertThat(ids(ok("search", index, queries, "--group-by=doc", "-k=3", "--radius=2")))
        .containsExactly("a1", "b1");
    assertThat(ok("search", index, queries, "--group-by", "file").err()).contains("No entry has");

    Path update =
        file(
            "update.jsonl",
            """
            {"id": "a2", "vector": [3, 0], "doc": "a", "body": "New"}
            {"id": "a3", "vector": [4, 0], "doc": "a", "body": "Newer"}
            """);
    refused("row 1: needs a single value for", "add", index, update, "--replace-by=file");
    assertThat(ok("add", index, update, "--replace-by=doc", "--text-column=body").err())
        .contains("Added 1 vector and replaced 1, and deleted 1; the index holds 4.");
    assertThat(ids(ok("search", index, queries))).containsExactly("b1", "a2", "a3", "c1");
  }

  @Test
  void entriesWithoutATextAreNeverMissedInSilence() throws IOException {
    Path more = file("more.jsonl", "{\"id\": \"d\", \"vector\": [5, 5], \"body\": \"E4711\"}");
    assertThat(ok("add", index, more).err()).contains("cannot find 1 of the 5");
    assertThat(ok("search", index, queries, "--keywords-column=q").err())
        .contains("cannot find 1 of the 5");
    refused("no entry has", "upgrade", index, "--text-column=text");
    assertThat(ok("upgrade", index, "--text-column=body").err()).contains("5 of the 5");
    assertThat(ids(ok("search", index, queries, "--keywords-column=q", "--keyword-weight=1")))
        .containsExactly("d", "c1");

    ok("build", rows, index, "--replace");
    refused("no entry has a text", "search", index, queries, "--keywords-column=q");
  }

  @Test
  void anIndexOfTheFirstReleaseNeedsTheUpgrade() throws IOException {
    Path old = Files.createDirectory(folder.resolve("old"));
    Path fixtures = Path.of("../store/src/test/resources/io/github/jlann/store/format-1.zip");
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(fixtures))) {
      for (ZipEntry file = zip.getNextEntry(); file != null; file = zip.getNextEntry()) {
        if (file.getName().startsWith("equal-lengths/")) {
          Files.copy(zip, old.resolve(file.getName().substring("equal-lengths/".length())));
        }
      }
    }
    Path words = file("words.jsonl", "{\"q\": \"1\"}");
    refused("jlann upgrade", "search", old, words, "--keywords-column=q");
    refused("jlann upgrade", "add", old, rows, "--text-column=body");
    ok("upgrade", old);
    assertThat(ids(ok("search", old, words, "--keywords-column=q"))).containsExactly("0");
    ok("check", old);
  }

  @Test
  void anIndexKeepsItsLanguageUntilAnUpgradeNamesAnother() throws IOException {
    Object[] search = {"search", index, file("w.jsonl", "{\"q\": \"dog\"}"), "--keywords-column=q"};
    assertThat(ids(ok(search))).isEmpty();
    ok("upgrade", index, "--language=en");
    assertThat(ids(ok(search))).containsExactly("a2");
    assertThat(ok("upgrade", index).err()).contains("'jlann-english'");
    ok("upgrade", index, "--language=none");
    assertThat(ids(ok(search))).isEmpty();

    refused("english, estonian", "build", rows, index, "--replace", "--language=klingon");
    ok("build", rows, index, "--replace", "--text-column=body", "--language=english");
    ok(
        "add",
        index,
        file("d.jsonl", "{\"id\": \"d\", \"vec\": [5, 5], \"t\": \"dogs\"}"),
        "--text-column=t");
    assertThat(ids(ok(search))).containsExactly("d", "a2");
  }

  @Test
  void anUpgradeReplacesTheAnalyserOfTheLastRelease() throws IOException {
    Path old = folder.resolve("old");
    try (VectorStore store =
        VectorStore.builder().analyzer("standard", new StandardAnalyzer()).open(old)) {
      store.upsert(Entry.of("a", new float[2]).withText("caf\u00e9"));
    }
    Object[] search = {"search", old, file("w.jsonl", "{\"q\": \"cafe\"}"), "--keywords-column=q"};
    assertThat(ids(ok(search))).isEmpty();
    assertThat(ok("info", old).out()).contains("jlann upgrade");
    ok("upgrade", old);
    assertThat(ids(ok(search))).containsExactly("a");
  }

  @Test
  void anIndexRefusesAnotherModelThanItsOwn() {
    ok("search", index, queries, "--model=any");
    ok("upgrade", index, "--model=small");
    assertThat(ok("info", index, "--json").out()).contains("\"model\" : \"small\"");
    ok("search", index, queries, "--model=small");
    for (String command : List.of("search", "add", "calibrate")) {
      refused("of the model 'small', not 'large'", command, index, rows, "--model=large");
    }
    ok("build", rows, index, "--replace", "--model=large");
    assertThat(ok("info", index).out()).containsPattern("Model +large");
  }

  @Test
  void anEntryCanBeTheQueryAndHitsCanBeDiverse() {
    assertThat(ids(ok("search", index, "--like=a1", "--like=c1", "-k=2")))
        .containsExactly("a2", "b1", "b1", "a2");
    assertThat(ids(ok("search", index, queries, "-k=2", "--diversity=1")))
        .containsExactly("a1", "c1");
    refused("'nobody'", "search", index, "--like=nobody");
    refused("either QUERIES or --like", "search", index);
    refused("either QUERIES or --like", "search", index, queries, "--like=a1");
    refused("from 0 to 1", "search", index, queries, "--diversity=2");
  }

  @Test
  void aFilterComparesDatesByTime() throws IOException {
    Path times =
        file(
            "times.csv",
            """
            id,x0,x1,at,us
            a,0,0,2024-05-01T11:00:00+02:00,12/31/2023
            b,1,0,2024-05-01 10:00:00.5,01/02/2024
            """);
    ok("build", times, index, "--replace");
    assertThat(ids(ok("search", index, queries, "--filter", "at >= 2024-05-01T10:00:00Z")))
        .containsExactly("b");
    refused("'us'", "search", index, queries, "--filter", "us >= 2024-01-01");
  }

  @Test
  void badFlagsAndColumnsAreRefused() throws IOException {
    refused("no column", "search", index, queries, "--keywords-column=words");
    refused("needs --keywords-column", "search", index, queries, "--keyword-weight=1");
    refused("from 0 to 1", "search", index, queries, "--keywords-column=q", "--keyword-weight=2");
    refused("--radius", "search", index, queries, "--keywords-column=q", "--radius=2");
    refused("needs -k", "search", index, queries, "--group-by=doc", "--radius=2");
    ok("convert", rows, folder.resolve("rows.npy"));
    refused("no column", "add", index, folder.resolve("rows.npy"), "--text-column=body");

    Path own = folder.resolve("own");
    try (VectorStore store =
        VectorStore.builder().analyzer("own", new StandardAnalyzer()).open(own)) {
      store.upsert(Entry.of("a", new float[2]).withText("a"));
    }
    refused("analyser", "search", own, queries, "--keywords-column=q");
    refused("analyser", "upgrade", own);
  }

  @Test
  void aBackupIsAnIndex() {
    Path backup = folder.resolve("backup");
    assertThat(ok("backup", index, backup).err()).contains("Copied");
    assertThat(ok("backup", index, backup).err()).contains("up to date");
    ok("delete", index, "a1");
    ok("backup", index, backup);
    ok("check", backup);
    assertThat(ids(ok("search", backup, queries))).containsExactly("a2", "b1", "c1");
    refused("holds no index", "backup", index, folder);
    refused("no such index", "backup", folder.resolve("missing"), backup);
  }
}
