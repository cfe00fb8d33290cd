package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.UnknownIds;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.cli.internal.output.JsonLines;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "get",
    description = "Print entries as JSON, one on each line. Ids that the index lacks are noted.",
    footer = "%nExample:%n  jlann get my-index doc-17 doc-18")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class GetCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "ID", description = "Ids to print.")
  List<String> ids;

  @Override
  public Integer call() throws IOException {
    JsonLines out = new JsonLines(spec.commandLine().getOut());
    UnknownIds unknown = new UnknownIds();
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        VectorStore store = StoreOptions.refusing(() -> VectorStore.openReadOnly(index))) {
      for (String id : ids) {
        store.get(id).ifPresentOrElse(out::entry, () -> unknown.add(id));
      }
      unknown.tell(status::note);
    }
    return unknown.count() == 0 ? ExitCode.OK : ExitCode.USAGE;
  }
}
