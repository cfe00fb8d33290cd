package io.github.jlann.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code plan}, {@code distortion}, and the transforms in {@code embed}. */
class TransformCommandsTest {
  private static final int INPUTS = 300;

  @TempDir Path folder;

  private Path in;
  private Path out;

  @BeforeEach
  void writeRows() throws IOException {
    Random random = new Random(1);
    List<String> lines =
        Stream.generate(
                () ->
                    random
                        .ints(INPUTS, 0, 99)
                        .mapToObj(i -> i + ".5")
                        .collect(Collectors.joining(",")))
            .limit(260)
            .toList();
    in = Files.write(folder.resolve("in.csv"), lines);
    out = folder.resolve("out.npy");
  }

  @Test
  void embedTakesEveryName() throws IOException {
    for (String name :
        "auto composed srht fourier fjlt bch lean-walsh sparse gaussian rademacher achlioptas orthogonal"
            .split(" ", -1)) {
      TransformType type = TransformType.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
      assertEmbeds(
          Transform.builder(INPUTS, 12).type(type).build(), "--dims 12 --transform " + name);
    }
  }

  @Test
  void embedTakesFurtherSettingsAndSavesThem() throws IOException {
    Path saved = folder.resolve("saved.txt");
    Transform sparse =
        Transform.builder(INPUTS, 9)
            .type(TransformType.SPARSE)
            .precondition(false)
            .density(0.2)
            .build();
    assertEmbeds(
        sparse,
        "--dims 9 --transform sparse --no-precondition --density 0.2 --save-transform",
        saved);
    assertThat(saved).hasContent(sparse.save());
    Transform lean =
        Transform.builder(INPUTS, 9).type(TransformType.LEAN_WALSH).seedSize(8).build();
    assertEmbeds(lean, "--dims 9 --transform lean-walsh --seed-size 8 --save-transform", saved);
    assertEmbeds(lean, "--load-transform", saved);
    Transform both = lean.andThen(Transform.builder(9, 4).build());
    assertEmbeds(both, "--load-transform", Files.writeString(saved, both.save(), UTF_16));
  }

  @Test
  void embedRefusesWhatItCannotDoAndDestroysNothing() throws IOException {
    String rows = Files.readString(in);
    assertRefused(embed("--dims 9 --transform srht --norm l1"), "section 6.2");
    assertRefused(embed("--dims 2000 --transform bch"), "at most 1024");
    assertRefused(embed("--dims 9 --save-transform", in), "is not replaced");
    assertRefused(embed("--dims 9 --save-transform", out), "a file each");
    assertRefused(embed("--dims 9 --save-transform", folder.resolve("no/t")), "cannot be written");
    assertRefused(embed("--load-transform", in), "in.csv: this is not a saved transform");
    assertRefused(embed("--load-transform", folder.resolve("absent")), "no such file");
    assertRefused(embed("--no-precondition --load-transform", in), "no other can be given");
    Path other = Files.writeString(folder.resolve("t"), Transform.builder(7, 3).build().save());
    assertRefused(embed("--load-transform", other), "has dimension 300, but 7 is expected");
    assertThat(in).hasContent(rows);
    assertThat(out).doesNotExist();
  }

  @Test
  void thePlansFlagsGoToEmbed() throws IOException {
    Run plan = run("plan --input-dims 300 --dims 200 --points 10 --batch 1");
    assertThat(plan.out()).contains("dims       200", "epsilon    0.", "Use ");
    String flags =
        plan.out().lines().filter(line -> line.startsWith("flags")).findAny().orElseThrow();
    assertEmbeds(
        Transform.builder(INPUTS, 200).type(TransformType.SRHT).precondition(true).build(),
        flags.substring("flags".length()).strip());
  }

  @Test
  void planSaysWhenNothingCanBeReduced() {
    Run plan = run("plan --points 1000000 --epsilon 0.1 --input-dims 784");
    assertThat(plan.status()).isZero();
    assertThat(plan.out()).contains("13816 (no reduction)", "No reduction is possible");
    assertRefused(run("plan --points 5"), "either an epsilon or an output dimension");
    assertRefused(run("plan --points 5 --epsilon 2"), "between 0 and 1");
  }

  @Test
  void distortionFallsAsTheRootOfTheDimension() {
    Run run = run("distortion --transform gaussian --dims 16,256", in);
    assertThat(run.err()).contains("28,680 pairs of 240 sampled rows");
    List<String[]> lines = run.out().lines().skip(1).map(line -> line.split(" +", -1)).toList();
    assertThat(lines).hasSize(2);
    for (String[] line : lines) {
      double expected = 1.96 / Math.sqrt(2 * Double.parseDouble(line[1]));
      // Over matrices and rows, this percentile varies by under 3%.
      assertThat(Double.parseDouble(line[7])).isCloseTo(expected, within(expected / 8));
    }
  }

  @Test
  void distortionShowsWhatThePreconditionerIsFor() throws IOException {
    Path oneHot = folder.resolve("one-hot.csv");
    Files.writeString(oneHot, "1.5" + ",0".repeat(99) + "\n0" + ",0".repeat(98) + ",1.5\n");
    Run bare = run("distortion --transform sparse --dims 2 --no-precondition", oneHot);
    assertThat(bare.out()).containsPattern("sparse +2 +0.000");
    assertThat(run("distortion --transform sparse --dims 2", oneHot).out())
        .containsPattern("sparse +2 +(0\\.[1-9]|1)");
  }

  @Test
  void distortionNamesWhatItCannotMeasure() throws IOException {
    assertRefused(run("distortion --transform srht --norm l1", in), "cannot embed into l1");
    assertRefused(run("distortion --transform bch --dims 1025", in), "at most 1024");
    assertRefused(
        run("distortion", Files.writeString(folder.resolve("same.csv"), "1.5,2.5\n1.5,2.5\n")),
        "same.csv: distortion needs at least two rows that differ");
  }

  @Test
  void embedStreamsTheWidestSparseRows() throws IOException {
    int inputs = 1 << 20;
    List<String> lines =
        IntStream.range(0, 2100)
            .mapToObj(row -> "1 " + row + ":0.5 " + (inputs - 1) + ":2")
            .toList();
    in = Files.write(folder.resolve("wide.svm"), lines);
    assertThat(embed("--dims 512").err())
        .contains("Transform: rademacher", "Wrote 2100 rows")
        .doesNotContain("as fast as");
    Transform transform = Transform.builder(inputs, 512).type(TransformType.RADEMACHER).build();
    float[][] images = VectorFiles.readAll(out, ReadOptions.defaults()).vectors();
    for (int row : new int[] {0, 2047, 2048, 2099}) {
      float[] dense = new float[inputs];
      dense[row] = 0.5f;
      dense[inputs - 1] = 2;
      assertThat(images[row]).isEqualTo(transform.apply(dense));
    }
    Files.write(in, lines.subList(0, 2));
    assertThat(embed("--dims 512 --transform composed").err())
        .contains("--transform rademacher would be about");
    assertThat(embed("--dims 512 --transform sparse --no-precondition").err())
        .contains("can distort sparse rows badly; --transform rademacher");
    assertRefused(embed("--dims 512 --transform gaussian"), "for sparse rows rademacher");
    assertRefused(run("build", in, folder.resolve("index")), "embed them first");
    Files.writeString(in, "1 65536:1\n");
    assertThat(embed("--dims 8").err()).contains("Transform: composed 65536");
  }

  @Test
  void narrowSparseRowsAreTreatedAsTheirDenseForm() throws IOException {
    in = Files.writeString(folder.resolve("rows.svm"), "1 1:0.5 300:2\n0\n1 2:1 300:-1\n");
    assertEmbeds(Transform.builder(INPUTS, 12).build(), "--dims 12");
    Path dense = folder.resolve("dense.npy");
    assertThat(run("convert", in, dense).status()).isZero();
    String flags = "distortion --transform rademacher --dims 16";
    // The errors, without the two times that end the line.
    String errors = run(flags, dense).out().strip().replaceFirst("( +\\S+){2}$", "");
    assertThat(run(flags, in).out()).contains("rademacher").startsWith(errors);
    Path other = Files.writeString(folder.resolve("t"), Transform.builder(301, 3).build().save());
    assertRefused(embed("--load-transform", other), "--vector-column FIRST..LAST");
    Files.writeString(in, "1 1:1\n1 1:3e38 2:3e38 3:3e38 4:3e38\n1 1:3e38 2:-3e38 3:3e38 4:3e38\n");
    assertThat(embed("--dims 1 --transform rademacher").err())
        .containsPattern("row [23] is too large");
  }

  private void assertEmbeds(Transform expected, String flags, Object... more) throws IOException {
    Run run = embed(flags, more);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(VectorFiles.readAll(out, ReadOptions.defaults()).vectors())
        .isDeepEqualTo(
            expected.applyAll(VectorFiles.readAll(in, ReadOptions.defaults()).vectors()));
  }

  private Run embed(String flags, Object... more) {
    return run("embed " + flags, Stream.concat(Stream.of(more), Stream.of(in, out)).toArray());
  }

  private static Run run(String words, Object... more) {
    return Run.of(Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(more)).toArray());
  }

  private static void assertRefused(Run run, String cause) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
