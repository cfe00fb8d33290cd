package io.github.jlann.store.internal.codec;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.build.SegmentOptions;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.store.JlannVectorsFormat;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.tests.store.BaseDirectoryWrapper;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.apache.lucene.tests.util.TestUtil;

/** A build that goes through temporary files writes the bytes of one that stays in memory. */
public class SpillTest extends LuceneTestCase {
  public void testSpillingChangesNothingAndLeavesNothing() throws IOException {
    // The first has two windows of sketches; the second has cells and fine codes.
    assertArrayEquals(
        build(1500, 64, CodeType.FLOAT, 4096, Long.MAX_VALUE),
        build(1500, 64, CodeType.FLOAT, 4096, 0));
    assertArrayEquals(
        build(2100, 512, CodeType.SIGN, 64, Long.MAX_VALUE),
        build(2100, 512, CodeType.SIGN, 64, 0));
  }

  private static byte[] build(
      int rows, int dimension, CodeType code, int width, long largestInMemory) throws IOException {
    SegmentOptions options =
        new SegmentOptions(Geometry.EUCLIDEAN, code, Norm.L2, TransformType.COMPOSED, width, 1);
    KnnVectorsFormat format =
        new KnnVectorsFormat(new JlannVectorsFormat().getName()) {
          @Override
          public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
            return new JlannVectorsWriter(
                state, new FittingFactory(unused -> options, Workers.all()), largestInMemory);
          }

          @Override
          public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
            return new JlannVectorsReader(state);
          }

          @Override
          public int getMaxDimensions(String field) {
            return dimension;
          }
        };
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(TestUtil.alwaysKnnVectorsFormat(format))
            .setUseCompoundFile(false);
    try (BaseDirectoryWrapper directory = newMockFSDirectory(createTempDir())) {
      directory.setCheckIndexOnClose(false);
      try (IndexWriter writer = new IndexWriter(directory, config)) {
        SeededRandom random = new SeededRandom(1, "rows");
        float[] vector = new float[dimension];
        for (int row = 0; row < rows; row++) {
          // Few dimensions of variation keep the calibration short.
          System.arraycopy(random.gaussians(4), 0, vector, 0, 4);
          writer.addDocument(List.of(new KnnFloatVectorField("vector", vector)));
        }
      }
      List<String> files = List.of(directory.listAll());
      assertTrue(files.toString(), files.stream().noneMatch(file -> file.endsWith(".tmp")));
      String data = files.stream().filter(file -> file.endsWith(".jld")).findFirst().orElseThrow();
      try (IndexInput in = directory.openInput(data, IOContext.DEFAULT)) {
        CodecUtil.readIndexHeader(in);
        byte[] body =
            new byte[(int) (in.length() - in.getFilePointer() - CodecUtil.footerLength())];
        in.readBytes(body, 0, body.length);
        return body;
      }
    }
  }
}
