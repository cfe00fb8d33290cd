package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.VectorRow;
import io.github.jlann.datasets.VectorSet;
import io.github.jlann.datasets.VectorWriter;
import io.github.jlann.datasets.internal.truth.Distance;
import io.github.jlann.datasets.internal.truth.GroundTruth;
import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir Path folder;

  private final Random random = new Random(1);

  private float[][] rows(int count, int dimension) {
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) random.nextGaussian() / (1 + i);
      }
    }
    return rows;
  }

  private Path write(String name, float[][] rows) throws IOException {
    try (VectorWriter writer = VectorFiles.create(folder.resolve(name), note -> {})) {
      for (int i = 0; i < rows.length; i++) {
        writer.write(VectorRow.of("row-" + i, rows[i], Map.of()));
      }
      writer.commit();
    }
    return folder.resolve(name);
  }

  private Path writeTruth(int[][] truth) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(4 * truth.length * (truth[0].length + 1))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int[] row : truth) {
      bytes.putInt(row.length);
      Arrays.stream(row).forEach(bytes::putInt);
    }
    return Files.write(folder.resolve("truth.ivecs"), bytes.array());
  }

  private static void assertRefused(Run run, String... parts) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(parts).doesNotContain("\tat ");
  }

  @Test
  void evalShowsBothEnginesTheScanAndThePromises() throws IOException {
    float[][] base = rows(3000, 150);
    float[][] queries = rows(40, 150);
    Path truth = writeTruth(GroundTruth.compute(base, queries, 10, Distance.EUCLIDEAN));
    Run run =
        Run.of(
            "eval",
            write("base.npy", base),
            "--queries",
            write("q.fvecs", queries),
            "--truth",
            truth,
            "--peers",
            "lucene-hnsw");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out())
        .startsWith("3,000 rows of 150 dimensions, 40 queries, euclidean, k = 10")
        .containsPattern("jlann +effort \\d+ +(0\\.99|1\\.00)")
        .containsPattern("lucene-hnsw +effort \\d+ +(0\\.99|1\\.00)")
        .containsPattern("exact scan +1\\.0000")
        .containsPattern("recall 0\\.95 +(0\\.9|1\\.0)")
        .containsPattern("miss probability 0\\.0001 +1\\.0000 +0 of 400");
  }

  @Test
  void evalHoldsOutQueriesFromATinyFile() throws IOException {
    Run run = Run.of("eval", write("base.csv", rows(4, 3)), "--metric", "Cosine");
    assertThat(run.err()).contains("Holding out 1 of 4 rows");
    assertThat(run.out()).startsWith("3 rows of 3 dimensions, 1 query, cosine, k = 3");
  }

  @Test
  void evalRefusesFilesThatDoNotBelongTogether() throws IOException {
    float[][] rows = rows(300, 8);
    float[][] asks = rows(5, 8);
    Path base = write("base.fvecs", rows);
    Path queries = write("q.fvecs", asks);
    assertRefused(
        Run.of("eval", base, "--queries", write("wide.fvecs", rows(5, 9))),
        "wide.fvecs",
        "dimension 9");
    assertRefused(
        Run.of("eval", base, "--queries", queries, "--truth", writeTruth(new int[4][10])),
        "truth.ivecs",
        "4 rows, for 5 queries");
    assertRefused(
        Run.of(
            "eval",
            base,
            "--queries",
            queries,
            "--truth",
            writeTruth(GroundTruth.compute(rows, asks, 10, Distance.DOT))),
        "truth.ivecs",
        "--metric");
    rows[17] = new float[8];
    assertRefused(
        Run.of("eval", write("zero.fvecs", rows), "--metric", "cosine"), "zero.fvecs", "row 17");
    assertRefused(
        Run.of("eval", base, "--metric", "manhattan", "--peers", "lucene-hnsw"), "no manhattan");
  }

  @Test
  void embedEqualsTheLibraryAndKeepsIds() throws IOException {
    float[][] rows = rows(130, 70);
    Path out = folder.resolve("out.jsonl");
    Run run = Run.of("embed", write("in.csv", rows), out, "--dims", 9, "--norm", "l1", "--seed", 5);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).isEmpty();
    VectorSet images = VectorFiles.readAll(out, ReadOptions.defaults());
    Transform transform = Transform.builder(70, 9).norm(Norm.L1).seed(5).build();
    assertThat(images.vectors()).hasNumberOfRows(130);
    for (int i = 0; i < rows.length; i++) {
      assertThat(images.id(i)).isEqualTo("row-" + i);
      assertThat(images.vectors()[i]).containsExactly(transform.apply(rows[i]), within(1e-5f));
    }
  }

  @Test
  void convertKeepsEveryBit() throws IOException {
    float[][] rows = rows(20, 5);
    assertThat(Run.of("convert", write("in.fvecs", rows), folder.resolve("out.csv")).status())
        .isZero();
    assertThat(VectorFiles.readAll(folder.resolve("out.csv"), ReadOptions.defaults()).vectors())
        .isDeepEqualTo(rows);
  }

  @Test
  void aFailureMidwayLeavesTheOldOutput() throws IOException {
    Path in = write("in.fvecs", rows(50, 5));
    Files.write(in, Arrays.copyOf(Files.readAllBytes(in), 50 * 24 - 3));
    Path out = Files.writeString(folder.resolve("out.npy"), "old");
    assertRefused(Run.of("embed", in, out, "--dims", 2), "in.fvecs");
    assertThat(out).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.fvecs", "out.npy");
  }

  @Test
  void badUsageExitsWithTwo() throws IOException {
    Path in = write("in.fvecs", rows(3, 5));
    Path out = folder.resolve("out.npy");
    assertRefused(Run.of(), "Usage");
    assertRefused(Run.of("embed", in, out), "--dims");
    assertRefused(Run.of("embed", in, out, "--dims", 0), "output dimension");
    assertRefused(
        Run.of("embed", in, out, "--dims", 2, "--transform", "magic"),
        "[auto, composed, rotation, srht, fourier, fjlt, bch, lean-walsh, sparse, gaussian,");
    assertRefused(Run.of("eval", folder.resolve("absent.npy")), "absent.npy");
    assertThat(Run.of("eval", "--help").out()).contains("Example:");
  }

  @Test
  void progressShowsOnATerminalOnly() {
    for (boolean terminal : new boolean[] {true, false}) {
      StringWriter err = new StringWriter();
      try (StatusLine status = new StatusLine(new PrintWriter(err), terminal)) {
        status.report("Building", 0.5);
      }
      assertThat(err.toString())
          .isEqualTo(
              terminal
                  ? "\r\033[KBuilding [" + "#".repeat(15) + " ".repeat(15) + "] 50%\r\033[K"
                  : "");
    }
  }
}
