package io.github.jlann.eval.internal.engine;

import io.github.jlann.query.Metric;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.VectorUtil;

/** Rows in a mapped Lucene index that lasts until it is closed. A document's number is its row. */
public final class LuceneIndex implements Closeable {
  public static final String FIELD = "vector";

  /** Just under Lucene's limit for a segment in memory, so that most need no merge. */
  private static final double BUFFER_MEGABYTES = 1900;

  private final ScratchFolder folder;
  private final Directory directory;
  private final IndexSearcher searcher;
  private final Metric metric;

  private LuceneIndex(ScratchFolder folder, Directory directory, Metric metric) throws IOException {
    this.folder = folder;
    this.directory = directory;
    this.metric = metric;
    searcher = new IndexSearcher(DirectoryReader.open(directory));
  }

  /** Writes the job's count of segments, of equal size and with one row at least. */
  public static LuceneIndex build(BuildJob job, KnnVectorsFormat format) throws IOException {
    return build(job, format, unused -> List.of());
  }

  /** Also gives each row further fields, for filters to match. */
  public static LuceneIndex build(
      BuildJob job, KnnVectorsFormat format, IntFunction<List<IndexableField>> fields)
      throws IOException {
    ScratchFolder folder = new ScratchFolder();
    Directory directory = null;
    try {
      directory = new MMapDirectory(folder.path());
      write(job, format, fields, directory);
      return new LuceneIndex(folder, directory, job.metric());
    } catch (IOException | RuntimeException | Error e) {
      IOUtils.closeWhileHandlingException(directory, folder);
      throw e;
    }
  }

  private static void write(
      BuildJob job,
      KnnVectorsFormat format,
      IntFunction<List<IndexableField>> fields,
      Directory directory)
      throws IOException {
    // This policy merges only neighbours, which keeps the rows' order, and only when it is forced.
    LogDocMergePolicy merges = new LogDocMergePolicy();
    merges.setMergeFactor(Integer.MAX_VALUE / 2);
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(new AnyDimensionCodec(format))
            .setRAMBufferSizeMB(BUFFER_MEGABYTES)
            .setUseCompoundFile(false)
            .setCommitOnClose(false)
            .setMergePolicy(merges)
            .setMergeScheduler(new SerialMergeScheduler());
    float[][] rows = job.rows();
    VectorSimilarityFunction similarity = similarity(job.metric());
    int segments = Math.min(job.segments(), rows.length);
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      int row = 0;
      for (long segment = 1; segment <= segments; segment++) {
        for (; row < segment * rows.length / segments; row++) {
          List<IndexableField> document = new ArrayList<>(fields.apply(row));
          document.add(
              new KnnFloatVectorField(FIELD, prepared(rows[row], job.metric()), similarity));
          writer.addDocument(document);
          job.progress().accept((double) row / rows.length);
        }
        job.progress().accept(Double.NaN);
        writer.flush();
      }
      writer.forceMerge(segments);
      writer.commit();
    }
  }

  private static VectorSimilarityFunction similarity(Metric metric) {
    return switch (metric) {
      case EUCLIDEAN -> VectorSimilarityFunction.EUCLIDEAN;
      case COSINE -> VectorSimilarityFunction.DOT_PRODUCT;
      case DOT -> VectorSimilarityFunction.MAXIMUM_INNER_PRODUCT;
      case MANHATTAN -> throw new IllegalArgumentException("Lucene has no Manhattan metric");
    };
  }

  /** Lucene's fastest cosine is the dot product of unit vectors. */
  private static float[] prepared(float[] vector, Metric metric) {
    return metric == Metric.COSINE ? VectorUtil.l2normalize(vector.clone()) : vector;
  }

  /** A query vector as the index expects it. */
  public float[] target(float[] query) {
    return prepared(query, metric);
  }

  /** The best rows for a query, searched on the calling thread. */
  public int[] search(Query query, int k) throws IOException {
    return Arrays.stream(searcher.search(query, k).scoreDocs).mapToInt(hit -> hit.doc).toArray();
  }

  public int segments() {
    return searcher.getIndexReader().leaves().size();
  }

  public long sizeInBytes() throws IOException {
    long bytes = 0;
    for (String file : directory.listAll()) {
      bytes += directory.fileLength(file);
    }
    return bytes;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(searcher.getIndexReader(), directory, folder);
  }
}
