package io.github.jlann.eval.internal;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.query.Metric;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.VectorUtil;

/** Lucene's HNSW at its default graph settings and its fastest: one mapped segment. */
record LuceneHnswEngine(
    Path folder, MMapDirectory directory, IndexSearcher searcher, int k, Metric metric)
    implements Engine {
  private static final String FIELD = "vector";

  static Engine build(Workload workload, Progress progress) throws IOException {
    Path folder = Files.createTempDirectory("jlann-lucene");
    MMapDirectory directory = new MMapDirectory(folder);
    try {
      write(workload, directory, progress);
      return new LuceneHnswEngine(
          folder,
          directory,
          new IndexSearcher(DirectoryReader.open(directory)),
          workload.k(),
          workload.metric());
    } catch (IOException | RuntimeException | Error e) {
      IOUtils.closeWhileHandlingException(directory, () -> IOUtils.rm(folder));
      throw e;
    }
  }

  private static void write(Workload workload, MMapDirectory directory, Progress progress)
      throws IOException {
    VectorSimilarityFunction similarity =
        switch (workload.metric()) {
          case EUCLIDEAN -> VectorSimilarityFunction.EUCLIDEAN;
          case COSINE -> VectorSimilarityFunction.DOT_PRODUCT;
          case DOT -> VectorSimilarityFunction.MAXIMUM_INNER_PRODUCT;
          case MANHATTAN -> throw new IllegalArgumentException("Lucene has no Manhattan metric");
        };
    // One flush where memory allows, and merges that keep document numbers in row order.
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(new AnyDimensionCodec())
            .setRAMBufferSizeMB(1900)
            .setUseCompoundFile(false)
            .setMergePolicy(new LogDocMergePolicy());
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      float[][] rows = workload.base();
      for (int row = 0; row < rows.length; row++) {
        writer.addDocument(
            List.of(
                new KnnFloatVectorField(
                    FIELD, prepared(rows[row], workload.metric()), similarity)));
        progress.report("Building lucene-hnsw", (double) row / rows.length);
      }
      writer.forceMerge(1);
    }
  }

  /** Lucene's fastest cosine is the dot product of unit vectors. */
  private static float[] prepared(float[] vector, Metric metric) {
    return metric == Metric.COSINE ? VectorUtil.l2normalize(vector.clone()) : vector;
  }

  @Override
  public long sizeInBytes() throws IOException {
    long bytes = 0;
    for (String file : directory.listAll()) {
      bytes += directory.fileLength(file);
    }
    return bytes;
  }

  @Override
  public int firstEffort() {
    return k;
  }

  @Override
  public int[] search(float[] query, int effort) throws IOException {
    return Arrays.stream(
            searcher.search(new KnnFloatVectorQuery(FIELD, prepared(query, metric), effort), k)
                .scoreDocs)
        .mapToInt(hit -> hit.doc)
        .toArray();
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(searcher.getIndexReader(), directory, () -> IOUtils.rm(folder));
  }

  /** The stock codec, without its limit of 1,024 dimensions. */
  private static final class AnyDimensionCodec extends Lucene104Codec {
    @Override
    public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
      KnnVectorsFormat stock = new Lucene99HnswVectorsFormat();
      return new KnnVectorsFormat(stock.getName()) {
        @Override
        public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
          return stock.fieldsWriter(state);
        }

        @Override
        public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
          return stock.fieldsReader(state);
        }

        @Override
        public int getMaxDimensions(String fieldName) {
          return Segment.MAX_DIMENSION;
        }
      };
    }
  }
}
