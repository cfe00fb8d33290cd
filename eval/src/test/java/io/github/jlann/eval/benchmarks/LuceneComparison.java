package io.github.jlann.eval.benchmarks;

import io.github.jlann.eval.internal.engine.AnyDimensionCodec;
import io.github.jlann.query.Accuracy;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.store.Hit;
import io.github.jlann.store.JlannVectorQuery;
import io.github.jlann.store.JlannVectorsFormat;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.knn.KnnSearchStrategy;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOUtils;

/**
 * The Lucene format and the store against stock HNSW, under the Euclidean metric on one thread.
 *
 * <pre>LuceneComparison SET WORK_FOLDER search|ingest|store...</pre>
 *
 * The graphs for {@code search} stay in the work folder, as they take minutes to build.
 */
final class LuceneComparison {
  private static final String FIELD = "vector";
  private static final int K = RecallRace.K;

  /** Under a filter a graph search can take ten milliseconds. */
  private static final int FILTERED_QUERIES = 300;

  private static final KnnVectorsFormat HNSW = new Lucene99HnswVectorsFormat();
  private static final KnnVectorsFormat JLANN = JlannVectorsFormat.builder().threads(1).build();

  private final float[][] base;
  private final float[][] queries;
  private final Path work;

  private LuceneComparison(String set, Path work) throws IOException {
    base = Inputs.base(set);
    queries = Inputs.queries(set);
    this.work = work;
  }

  public static void main(String[] args) throws IOException {
    LuceneComparison comparison = new LuceneComparison(args[0], Path.of(args[1]));
    for (String part : Arrays.copyOfRange(args, 2, args.length)) {
      switch (part) {
        case "search" -> {
          comparison.search(1);
          comparison.search(10);
        }
        case "ingest" -> comparison.ingest();
        case "store" -> comparison.store();
        default -> throw new IllegalArgumentException(part);
      }
    }
  }

  private List<IndexableField> document(int row) {
    List<IndexableField> document =
        new ArrayList<>(List.of(new KnnFloatVectorField(FIELD, base[row])));
    for (int every : List.of(10, 100)) {
      if (row % every == 0) {
        document.add(new StringField("every", Integer.toString(every), Field.Store.NO));
      }
    }
    return document;
  }

  /** Documents keep the numbers of their rows. */
  private void write(Directory directory, KnnVectorsFormat format, int segments)
      throws IOException {
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(new AnyDimensionCodec(format))
            .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
            .setRAMBufferSizeMB(1900)
            .setMaxBufferedDocs(Math.ceilDiv(base.length, segments))
            .setUseCompoundFile(false)
            .setMergePolicy(NoMergePolicy.INSTANCE);
    addAll(directory, config);
  }

  private void addAll(Directory directory, IndexWriterConfig config) throws IOException {
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      for (int row = 0; row < base.length; row++) {
        writer.addDocument(document(row));
      }
    }
  }

  private void search(int segments) throws IOException {
    try (Directory graphs = new MMapDirectory(work.resolve("hnsw-" + segments));
        Directory cells = new MMapDirectory(work.resolve("jlann-" + segments))) {
      if (!DirectoryReader.indexExists(graphs)) {
        write(graphs, HNSW, segments);
      }
      write(cells, JLANN, segments);
      try (DirectoryReader graphReader = DirectoryReader.open(graphs);
          DirectoryReader cellReader = DirectoryReader.open(cells)) {
        for (int every : List.of(1, 10, 100)) {
          race(new IndexSearcher(graphReader), new IndexSearcher(cellReader), every);
        }
      }
    }
  }

  private void race(IndexSearcher graphs, IndexSearcher cells, int every) throws IOException {
    Query filter = every == 1 ? null : new TermQuery(new Term("every", Integer.toString(every)));
    RecallRace race =
        new RecallRace(
            base,
            every == 1
                ? queries
                : Arrays.copyOf(queries, Math.min(queries.length, FILTERED_QUERIES)),
            row -> row % every == 0);
    race.enter(
        "HNSW",
        K,
        (query, effort) -> rows(graphs, new KnnFloatVectorQuery(FIELD, query, effort, filter)));
    if (filter != null) {
      KnnSearchStrategy twoHops = new KnnSearchStrategy.Hnsw(60);
      race.enter(
          "HNSW, filtered strategy",
          K,
          (query, effort) ->
              rows(graphs, new KnnFloatVectorQuery(FIELD, query, effort, filter, twoHops)));
    }
    race.enter(
        "JlannVectorQuery",
        1,
        (query, effort) ->
            rows(cells, new JlannVectorQuery(FIELD, query, K, Accuracy.effort(effort), filter)));
    race.enterFixed(
        "JlannVectorQuery, recall",
        (query, unused) ->
            rows(cells, new JlannVectorQuery(FIELD, query, K, Accuracy.recall(0.95), filter)));
    race.enter(
        "KnnFloatVectorQuery on JLANN",
        K,
        (query, effort) -> rows(cells, new KnnFloatVectorQuery(FIELD, query, effort, filter)));
    race.run(graphs.getLeafContexts().size() + " segments, one row in " + every);
  }

  private static int[] rows(IndexSearcher searcher, Query query) throws IOException {
    ScoreDoc[] hits = searcher.search(query, K).scoreDocs;
    int[] rows = new int[hits.length];
    Arrays.setAll(rows, i -> hits[i].doc);
    return rows;
  }

  /** Lucene's default buffer and merge policy, with the merges on the indexing thread. */
  private void ingest() throws IOException {
    for (KnnVectorsFormat format : List.of(JLANN, HNSW)) {
      Path folder = work.resolve("ingest");
      try (Directory directory = new MMapDirectory(folder)) {
        long start = System.nanoTime();
        addAll(
            directory,
            new IndexWriterConfig()
                .setCodec(new AnyDimensionCodec(format))
                .setMergeScheduler(new SerialMergeScheduler()));
        System.out.printf(
            Locale.ROOT,
            "%s: ingest takes %.1f s and leaves %d segments%n",
            format.getName(),
            (double) (System.nanoTime() - start) / 1e9,
            SegmentInfos.readLatestCommit(directory).size());
      }
      IOUtils.rm(folder);
    }
  }

  private void store() throws IOException {
    Path whole = work.resolve("store");
    Path tenth = work.resolve("store-tenth");
    VectorIndex index = VectorIndex.builder().build(base);
    VectorStore.save(index, whole);
    VectorStore.save(VectorIndex.builder().build(Arrays.copyOf(base, base.length / 10)), tenth);
    try (VectorStore store = VectorStore.openReadOnly(whole)) {
      RecallRace race = new RecallRace(base, queries, any -> true);
      race.enterFixed("VectorIndex", (query, unused) -> index.search(query, K).rows());
      race.enterFixed(
          "VectorStore",
          (query, unused) -> {
            List<Hit> hits = store.search(query, K);
            int[] rows = new int[hits.size()];
            Arrays.setAll(rows, i -> Integer.parseInt(hits.get(i).id()));
            return rows;
          });
      race.run("The same index in memory and mapped");
    }
    System.out.printf(
        Locale.ROOT,
        "Opening takes %.2f ms, and %.2f ms for a tenth of the rows%n",
        openingMillis(whole),
        openingMillis(tenth));
    IOUtils.rm(whole, tenth);
  }

  private static double openingMillis(Path folder) throws IOException {
    long best = Long.MAX_VALUE;
    for (int pass = 0; pass < 300; pass++) {
      long start = System.nanoTime();
      VectorStore store = VectorStore.openReadOnly(folder);
      best = Math.min(best, System.nanoTime() - start);
      store.close();
    }
    return (double) best / 1e6;
  }
}
