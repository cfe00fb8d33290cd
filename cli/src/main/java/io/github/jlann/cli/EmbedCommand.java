package io.github.jlann.cli;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "embed",
    description = "Stream a vector file through a Johnson-Lindenstrauss transform.",
    sortOptions = false,
    footer = "%nExample:%n  jlann embed images.npy sketches.npy --dims 256 --seed 7")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EmbedCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--dims",
      paramLabel = "M",
      required = true,
      description = "The output's dimension.")
  int dims;

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: auto).")
  TransformType transform = TransformType.AUTO;

  @Option(
      names = "--norm",
      paramLabel = "NORM",
      description = "The output norm that estimates Euclidean length: l2 (default) or l1.")
  Norm norm = Norm.L2;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of the transform (default: 0).")
  long seed;

  @Mixin CopyOptions files;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      long rows =
          files
              .toCopy(status)
              .embed(
                  inputs ->
                      Transform.builder(inputs, dims)
                          .type(transform)
                          .norm(norm)
                          .seed(seed)
                          .build());
      status.note(files.summary(rows));
    }
    return ExitCode.OK;
  }
}
