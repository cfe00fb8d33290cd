package io.github.jlann.cli;

import io.github.jlann.cli.internal.indexing.TextCheck;
import io.github.jlann.cli.internal.options.ModelOption;
import io.github.jlann.cli.internal.options.SearchAccuracyOptions;
import io.github.jlann.cli.internal.options.StoreOptions;
import io.github.jlann.cli.internal.output.HitTable;
import io.github.jlann.cli.internal.output.InfoReport;
import io.github.jlann.cli.internal.output.JsonLines;
import io.github.jlann.cli.internal.search.FileSearch;
import io.github.jlann.cli.internal.search.LineSearch;
import io.github.jlann.cli.internal.search.SearchSettings;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.AuditReport;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.Search;
import io.github.jlann.store.StoreInfo;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "search",
    description = "Print the best entries for each query's vector, words or both.",
    sortOptions = false,
    footer = "%nExample:%n  jlann search my-index queries.npy -k 5 --filter \"lang = 'en'\"")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class SearchCommand implements Callable<Integer> {
  private static final int DEFAULT_K = 10;

  enum Format {
    TSV,
    JSONL;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "INDEX", description = "The index's folder.")
  Path index;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "QUERIES",
      description = "A vector file, a folder of shards, or - for standard input.")
  @Nullable Path queries;

  @Option(
      names = "--like",
      paramLabel = "ID",
      description =
          "In place of QUERIES, an entry to search for and leave out. It may be repeated.")
  List<String> likeIds = new ArrayList<>();

  @Option(
      names = "-k",
      paramLabel = "K",
      description = "The most hits for a query (default: 10, or all within a radius).")
  @Nullable Integer k;

  @Mixin SearchAccuracyOptions accuracy;

  @Option(
      names = "--radius",
      paramLabel = "R",
      description =
          "The greatest distance. The default accuracy is then a miss probability of 0.0001.")
  @Nullable Double radius;

  @Option(
      names = "--filter",
      paramLabel = "EXPR",
      description = "A condition on metadata, with = != < <= > >= in contains exists and or not.")
  @Nullable String filter;

  @Option(
      names = "--keywords-column",
      paramLabel = "COLUMN",
      description = "The column with each query's words, whose ranking is fused with the vector's.")
  @Nullable String keywordsColumn;

  @Option(
      names = "--keyword-weight",
      paramLabel = "W",
      description = "The words' share of that, from 0 to 1 (default: 0.5).")
  @Nullable Double keywordWeight;

  @Option(
      names = "--group-by",
      paramLabel = "KEY",
      description = "Give one hit for each value of a metadata key.")
  @Nullable String groupKey;

  @Option(
      names = "--diversity",
      paramLabel = "D",
      description = "From 0 (default) to 1, how much to prefer hits that are far from one another.")
  double diversity;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "tsv (default), or jsonl, whose hits have their metadata and text. With - as the"
              + " queries, jsonl answers each line of JSON as it arrives.")
  Format format = Format.TSV;

  @Mixin ModelOption model;
  @Mixin StoreOptions stores;
  @Mixin InputOptions input;

  @Override
  public Integer call() throws IOException {
    if ((queries == null) == likeIds.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "give either QUERIES or --like");
    }
    if (queries == null && keywordsColumn != null) {
      throw new ParameterException(spec.commandLine(), "--like cannot go with --keywords-column");
    }
    SearchSettings settings =
        new SearchSettings(
            k == null && radius == null ? (Integer) DEFAULT_K : k,
            radius,
            accuracy
                .toAccuracy()
                .orElse(radius == null ? Accuracy.DEFAULT : Accuracy.DEFAULT_FOR_RADIUS),
            filter == null ? Filter.all() : Filter.parse(filter),
            weight(),
            groupKey,
            diversity);
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr());
        VectorStore store = StoreOptions.forReading(index, model.applyTo(stores.builder()))) {
      checkFlags(store, settings.filter(), status);
      if (format == Format.JSONL && Path.of("-").equals(queries)) {
        answerLines(store, settings, status);
      } else {
        answerAll(store, settings, status);
      }
      store.audits().stream()
          .filter(audit -> audit.effortFactor() > 1)
          .forEach(audit -> status.note(raised(audit)));
    }
    return ExitCode.OK;
  }

  /** Says so if a flag asks for what the index does not have. */
  private void checkFlags(VectorStore store, Filter parsed, StatusLine status) throws IOException {
    if (filter != null) {
      InfoReport.noteIfNothingPasses(store, parsed, status::note);
    }
    if (keywordsColumn != null) {
      StoreInfo info = store.info();
      TextCheck.requireTexts(info, index);
      TextCheck.noteGaps(info, status::note);
    }
    if (groupKey != null && store.count(Filter.exists(groupKey)) == 0) {
      status.note(
          "No entry has that key to group by. Metadata keys: "
              + InfoReport.keys(store.info())
              + ".");
    }
  }

  private void answerLines(VectorStore store, SearchSettings settings, StatusLine status)
      throws IOException {
    long errors =
        new LineSearch(store, settings, input.idColumn, input.vectorColumn, keywordsColumn)
            .run(System.in, new JsonLines(spec.commandLine().getOut()));
    if (errors > 0) {
      status.note("Answered " + StoreOptions.count(errors, "line") + " with an error.");
    }
  }

  private void answerAll(VectorStore store, SearchSettings settings, StatusLine status)
      throws IOException {
    boolean withScores = keywordsColumn != null;
    FileSearch search = new FileSearch(store, settings, stores.threads);
    if (format == Format.JSONL) {
      JsonLines lines = new JsonLines(spec.commandLine().getOut());
      run(search, (query, hits) -> lines.hits(query, hits, withScores), status);
    } else {
      HitTable table = new HitTable(spec.commandLine().getOut(), withScores);
      run(search, table, status);
      table.flush();
    }
  }

  private void run(FileSearch search, BiConsumer<String, List<Hit>> sink, StatusLine status)
      throws IOException {
    if (queries == null) {
      search.runLike(likeIds, sink);
      return;
    }
    ReadOptions options = input.toReadOptions(status);
    if (keywordsColumn != null) {
      options = options.withTextColumn(keywordsColumn).withVectorsOptional();
    }
    search.run(queries, options, sink);
  }

  /** Null if the search has no keywords. */
  private @Nullable Double weight() {
    if (keywordsColumn != null) {
      return Objects.requireNonNullElse(keywordWeight, Search.DEFAULT_KEYWORD_WEIGHT);
    }
    if (keywordWeight != null) {
      throw new IllegalArgumentException("--keyword-weight needs --keywords-column");
    }
    return null;
  }

  private static String raised(AuditReport audit) {
    return "The audit raised the effort for "
        + audit
        + ". 'jlann calibrate' prepares an index for such queries.";
  }
}
