package io.github.jlann.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "convert",
    description = "Rewrite a vector file in another format.",
    footer = "%nExample:%n  jlann convert embeddings.parquet embeddings.npy")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ConvertCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin CopyOptions files;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      status.note(files.summary(files.toCopy(status).convert()));
    }
    return ExitCode.OK;
  }
}
