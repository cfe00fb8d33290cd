package io.github.jlann.cli;

import io.github.jlann.eval.internal.Evaluation;
import io.github.jlann.eval.internal.Peer;
import io.github.jlann.eval.internal.Workload;
import io.github.jlann.eval.internal.WorkloadLoader;
import io.github.jlann.query.VectorIndexBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "eval",
    description = "Measure build time, size, recall and latency, beside peers and an exact scan.",
    sortOptions = false,
    footer = "%nExample:%n  jlann eval base.fvecs --queries query.fvecs --peers lucene-hnsw")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EvalCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "BASE",
      description = "A vector file, or a named set such as fashion-mnist.")
  String base;

  @Option(
      names = "--queries",
      paramLabel = "FILE",
      description = "The queries (default: up to 1,000 rows, held out).")
  @Nullable Path queries;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "Each query's nearest row numbers (default: computed).")
  @Nullable Path truth;

  @Option(
      names = "--peers",
      paramLabel = "LIST",
      split = ",",
      description = "Indexes to compare with: ${COMPLETION-CANDIDATES}.")
  List<Peer> peers = new ArrayList<>();

  @Option(names = "-k", paramLabel = "K", description = "The neighbours to ask for (default: 10).")
  int k = 10;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "The threads of JLANN's build (default: 1, as for the peers).")
  int threads = 1;

  @Mixin IndexOptions index;
  @Mixin InputOptions input;

  @Override
  public Integer call() throws IOException {
    VectorIndexBuilder builder = index.toBuilder().threads(threads);
    Workload workload;
    Evaluation evaluation;
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      workload =
          new WorkloadLoader(input.toReadOptions(status), k, status::note, status)
              .load(base, queries, truth, index.metric);
      evaluation = Evaluation.run(workload, builder, peers.stream().distinct().toList(), status);
    }
    new Report(spec.commandLine().getOut()).print(workload, evaluation);
    return ExitCode.OK;
  }
}
