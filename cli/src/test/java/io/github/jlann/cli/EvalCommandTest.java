package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvalCommandTest {
  @TempDir Path folder;

  /** Rows without structure, on which the least effort finds few neighbours. */
  private Path noise() throws IOException {
    Path file = folder.resolve("=noise.fvecs");
    SeededRandom random = new SeededRandom(1, "noise");
    try (VectorWriter writer = VectorFiles.create(file, note -> {})) {
      for (int row = 0; row < 600; row++) {
        writer.write(VectorRow.of(null, random.gaussians(64), Map.of()));
      }
      writer.commit();
    }
    return file;
  }

  @Test
  void aFileAndAFolderAreAllThatAReportNeeds() throws IOException {
    Path out = folder.resolve("out");
    Run run = Run.of("eval", noise(), "--report", out, "--min-recall", 0.9);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains("Holding out 60 of 600", "report.html", "0.9 is met");
    assertThat(run.out())
        .contains("Recommended for recall 0.95", "jlann build VECTORS INDEX --metric euclidean")
        .contains(
            "recall 0.95 unaudited", "fresh audit", "No graph was measured: this set is too small")
        .doesNotContain("layout=graph")
        .containsPattern("index\\.search\\(query, 10, Accuracy\\.[^\\n]*\\R\\z");
    assertThat(out.resolve("report.json")).content().contains("\"medianError\"");
    assertThat(out.resolve("report.csv")).content().contains("\n'=noise.fvecs,euclidean,10,jlann,");
    assertThat(out.resolve("report.html")).content().doesNotContain(folder.toString());
  }

  @Test
  void aChosenLayoutAndAnUnauditedSearchAreTheOnesJudged() throws IOException {
    Run run = Run.of("eval", noise(), "--layout", "cells", "--unaudited", "--min-recall", 0.9);
    assertThat(run.err()).contains("0.9 is met: jlann at recall 0.95 unaudited");
    assertThat(run.out()).doesNotContain("graph");
    assertThat(Run.of("eval", noise(), "--effort", 3, "--unaudited").err())
        .contains("--effort is never audited");
    assertThat(Run.of("eval", noise(), "--effort", 3, "--recall", 0.9).err())
        .contains("only one of --recall and --effort");
  }

  @Test
  void roundedRowsAreJudgedByTheNeighboursOfTheFloats() throws IOException {
    Run run = Run.of("eval", noise(), "--precision", "int8", "--variant", "precision=lossless");
    assertThat(run.status()).as(run.err()).isZero();
    // So few rows are scanned exactly, and only the rounding can lose a neighbour.
    assertThat(run.out().replaceAll("\\s+", " "))
        .containsPattern("With rows in int8, jlann takes 0.0 MB against 0.1. .* finds 0\\.9[89]")
        .contains("jlann precision=lossless");
  }

  @Test
  void aMissedRecallExitsWithOneAndStillReports() throws IOException {
    Path out = folder.resolve("out");
    Run run =
        Run.of(
            "eval",
            noise(),
            "--dims",
            2,
            "--codes",
            "int8",
            "--effort",
            1,
            "--min-recall",
            0.99,
            "--variant",
            "Codes=float, dims=64",
            "--report",
            out);
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.err()).contains("--min-recall 0.99 is not met: jlann at effort 1 measured 0.");
    assertThat(run.out())
        .contains("Recommended for recall 0.99", "64 -> 2, int8 codes")
        .containsPattern("jlann dims=64,codes=float: .* 64 -> 64, float codes");
    assertThat(out.resolve("report.json")).content().contains("\"passed\" : false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--min-recall=95 | from 0 to 1",
        "--min-recall=NaN | from 0 to 1",
        "--recall=0 | recall must be",
        "--segments=0 | --segments",
        "--threads=0 | --threads",
        "--variant=width=8 | [transform, dims, codes, ranking, seed, layout, precision]",
        "--variant=layout=tree | [cells, graph]",
        "--variant=codes=int4 | [sign, int8, float]",
        "--variant=dims=many | not a whole number",
        "--variant=ranking=l1 | jlann ranking=l1: l1 ranking needs",
        "--peers=faiss | lucene-hnsw"
      })
  void badFlagsExitWithTwoAndWriteNothing(String flag, String cause) throws IOException {
    Run run = Run.of("eval", noise(), flag, "--report", folder.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(run.out()).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aMistypedSetListsTheNames() {
    assertThat(Run.of("eval", "fashion_mnist").err())
        .contains("no such file or set", "fashion-mnist");
  }

  @Test
  void valuesThatOverflowAPeerAreRefused() throws IOException {
    Path huge = Files.writeString(folder.resolve("huge.jsonl"), "[1e30, 2]\n[3, -1e30]\n");
    Run run = Run.of("eval", huge, "--peers", "lucene-sq7");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("huge.jsonl", "overflow the scores of lucene-sq7");
  }

  @Test
  void equalRowsStillGetAReport() throws IOException {
    Path same = Files.writeString(folder.resolve("same.jsonl"), "[0.5, 2.5]\n".repeat(30));
    Run run = Run.of("eval", same, "--report", folder);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).containsPattern("exact scan +1\\.0000 +- ");
  }
}
