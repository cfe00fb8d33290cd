package io.github.jlann.opensearch.internal.codec;

import io.github.jlann.opensearch.internal.mapper.VectorFieldType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.perfield.PerFieldKnnVectorsFormat;
import org.opensearch.index.mapper.MappedFieldType;
import org.opensearch.index.mapper.MapperService;

/**
 * Another codec, with the JLANN format for the fields that are mapped to it. It keeps that codec's
 * name: a segment records each field's format, so the other codec alone can read it.
 */
final class JlannCodec extends FilterCodec {
  private final KnnVectorsFormat vectors;

  JlannCodec(Codec delegate, MapperService mappings, int threads) {
    super(delegate.getName(), delegate);
    if (!(delegate.knnVectorsFormat() instanceof PerFieldKnnVectorsFormat others)) {
      throw new IllegalArgumentException(
          "[index.jlann] needs a codec with a vectors format for each field, which ["
              + delegate.getName()
              + "] lacks");
    }
    // Fields can be added to a mapping at any time, but their parameters never change.
    Map<String, KnnVectorsFormat> formats = new ConcurrentHashMap<>();
    vectors =
        new PerFieldKnnVectorsFormat() {
          @Override
          public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
            MappedFieldType type = mappings.fieldType(field);
            return type != null && type.unwrap() instanceof VectorFieldType vector
                ? formats.computeIfAbsent(field, absent -> vector.format(threads))
                : others.getKnnVectorsFormatForField(field);
          }
        };
  }

  @Override
  public KnnVectorsFormat knnVectorsFormat() {
    return vectors;
  }
}
