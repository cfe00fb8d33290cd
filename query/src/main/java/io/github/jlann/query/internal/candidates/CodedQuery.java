package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one query carries through the stages of a search of the codes. It is reused from query to
 * query. A batch has one for each query of a block, so the buffers of a stage lie elsewhere.
 */
final class CodedQuery {
  final Probe probe;
  final CodeFormat.Scanner scanner;
  final Shortlist shortlist;
  final FilterDepth filterDepth;
  final Route route = new Route();

  private @Nullable LeafQuery query;
  private FineCodes.@Nullable Reader fine;
  private boolean fineIsStarted;

  /** What is being tried for the query or, once it is done, what has answered it. */
  Plan plan = Plan.EXACT;

  CodedQuery(Segment.Sketched segment, int rows, Shortlist.Scratch scratch) {
    probe = Probe.of(segment.frame(), segment.transform().outputs());
    scanner = segment.cells().format().newScanner(segment.cells());
    shortlist = new Shortlist(scratch);
    filterDepth = new FilterDepth(rows);
  }

  /** Takes in a query. Returns false if only an exact scan can answer it. */
  boolean start(LeafQuery next, PointEmbedder embedder) {
    QueryVector vector = next.vector();
    if (!probe.place(vector.values(), vector.images())) {
      return false;
    }
    query = next;
    fineIsStarted = false;
    float[] sketch = vector.sketch();
    if (sketch == null) {
      probe.setSketch(embedder);
    } else {
      probe.setSketch(sketch);
    }
    scanner.start(probe);
    return true;
  }

  /** Lets go of the query, and so of its filter and its results. */
  void end() {
    query = null;
    plan = Plan.EXACT;
  }

  LeafQuery query() {
    return Objects.requireNonNull(query);
  }

  /** The estimator of the segment's fine codes. It rotates the query when it is first asked for. */
  FineCodes.Reader fineReader(FineCodes codes) {
    if (fine == null) {
      fine = codes.new Reader();
    }
    if (!fineIsStarted) {
      fine.start(probe);
      fineIsStarted = true;
    }
    return fine;
  }

  /** How many entries its lists have room for. */
  int capacity() {
    return shortlist.capacity() + filterDepth.capacity();
  }

  /** No row with a greater key can be a result. */
  float exactLimit() {
    return probe.keyOf(query().limit());
  }

  /** Whether the query admits a row that has come up for the shortlist with this estimate. */
  boolean admits(int row, float estimate) {
    LeafQuery asking = query();
    boolean admitted = asking.admits(row);
    if (asking.filtered()) {
      filterDepth.add(estimate, admitted);
    }
    return admitted;
  }
}
