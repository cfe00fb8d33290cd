package io.github.jlann.store;

import io.github.jlann.query.Precision;
import org.junit.Ignore;

/**
 * Lucene's suite on rows that are rounded to bytes. Four of its tests expect random floats back
 * unchanged; {@link PrecisionTest} checks what comes back instead.
 */
public class LuceneRoundingConformanceTest extends LuceneConformanceTest {
  private static final String UNROUNDED = "it expects the floats unrounded";

  @Override
  JlannVectorsFormat.Builder format() {
    return super.format().precision(Precision.INT8);
  }

  @Override
  @Ignore(UNROUNDED)
  public void testRandom() throws Exception {
    super.testRandom();
  }

  @Override
  @Ignore(UNROUNDED)
  public void testRandomWithUpdatesAndGraph() throws Exception {
    super.testRandomWithUpdatesAndGraph();
  }

  @Override
  @Ignore(UNROUNDED)
  public void testSparseVectors() throws Exception {
    super.testSparseVectors();
  }

  @Override
  @Ignore(UNROUNDED)
  public void testVectorValuesReportCorrectDocs() throws Exception {
    super.testVectorValuesReportCorrectDocs();
  }
}
