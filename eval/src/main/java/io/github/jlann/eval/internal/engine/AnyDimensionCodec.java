package io.github.jlann.eval.internal.engine;

import io.github.jlann.index.internal.rows.RawRows;
import java.io.IOException;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.KnnVectorsReader;
import org.apache.lucene.codecs.KnnVectorsWriter;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;

/** The stock codec with a given vector format, and without the limit of 1,024 dimensions. */
public final class AnyDimensionCodec extends Lucene104Codec {
  private final KnnVectorsFormat unlimited;

  public AnyDimensionCodec(KnnVectorsFormat format) {
    unlimited =
        new KnnVectorsFormat(format.getName()) {
          @Override
          public KnnVectorsWriter fieldsWriter(SegmentWriteState state) throws IOException {
            return format.fieldsWriter(state);
          }

          @Override
          public KnnVectorsReader fieldsReader(SegmentReadState state) throws IOException {
            return format.fieldsReader(state);
          }

          @Override
          public int getMaxDimensions(String fieldName) {
            return RawRows.MAX_DIMENSION;
          }
        };
  }

  @Override
  public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
    return unlimited;
  }
}
