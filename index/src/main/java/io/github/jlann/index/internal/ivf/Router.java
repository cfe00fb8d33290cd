package io.github.jlann.index.internal.ivf;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;

import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.kernels.internal.selection.FloatSorter;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.SortKeys;
import io.github.jlann.kernels.internal.selection.Thresholds;
import java.util.Arrays;

/**
 * The coarse search of the inverted file: returns cells one at a time, most promising first, for a
 * query or for a row that the build is placing. Reused by one thread.
 *
 * <p>A cell's <em>priority</em> is the {@link Probe key} of its centroid plus a bonus, and the
 * least comes first. Computing that for every centroid would be slow. So the centroids are
 * themselves clustered into <em>groups</em>, and coded like rows. Scanning the codes of the nearer
 * groups gives each of their cells a cheap lower bound. The cells are queued by that bound, and get
 * their exact priorities only as they reach the head of the queue, a few at a time.
 */
public final class Router {
  /** No cell. */
  public static final int NONE = -1;

  private static final SelectionKernels KERNELS = SelectionKernels.BEST;

  /** Replaces the key of a group once it is scanned, and the bound of a cell once it is queued. */
  private static final float TAKEN = Float.POSITIVE_INFINITY;

  /** The centroids whose exact keys are computed together take about this many values in all. */
  private static final int VALUES_TOGETHER = 3072;

  /** The exact priorities of the cells for one query. */
  @FunctionalInterface
  public interface Targets {
    /** The exact key of a cell's centroid. */
    float centroidKey(int cell);

    /** What is added to that key to make the cell's priority; see {@link Probe#bonus}. */
    default float bonus(int cell) {
      return 0;
    }

    /** Says that the keys of at most {@link Prefetcher#BATCH} cells are about to be asked for. */
    default void fetch(int[] cells, int from, int to) {}

    /** The values that are read for one key. */
    default int length() {
      return VALUES_TOGETHER;
    }
  }

  private final CellTable groups;
  private final int maxGroups;
  private final CodeFormat.Scanner scanner;
  private final FloatSorter sorter = new FloatSorter();
  private final int[][] cellsOfGroup;
  private final float[] groupKeys;
  private final float[] centroidKeys;
  private final int[] hits;
  private final int[] order;

  /** For each i below {@code scanned}, {@code bounds[i]} is the bound of {@code cells[i]}. */
  private final float[] bounds;

  private final int[] cells;

  /** From {@code queueHead} to {@code queueEnd}, the next cells by rising bound. */
  private final int[] queuedCells;

  private final float[] queuedBounds;

  /** From {@code readyHead} to {@code readyEnd}, sorted: exact priorities with their cells. */
  private final long[] ready;

  private Probe probe = Probe.NONE;
  private Targets targets = cell -> 0;

  /** Only distances tell which groups are too far, and their cells get no bonus. */
  private boolean byDistance;

  private float deviations;
  private int scanned;

  /** How many of the scanned cells have not yet been queued. */
  private int unqueued;

  private int batch;
  private int together;
  private int queueHead, queueEnd;
  private int readyHead, readyEnd;

  /** The threshold on bounds by which the last batch was queued. */
  private float queuedUpTo;

  private float priority;

  /** {@code groups} is the inverted file over the centroids of the cells. */
  public Router(CellTable groups) {
    this(groups, Integer.MAX_VALUE);
  }

  /** A router that starts with at most {@code maxGroups} groups, whatever its breadth. */
  public Router(CellTable groups, int maxGroups) {
    this.maxGroups = maxGroups;
    this.groups = groups;
    scanner = groups.format().newScanner(groups);
    cellsOfGroup = groups.shapes().stream().map(groups::primaries).toArray(int[][]::new);
    groupKeys = new float[groups.count()];
    centroidKeys = new float[groups.primaryCount()];
    bounds = new float[centroidKeys.length + BLOCK];
    cells = new int[bounds.length];
    hits = new int[bounds.length];
    order = new int[bounds.length];
    queuedCells = new int[centroidKeys.length];
    queuedBounds = new float[centroidKeys.length];
    ready = new long[centroidKeys.length];
  }

  /**
   * Starts routing a query.
   *
   * @param deviations how many standard deviations a bound lies below its estimate; more keeps the
   *     order of the cells closer to exact
   * @param breadth how far to look among the groups, as in {@link #pruningThreshold}
   * @param expected about how many cells will be asked for
   */
  public void start(Probe probe, Targets targets, float deviations, double breadth, int expected) {
    assert expected > 0;
    this.probe = probe;
    this.targets = targets;
    this.deviations = deviations;
    byDistance = probe.geometry().hasDistanceKeys();
    batch = expected;
    together = Math.clamp(VALUES_TOGETHER / targets.length(), 1, Prefetcher.BATCH);
    scanned = unqueued = queueHead = queueEnd = readyHead = readyEnd = 0;
    queuedUpTo = Float.NEGATIVE_INFINITY;
    measureGroups();
    if (byDistance) {
      scanNearGroups(breadth);
    } else {
      scanRemainingGroups();
    }
  }

  /**
   * A quick guess at a query's nearest cell, as a number that sorts the cells group by group. It
   * ends the routing of any other query.
   */
  public int placeOf(Probe query) {
    startBriefly(query, 0);
    int group = positionOfLeast(groupKeys, groupKeys.length);
    scanGroup(group);
    return groups.shape(group).firstBlock() * BLOCK + positionOfLeast(bounds, scanned);
  }

  /**
   * For each cell, so many standard deviations below the estimated distance to its centroid's
   * sketch, but not below zero. It ends the routing of any other query.
   */
  public float[] boundAll(Probe query, float margin) {
    startBriefly(query, margin);
    scanRemainingGroups();
    float[] byCell = new float[centroidKeys.length];
    for (int i = 0; i < scanned; i++) {
      byCell[cells[i]] = Math.max(0, bounds[i]);
    }
    return byCell;
  }

  private void startBriefly(Probe query, float margin) {
    probe = query;
    deviations = margin;
    byDistance = true;
    scanned = 0;
    measureGroups();
  }

  private void measureGroups() {
    scanner.start(probe);
    for (int group = 0; group < groupKeys.length; group++) {
      groupKeys[group] = groups.centroidKey(probe, group);
    }
  }

  private int positionOfLeast(float[] values, int length) {
    return KERNELS.findAtMost(values, 0, length, KERNELS.min(values, 0, length), hits) > 0
        ? hits[0]
        : 0;
  }

  /**
   * The stopping rule: the greatest centroid key that is still worth a visit after {@code visited}
   * cells, or groups, have had one. The threshold tightens as more are visited.
   *
   * @param nearest the key of the nearest centroid
   * @param unit the squared distance to the results so far; a query with close results therefore
   *     stops early, and one without goes on
   */
  public static float pruningThreshold(double breadth, double visited, float nearest, float unit) {
    return nearest + unit * (float) Math.sqrt(breadth / visited);
  }

  private void scanNearGroups(double breadth) {
    int first = positionOfLeast(groupKeys, groupKeys.length);
    float nearest = groupKeys[first];
    float leastUnit = groups.shape(first).spread() / 8;
    scanGroup(first);
    float unit = Math.max(leastUnit, KERNELS.min(bounds, 0, scanned));
    int count =
        KERNELS.findAtMost(
            groupKeys, 0, groupKeys.length, pruningThreshold(breadth, 1, nearest, unit), hits);
    float[] keys = queuedBounds; // The queue is still empty.
    for (int i = 0; i < count; i++) {
      keys[i] = groupKeys[hits[i]];
    }
    sorter.rank(keys, count, order);
    for (int visited = 1;
        visited <= Math.min(count, maxGroups - 1)
            && keys[order[visited - 1]] <= pruningThreshold(breadth, visited, nearest, unit);
        visited++) {
      scanGroup(hits[order[visited - 1]]);
    }
  }

  private void scanRemainingGroups() {
    for (int group = 0; group < groupKeys.length; group++) {
      if (groupKeys[group] != TAKEN) {
        scanGroup(group);
      }
    }
  }

  private void scanGroup(int group) {
    int[] groupCells = cellsOfGroup[group];
    scanner.scan(group, 0, groupCells.length, groupKeys[group], deviations, bounds, scanned);
    System.arraycopy(groupCells, 0, cells, scanned, groupCells.length);
    for (int i = 0; !byDistance && i < groupCells.length; i++) {
      bounds[scanned + i] += targets.bonus(groupCells[i]);
    }
    groupKeys[group] = TAKEN;
    scanned += groupCells.length;
    unqueued += groupCells.length;
  }

  /**
   * The next cell, or {@link #NONE} if its priority would exceed {@code limit}. Under an infinite
   * limit every cell is returned eventually, including those of the groups that were pruned.
   */
  public int next(float limit) {
    while (true) {
      boolean anyReady = readyHead < readyEnd;
      float head = anyReady ? SortKeys.value(ready[readyHead]) : TAKEN;
      // No centroid can be nearer than one that coincides with the query. Among duplicate rows a
      // great many tie with it, and all would need their exact keys first.
      boolean settled = head <= limit && probe.coincides(head);
      boolean anyQueued = queueHead < queueEnd;
      if (!settled
          && anyQueued
          && queuedBounds[queueHead] < head
          && queuedBounds[queueHead] <= limit) {
        measureQueued(limit == TAKEN ? head : limit);
      } else if (!settled
          && !anyQueued
          && unqueued > 0
          && head > queuedUpTo
          && queuedUpTo < limit) {
        queueMore();
      } else if (!anyReady && limit == TAKEN && scanned < centroidKeys.length) {
        scanRemainingGroups();
        queuedUpTo = Float.NEGATIVE_INFINITY;
      } else if (!anyReady || head > limit) {
        return NONE;
      } else {
        priority = head;
        return SortKeys.id(ready[readyHead++]);
      }
    }
  }

  /** Gives the next few queued cells within a limit their exact priorities. */
  private void measureQueued(float limit) {
    int most = Math.min(queueEnd, queueHead + (limit == TAKEN ? (together + 1) / 2 : together));
    int end = queueHead + 1;
    while (end < most && queuedBounds[end] <= limit) {
      end++;
    }
    targets.fetch(queuedCells, queueHead, end);
    for (int i = queueHead; i < end; i++) {
      centroidKeys[queuedCells[i]] = targets.centroidKey(queuedCells[i]);
    }
    for (; queueHead < end; queueHead++) {
      int cell = queuedCells[queueHead];
      long key = SortKeys.of(centroidKeys[cell] + targets.bonus(cell), cell);
      int at = readyEnd++;
      for (; at > readyHead && ready[at - 1] > key; at--) {
        ready[at] = ready[at - 1];
      }
      ready[at] = key;
    }
  }

  /** The priority of the cell that {@link #next} returned last. */
  public float priority() {
    return priority;
  }

  /** The exact key of the centroid of a cell that {@link #next} has returned. */
  public float centroidKey(int cell) {
    return centroidKeys[cell];
  }

  /** Queues about {@code batch} more cells, those with the least bounds. */
  private void queueMore() {
    int wanted = Math.min(unqueued, batch);
    int most = 2 * wanted + 2;
    int length = CellTable.slots(scanned);
    Arrays.fill(bounds, scanned, length, TAKEN);
    queuedUpTo = Thresholds.between(bounds, length, wanted, most);
    int count = Math.min(KERNELS.findAtMost(bounds, 0, length, queuedUpTo, hits), most);
    for (int i = 0; i < count; i++) {
      queuedBounds[i] = bounds[hits[i]];
    }
    sorter.rank(queuedBounds, count, order);
    for (int i = 0; i < count; i++) {
      int at = hits[order[i]];
      queuedCells[i] = cells[at];
      queuedBounds[i] = bounds[at];
      bounds[at] = TAKEN;
    }
    queueHead = 0;
    queueEnd = count;
    unqueued = count == 0 ? 0 : unqueued - count;
    batch = Math.min(2 * wanted, centroidKeys.length);
  }
}
