package io.github.jlann.cli;

import io.github.jlann.cli.internal.copy.TransformFile;
import io.github.jlann.cli.internal.options.TransformOptions;
import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.distortion.SparseAdvice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "embed",
    description = "Stream a dense or sparse vector file through a Johnson-Lindenstrauss transform.",
    sortOptions = false,
    footer = "%nExample:%n  jlann embed images.npy sketches.npy --dims 256 --seed 7")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EmbedCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--dims",
      paramLabel = "M",
      description = "The output's dimension. Required, unless the transform is loaded.")
  int dims;

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (default: auto).")
  TransformType transform = TransformType.AUTO;

  @Mixin TransformOptions settings;

  @Option(
      names = "--density",
      paramLabel = "Q",
      description = "The share of nonzero entries in fjlt and sparse (default: from the sizes).")
  @Nullable Double density;

  @Option(
      names = "--seed-size",
      paramLabel = "C",
      description = "The columns of lean-walsh's seed matrix: 4 (default), 8, 16, 32 or 64.")
  @Nullable Integer seedSize;

  @Option(
      names = "--save-transform",
      paramLabel = "FILE",
      description = "Also write the transform's settings, as one line of text.")
  @Nullable Path save;

  @Option(
      names = "--load-transform",
      paramLabel = "FILE",
      description = "Use a saved transform, in place of the settings above.")
  @Nullable Path load;

  @Mixin CopyOptions files;

  private Transform used;

  @Override
  public Integer call() throws IOException {
    checkUsage();
    Transform loaded = load == null ? null : TransformFile.read(load);
    if (save != null) {
      TransformFile.checkWritable(save, files.out);
    }
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      long rows =
          files
              .toCopy(status)
              .embed(
                  (inputs, nonzeros) -> {
                    used = loaded == null ? build(inputs, nonzeros, status) : loaded;
                    status.note("Transform: " + used);
                    return used;
                  });
      if (save != null) {
        TransformFile.write(save, used);
      }
      status.note(files.summary(rows));
    }
    return ExitCode.OK;
  }

  private void checkUsage() {
    if (load == null && !isGiven("--dims")) {
      throw new ParameterException(spec.commandLine(), "Missing required option: '--dims=M'");
    }
    Stream<String> flags =
        Stream.of(
            "--dims",
            "--transform",
            "--norm",
            "--seed",
            "--precondition",
            "--density",
            "--seed-size");
    if (load != null && flags.anyMatch(this::isGiven)) {
      throw new ParameterException(
          spec.commandLine(), "--load-transform brings all settings, so no other can be given");
    }
  }

  private boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  private Transform build(int inputs, int nonzeros, StatusLine status) {
    TransformType type = transform;
    if (nonzeros > 0) {
      type = SparseAdvice.typeFor(transform, inputs, dims, settings.norm);
      SparseAdvice.on(type, inputs, dims, settings.norm, settings.precondition, nonzeros)
          .ifPresent(advice -> status.note(advice + "."));
    }
    Transform.Builder builder =
        Transform.builder(inputs, dims).type(type).norm(settings.norm).seed(settings.seed);
    builder = settings.precondition == null ? builder : builder.precondition(settings.precondition);
    builder = density == null ? builder : builder.density(density);
    return (seedSize == null ? builder : builder.seedSize(seedSize)).build();
  }
}
