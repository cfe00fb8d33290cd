package io.github.jlann.store;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.IndexSettings;
import io.github.jlann.query.Metric;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.io.StoredNames;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.TextAnalyzer;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.session.Session;
import io.github.jlann.store.internal.write.FlushPolicy;
import io.github.jlann.store.internal.write.StoreWriter;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link VectorStore}. None is required. All but the threads are recorded when a
 * store is created, and an existing store keeps its own.
 *
 * <p>A new store exists from its first commit. Each method throws a {@link FileSystemException}
 * that gives the reason if the folder holds other files and no store, a damaged store, one from a
 * newer release, or one that another writer has open.
 */
public final class VectorStoreBuilder extends IndexSettings<VectorStoreBuilder> {
  private @Nullable Metric metric;
  private boolean preloadCodes;
  private TextAnalyzer analyzer = TextAnalyzer.STANDARD;
  private Supplier<FlushPolicy> flushes = FlushPolicy::new;

  VectorStoreBuilder() {}

  /** What near means; {@link Metric#EUCLIDEAN} by default. An existing store must agree. */
  public VectorStoreBuilder metric(Metric metric) {
    this.metric = Objects.requireNonNull(metric, "metric");
    return this;
  }

  /**
   * What splits texts and keywords into terms; Lucene's {@code StandardAnalyzer} by default, under
   * the name {@code standard}. The store records the name. Opened under another, it throws an
   * {@link IllegalStateException} for keywords and new texts until {@link VectorStore#indexTexts}
   * is called. It does not close the analyser.
   *
   * @param name any that is not empty; choose a new one whenever the analysis changes
   */
  public VectorStoreBuilder analyzer(String name, Analyzer analyzer) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("an analyser needs a name");
    }
    this.analyzer =
        new TextAnalyzer(
            Documents.checkUnicode("the name", name), Objects.requireNonNull(analyzer, "analyzer"));
    return this;
  }

  /**
   * Whether to read each segment's codes, and any graph, into memory as it is opened; false by
   * default, and not recorded. Opening then takes longer, and the first searches read only their
   * shortlists from disk.
   */
  public VectorStoreBuilder preloadCodes(boolean preloadCodes) {
    this.preloadCodes = preloadCodes;
    return this;
  }

  /** For tests, which need many flushes from few entries. */
  VectorStoreBuilder flushEvery(int rows) {
    flushes = () -> new FlushPolicy(rows);
    return this;
  }

  /**
   * Opens the store in a folder for writing, or creates one if the folder is empty or missing.
   *
   * @throws IllegalArgumentException if the store has another metric than the one that was set
   */
  public VectorStore open(Path folder) throws IOException {
    return open(StoreFolder.at(folder, preloadCodes));
  }

  VectorStore open(StoreFolder folder) throws IOException {
    SegmentOptions options = options();
    return writing(
        folder,
        false,
        stored -> {
          if (stored != null && metric != null && stored.geometry() != options.geometry()) {
            throw new IllegalArgumentException(
                "the store at "
                    + folder.path()
                    + " has the metric "
                    + StoredNames.of(stored.geometry())
                    + ", not "
                    + metric);
          }
          return stored == null ? StoreState.empty(options) : stored;
        });
  }

  /** Creates a store in a folder that is empty or missing. */
  public VectorStore create(Path folder) throws IOException {
    SegmentOptions options = options();
    StoreFolder target = StoreFolder.at(folder, preloadCodes);
    target.checkVacant();
    return writing(target, false, stored -> StoreState.fresh(stored, options, target));
  }

  /** Creates a store in place of any that is there. The old one stays until the first commit. */
  public VectorStore replace(Path folder) throws IOException {
    SegmentOptions options = options();
    return writing(StoreFolder.at(folder, preloadCodes), true, unused -> StoreState.empty(options));
  }

  /** Opens the last commit for reading, beside any writer. See {@link VectorStore#refresh}. */
  public VectorStore openReadOnly(Path folder) throws IOException {
    return new VectorStore(
        Session.reading(StoreFolder.at(folder, preloadCodes)),
        QueryAccess.get().workers(this),
        analyzer);
  }

  private VectorStore writing(StoreFolder folder, boolean replace, StoreWriter.Start start)
      throws IOException {
    if (!folder.holdsIndex()) {
      folder.checkVacant();
    }
    Workers workers = QueryAccess.get().workers(this);
    StoreWriter writer =
        new StoreWriter(
            folder,
            replace,
            start,
            analyzer,
            flushes.get(),
            opened ->
                new FittingFactory(unused -> opened.state().options(), opened::sample, workers));
    return new VectorStore(Session.writing(folder, writer), workers, analyzer);
  }

  private SegmentOptions options() {
    QueryAccess access = QueryAccess.get();
    return access.options(
        this, access.geometry(Objects.requireNonNullElse(metric, Metric.EUCLIDEAN)));
  }
}
