package io.github.jlann.eval.internal.engine;

import static io.github.jlann.eval.internal.engine.LuceneIndex.FIELD;

import io.github.jlann.query.Accuracy;
import io.github.jlann.store.JlannVectorQuery;
import io.github.jlann.store.JlannVectorsFormat;
import java.io.IOException;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene104.Lucene104HnswScalarQuantizedVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.RescoreTopNQuery;
import org.apache.lucene.util.Version;
import org.apache.lucene.util.quantization.QuantizedByteVectorValues.ScalarEncoding;

/** A vector format of Lucene, and the query that goes with it. */
public final class LuceneEngine implements Engine {
  private static final int M = Lucene99HnswVectorsFormat.DEFAULT_MAX_CONN;
  private static final int BEAM = Lucene99HnswVectorsFormat.DEFAULT_BEAM_WIDTH;
  private static final String GRAPH = "HNSW, M = " + M + ", beam " + BEAM;

  @FunctionalInterface
  private interface Queries {
    Query of(float[] target, int k, int effort);
  }

  private final LuceneIndex index;
  private final String settings;
  private final boolean isGraph;
  private final Queries queries;

  private LuceneEngine(BuildJob job, KnnVectorsFormat format, String settings, Queries queries)
      throws IOException {
    index = LuceneIndex.build(job, format);
    this.settings = settings;
    this.queries = queries;
    isGraph = !(format instanceof JlannVectorsFormat);
  }

  /** JLANN's own format and query. */
  public static Engine jlann(BuildJob job, JlannSettings settings) throws IOException {
    String changes = settings.describeFrom(JlannSettings.DEFAULTS);
    return new LuceneEngine(
        job,
        settings.applyTo(JlannVectorsFormat.builder()).threads(job.threads()).build(),
        "JlannVectorsFormat" + (changes.isEmpty() ? "" : " with " + changes),
        (target, k, effort) -> new JlannVectorQuery(FIELD, target, k, Accuracy.effort(effort)));
  }

  /** Lucene's HNSW at its default graph settings. */
  public static Engine hnsw(BuildJob job) throws IOException {
    return new LuceneEngine(
        job,
        new Lucene99HnswVectorsFormat(M, BEAM),
        GRAPH,
        (target, k, effort) -> new KnnFloatVectorQuery(FIELD, target, effort));
  }

  /** The same graph over quantised vectors. Without re-scoring, its recall would level off low. */
  public static Engine quantised(BuildJob job, ScalarEncoding encoding) throws IOException {
    return new LuceneEngine(
        job,
        new Lucene104HnswScalarQuantizedVectorsFormat(encoding, M, BEAM),
        GRAPH + ", " + encoding.getBits() + "-bit vectors, re-scored",
        (target, k, effort) ->
            RescoreTopNQuery.createFullPrecisionRescorerQuery(
                new KnnFloatVectorQuery(FIELD, target, effort), target, FIELD, k));
  }

  @Override
  public String description() {
    int segments = index.segments();
    return "Lucene %s, %s, %s"
        .formatted(Version.LATEST, settings, segments == 1 ? "1 segment" : segments + " segments");
  }

  @Override
  public long sizeInBytes() throws IOException {
    return index.sizeInBytes();
  }

  @Override
  public int firstEffort(int k) {
    return isGraph ? k : 1;
  }

  @Override
  public int[] search(float[] query, int k, int effort) throws IOException {
    return index.search(queries.of(index.target(query), k, effort), k);
  }

  @Override
  public void close() throws IOException {
    index.close();
  }
}
