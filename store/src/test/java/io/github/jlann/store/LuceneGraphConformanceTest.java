package io.github.jlann.store;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.Layout;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.store.internal.codec.FittingFactory;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.knn.Similarities;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.tests.util.TestUtil;
import org.junit.AfterClass;
import org.junit.BeforeClass;

/**
 * Lucene's suite with the graph. Its segments are too small to get one unless {@code
 * tests.multiplier} enlarges them, so the pom runs its largest tests in a JVM of their own. They
 * write, merge, read and check graphs; {@link GraphStoreTest} walks them.
 */
public class LuceneGraphConformanceTest extends LuceneConformanceTest {
  private static final AtomicInteger GRAPHS = new AtomicInteger();

  @BeforeClass
  public static void needsLargeSegments() {
    assumeTrue("set -Dtests.multiplier=15", RANDOM_MULTIPLIER >= 15);
  }

  @AfterClass
  public static void someSegmentsHadAGraph() {
    assertTrue(RANDOM_MULTIPLIER < 15 || GRAPHS.get() > 0);
  }

  @Override
  protected Codec getCodec() {
    SegmentFactory fitting =
        new FittingFactory(
            field ->
                QueryAccess.get()
                    .options(format().layout(Layout.GRAPH), Similarities.geometryOf(field)),
            new Workers(1));
    SegmentFactory counting =
        (field, rows, context) -> {
          CalibratedSegment built = fitting.build(field, rows, context);
          Segment.Sketched sketched = built.segment().sketched();
          if (sketched != null && sketched.graph() != null) {
            GRAPHS.incrementAndGet();
          }
          return built;
        };
    return TestUtil.alwaysKnnVectorsFormat(new JlannVectorsFormat(counting));
  }
}
