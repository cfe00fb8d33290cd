package io.github.jlann.cli;

import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "restore",
    description = "Verify a backup, and take an index back to it, whole or not at all.",
    footer = "%nExample:%n  jlann restore backups/my-index my-index")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class RestoreCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "BACKUP", description = "The backup's folder.")
  Path backup;

  @Parameters(
      index = "1",
      paramLabel = "INDEX",
      description = "The index's folder, even if it is damaged, or an empty or missing one.")
  Path index;

  @Override
  public Integer call() throws IOException {
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        VectorStore restored = StoreOptions.refusing(this::restore)) {
      status.note(
          "Restored "
              + index
              + " from "
              + backup
              + ", with "
              + StoreOptions.count(restored.size(), "vector")
              + ".");
    }
    return ExitCode.OK;
  }

  private VectorStore restore() throws IOException {
    VectorStore.restore(backup, index);
    return VectorStore.openReadOnly(index);
  }
}
