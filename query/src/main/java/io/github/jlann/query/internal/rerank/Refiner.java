package io.github.jlann.query.internal.rerank;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.FineCodes;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.state.LeafQuery;
import io.github.jlann.query.internal.state.Meter;
import org.jspecify.annotations.Nullable;

/** Takes a shortlist through the fine codes, if there are any, to the exact comparison. */
public final class Refiner {
  private final CellTable cells;
  private final FineCodes.@Nullable Reader fine;
  private final Reranker reranker;
  private final ReadAhead readAhead;
  private final Shortlist refined;
  private final Prefetcher prefetcher = new Prefetcher();

  public Refiner(
      CellTable cells, Reranker reranker, ReadAhead readAhead, Shortlist.Scratch scratch) {
    this.cells = cells;
    this.reranker = reranker;
    this.readAhead = readAhead;
    FineCodes codes = cells.fine();
    fine = codes == null ? null : codes.new Reader();
    refined = new Shortlist(scratch);
  }

  /** How many rows its list has room for. */
  public int capacity() {
    return refined.capacity();
  }

  /** Ends a closed shortlist. */
  public void rerank(
      LeafQuery query, Probe probe, Shortlist shortlist, CentroidKeys centroids, float deviations) {
    if (fine != null) {
      fine.start(probe);
      refined.resetLike(shortlist);
      refine(query.meter(), shortlist, fine, centroids, deviations);
      refined.close();
    }
    Shortlist list = fine == null ? shortlist : refined;
    int count = list.finish();
    for (int rank = 0; rank < count && readAhead.isActive(); rank++) {
      if (list.bound(rank) <= list.likelyLimit()) {
        reranker.announce(list.row(rank));
      }
    }
    reranker.start(query);
    for (int rank = 0; rank < count && !query.isStopped(); rank++) {
      if (list.bound(rank) <= probe.keyOf(query.limit())) {
        reranker.compareSoon(query, list.row(rank));
      }
    }
    reranker.finish(query);
  }

  /** Moves the rows that their fine codes do not rule out to the second list. */
  private void refine(
      Meter meter,
      Shortlist shortlist,
      FineCodes.Reader fine,
      CentroidKeys centroids,
      float deviations) {
    FineCodes codes = fine.codes();
    int slotBytes = FineCodes.slotBytes(codes.rotation());
    int count = shortlist.finish();
    for (int rank = 0; rank < count && readAhead.isActive(); rank++) {
      readAhead.requestCodes(codes.memory(), slotOf(shortlist, rank, codes), slotBytes);
    }
    for (int first = 0; first < count && !meter.isStopped(); first += Prefetcher.BATCH) {
      int end = Math.min(count, first + Prefetcher.BATCH);
      for (int rank = first; rank < end; rank++) {
        if (shortlist.bound(rank) <= refined.limit()) {
          prefetcher.add(slotOf(shortlist, rank, codes));
        }
      }
      prefetcher.fetch(codes.memory(), slotBytes);
      for (int rank = first; rank < end; rank++) {
        if (shortlist.bound(rank) <= refined.limit()) {
          int cell = shortlist.cell(rank);
          int entry = shortlist.entry(rank);
          meter.countCodes(0, slotBytes + Work.SEEK);
          float centroidKey = centroids.get(cell, meter);
          float estimate = fine.estimate(cells.shape(cell), entry, centroidKey);
          float bound =
              estimate - deviations * fine.deviation(cells.shape(cell), entry, centroidKey);
          if (bound <= refined.limit()) {
            refined.add(shortlist.row(rank), cell, entry, estimate, bound);
          }
        }
      }
      refined.tighten();
    }
  }

  private long slotOf(Shortlist shortlist, int rank, FineCodes codes) {
    return codes.at(cells.shape(shortlist.cell(rank)), shortlist.entry(rank));
  }
}
