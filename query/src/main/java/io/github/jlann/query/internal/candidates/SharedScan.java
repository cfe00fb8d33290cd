package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.query.internal.state.Meter;
import java.util.Arrays;
import java.util.List;

/**
 * Scans the cells of one stage for a block of queries, and reads each cell once for all that want
 * it. The hits go to one list, because a list for each query would not stay in the cache. A
 * <em>visit</em> is one query's scan of one cell. For one thread.
 */
final class SharedScan {
  /** Stands for a visit whose hits found no room, so that the query has to make it alone. */
  static final int NOT_SCANNED = -1;

  /** Bounds the list to a few megabytes, also among many copies of one row. */
  private static final int MAX_HITS = 1 << 18;

  final HitList hits = new HitList();

  private final CellTable cells;
  private final CellReader reader;

  /** For each cell, its last visit, from which {@link #earlier} leads to the others; or -1. */
  private int[] lastVisits = {};

  /** For each query, its first visit. The others follow. */
  private int[] firstVisits = {};

  // For each visit.
  private int[] earlier = {};
  private int[] askers = {};
  private float[] centroidKeys = {};
  private int[] starts = {};
  private int[] ends = {};

  SharedScan(CellTable cells, CellReader reader) {
    this.cells = cells;
    this.reader = reader;
  }

  void scan(List<CodedQuery> queries) {
    listVisits(queries);
    hits.size = 0;
    for (int cell = 0; cell < lastVisits.length; cell++) {
      if (lastVisits[cell] < 0) {
        continue;
      }
      int entries = cells.shape(cell).entries();
      // One stop condition holds for the whole block.
      Meter meter = queries.get(askers[lastVisits[cell]]).query().meter();
      meter.poll();
      reader.fetch(cell, entries);
      for (int visit = lastVisits[cell]; visit >= 0; visit = earlier[visit]) {
        starts[visit] =
            meter.isStopped() || hits.size + entries > MAX_HITS ? NOT_SCANNED : hits.size;
        if (starts[visit] != NOT_SCANNED) {
          CodedQuery query = queries.get(askers[visit]);
          reader.scan(query, cell, 0, entries, centroidKeys[visit], query.route.deviations);
          reader.collect(query, query.shortlist.limit(), hits);
          ends[visit] = hits.size;
        }
      }
    }
  }

  private void listVisits(List<CodedQuery> queries) {
    int count = 0;
    for (CodedQuery query : queries) {
      count += query.route.stageEnd - query.route.visited;
    }
    reserve(queries.size(), count);
    Arrays.fill(lastVisits, -1);
    int visit = 0;
    for (int position = 0; position < queries.size(); position++) {
      Route route = queries.get(position).route;
      firstVisits[position] = visit;
      for (int rank = route.visited; rank < route.stageEnd; rank++, visit++) {
        earlier[visit] = lastVisits[route.cell(rank)];
        lastVisits[route.cell(rank)] = visit;
        askers[visit] = position;
        centroidKeys[visit] = route.centroidKey(rank);
      }
    }
  }

  private void reserve(int queries, int visits) {
    if (firstVisits.length < queries) {
      firstVisits = new int[queries];
      lastVisits = new int[cells.count()];
    }
    if (earlier.length < visits) {
      earlier = new int[visits + visits / 4];
      askers = new int[earlier.length];
      centroidKeys = new float[earlier.length];
      starts = new int[earlier.length];
      ends = new int[earlier.length];
    }
  }

  /** The visit of the query at a position to one of its stage's cells, or {@link #NOT_SCANNED}. */
  int visitOf(int position, int step) {
    int visit = firstVisits[position] + step;
    return starts[visit] == NOT_SCANNED ? NOT_SCANNED : visit;
  }

  /** Where a visit's hits start. */
  int from(int visit) {
    return starts[visit];
  }

  int to(int visit) {
    return ends[visit];
  }
}
