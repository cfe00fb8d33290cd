package io.github.jlann.store;

import org.apache.lucene.codecs.Codec;
import org.apache.lucene.tests.index.BaseKnnVectorsFormatTestCase;
import org.apache.lucene.tests.util.TestUtil;

/** Lucene's own suite for vector formats, with no test overridden. */
public class LuceneConformanceTest extends BaseKnnVectorsFormatTestCase {
  /** A stated width gives the kit's larger segments codes; by default they would all be scanned. */
  JlannVectorsFormat.Builder format() {
    return JlannVectorsFormat.builder().sketchDimension(64).threads(1);
  }

  @Override
  protected Codec getCodec() {
    return TestUtil.alwaysKnnVectorsFormat(format().build());
  }

  @Override
  protected boolean supportsFloatVectorFallback() {
    return false;
  }
}
