package io.github.jlann.store;

import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.IndexSettings;
import io.github.jlann.query.Metric;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.io.StoredNames;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.session.Session;
import io.github.jlann.store.internal.text.Analyzers;
import io.github.jlann.store.internal.text.TextAnalyzer;
import io.github.jlann.store.internal.write.FlushPolicy;
import io.github.jlann.store.internal.write.StoreWriter;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link VectorStore}. None is required. All but the threads are recorded when a
 * store is created, and an existing store keeps its own. Another layout or precision is logged as a
 * warning.
 *
 * <p>A new store exists from its first commit. Each method throws a {@link FileSystemException}
 * that gives the reason if the folder holds other files and no store, a damaged store, one from a
 * newer release, or one that another writer has open.
 */
public final class VectorStoreBuilder extends IndexSettings<VectorStoreBuilder> {
  private @Nullable Metric metric;
  private boolean preloadCodes;
  private Analyzers analyzers = Analyzers.BUILT_IN;
  private String model = "";
  private Supplier<FlushPolicy> flushes = FlushPolicy::new;

  VectorStoreBuilder() {}

  /** What near means; {@link Metric#EUCLIDEAN} by default. An existing store must agree. */
  public VectorStoreBuilder metric(Metric metric) {
    this.metric = Objects.requireNonNull(metric, "metric");
    return this;
  }

  /**
   * The name of the model that makes the vectors. A store that has no name yet records it, as a
   * change like any other. One that has another name throws an {@link IllegalArgumentException}
   * when it is opened or refreshed, since vectors of two models cannot be compared.
   */
  public VectorStoreBuilder model(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("a model needs a name");
    }
    model = Documents.checkUnicode("the name", name);
    return this;
  }

  /**
   * Makes keywords find the other forms of a word, by the stemmer of a language. A store keeps its
   * language, so later callers need not set it. To change it, see {@link #analyzer}, which this
   * replaces.
   *
   * @param language an English name such as {@code german}, a code such as {@code de}, or {@code
   *     none}
   * @throws IllegalArgumentException if there is no stemmer for it; the message lists the languages
   */
  public VectorStoreBuilder language(String language) {
    analyzers = Analyzers.stemming(language);
    return this;
  }

  /**
   * What splits texts and keywords into terms, in place of the built-in analyser. The store records
   * the name. Opened under another, it throws an {@link IllegalStateException} for keywords and new
   * texts until {@link VectorStore#indexTexts} is called. It does not close the analyser.
   *
   * @param name any that is not empty; choose a new one whenever the analysis changes
   */
  public VectorStoreBuilder analyzer(String name, Analyzer analyzer) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("an analyser needs a name");
    }
    Objects.requireNonNull(analyzer, "analyzer");
    analyzers = new Analyzers(new TextAnalyzer(Documents.checkUnicode("the name", name), analyzer));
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
          if (stored == null) {
            return StoreState.empty(options);
          }
          checkModel(model, stored, folder);
          logIgnored(stored, folder);
          return stored;
        });
  }

  private static void checkModel(String stated, StoreState stored, StoreFolder folder) {
    if (!stated.isEmpty() && !stored.model().isEmpty() && !stated.equals(stored.model())) {
      throw new IllegalArgumentException(
          "the store at "
              + folder.path()
              + " holds vectors of the model '"
              + stored.model()
              + "', not '"
              + stated
              + "'");
    }
  }

  private void logIgnored(StoreState stored, StoreFolder folder) {
    QueryAccess access = QueryAccess.get();
    logIgnored("layout", access.statedLayout(this), stored.layout(), folder);
    logIgnored("precision", access.statedPrecision(this), stored.precision(), folder);
  }

  private static <T> void logIgnored(
      String setting, @Nullable T stated, T kept, StoreFolder folder) {
    if (stated != null && !stated.equals(kept)) {
      System.getLogger("io.github.jlann")
          .log(
              System.Logger.Level.WARNING,
              () ->
                  "the store at "
                      + folder.path()
                      + " keeps the "
                      + setting
                      + " "
                      + kept
                      + " that it was created with, and ignores "
                      + stated);
    }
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
    StoreFolder source = StoreFolder.at(folder, preloadCodes);
    String stated = model; // The builder may have changed by the time of a refresh.
    Session session = Session.reading(source, stored -> checkModel(stated, stored, source));
    session.visit(view -> logIgnored(view.state(), source));
    return new VectorStore(session, QueryAccess.get().workers(this), analyzers);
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
            analyzers,
            flushes.get(),
            opened ->
                new FittingFactory(unused -> opened.state().options(), opened::sample, workers));
    Session session = Session.writing(folder, writer);
    if (!model.isEmpty()) {
      try {
        session.apply(changes -> changes.nameModel(model));
      } catch (Throwable t) {
        IOUtils.closeWhileSuppressingExceptions(t, () -> session.close(false));
        throw t;
      }
    }
    return new VectorStore(session, workers, analyzers);
  }

  private SegmentOptions options() {
    QueryAccess access = QueryAccess.get();
    return access.options(
        this, access.geometry(Objects.requireNonNullElse(metric, Metric.EUCLIDEAN)));
  }
}
