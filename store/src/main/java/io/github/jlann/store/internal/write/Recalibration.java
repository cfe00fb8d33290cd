package io.github.jlann.store.internal.write;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.store.internal.folder.QueryCalibration;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.StoredLeaf;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.DirectoryReader;

/**
 * The change that calibrates a store on its user's queries. The long work comes first, while a
 * failure still costs nothing.
 */
public final class Recalibration {
  private final StoreWriter writer;
  private final float[][] sample;
  private final Workers workers;
  private final Map<String, Calibration> curves = new HashMap<>();

  /** Refuses queries that do not fit the store. */
  public Recalibration(StoreWriter writer, float[][] queries, Workers workers) {
    writer.state().admitQueries(queries);
    this.writer = writer;
    this.workers = workers.cancelledBy(writer::checkOpen);
    sample = CalibratedSegment.sampleOf(queries, writer.state().options().seed());
  }

  /** Measures those of a view's segments that have codes, and have not been measured yet. */
  public void measure(View view) throws IOException {
    for (StoredLeaf leaf : view.leaves()) {
      CalibratedSegment segment = leaf.segment();
      if (segment.segment().sketched() != null && !curves.containsKey(leaf.id())) {
        curves.put(leaf.id(), segment.calibratedOn(sample, workers).calibration());
      }
    }
  }

  /** Makes the change. No other may come between the constructor and this. */
  public void apply() throws IOException {
    String file = writeSample();
    writer.change(
        () -> {
          writer.samples().use(sample);
          // A merge that is already running may have taken the previous sample.
          writer.awaitMerges();
          StoreState state = writer.state().admitQueries(sample);
          try (DirectoryReader reader = writer.openReader()) {
            measure(new View(reader, state));
          }
          return state.with(new QueryCalibration(file, sample.length, curves));
        });
  }

  private String writeSample() throws IOException {
    writer.reserve((long) sample.length * sample[0].length * Float.BYTES);
    try {
      return writer.samples().write(sample);
    } catch (IOException e) {
      throw new IOException(
          "the calibration changed nothing, because its queries could not be written: " + e, e);
    } finally {
      writer.reserve(0);
    }
  }
}
