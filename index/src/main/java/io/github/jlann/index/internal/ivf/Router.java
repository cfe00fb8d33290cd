package io.github.jlann.index.internal.ivf;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;

import io.github.jlann.index.internal.quantization.CodeFormat;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.selection.LongHeap;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.SortKeys;
import java.util.Arrays;

/**
 * The coarse search of the inverted file: returns cells one at a time, most promising first, for a
 * query or for a row that the build is placing. Reused by one thread.
 *
 * <p>A cell's <em>priority</em> is the {@link Probe key} of its centroid plus a bonus, and the
 * least comes first. Computing that for every centroid would be slow. So the centroids are
 * themselves clustered into <em>groups</em>, and coded like rows. Scanning the codes of the nearer
 * groups gives each of their cells a cheap lower bound. The cells are queued by that bound, and one
 * gets its exact priority only when it reaches the head of the queue.
 */
public final class Router {
  /** No cell. */
  public static final int NONE = -1;

  private static final SelectionKernels KERNELS = SelectionKernels.BEST;

  /** Replaces the key of a group once it is scanned, and the bound of a cell once it is queued. */
  private static final float TAKEN = Float.POSITIVE_INFINITY;

  /** Marks a cell that is queued by its exact priority, and no longer by its bound. */
  private static final int EXACT_FLAG = 1 << 30;

  private static final int MAX_BISECTIONS = 16;

  /** The exact priorities of the cells for the probe's current query. */
  @FunctionalInterface
  public interface Targets {
    /** The exact key of a cell's centroid. */
    float centroidKey(int cell);

    /** What is added to that key to make the cell's priority; see {@link Probe#bonus}. */
    default float bonus(int cell) {
      return 0;
    }
  }

  private final CellTable groups;
  private final Probe probe;
  private final Targets targets;
  private final int maxGroups;

  /** Only distances tell which groups are too far, and their cells get no bonus. */
  private final boolean byDistance;

  private final CodeFormat.Scanner scanner;
  private final int[][] cellsOfGroup;
  private final float[] groupKeys;
  private final float[] centroidKeys;

  /** For each i below {@code scanned}, {@code bounds[i]} is the bound of {@code cells[i]}. */
  private final float[] bounds;

  private final int[] cells;
  private final int[] hits;
  private final LongHeap queue = new LongHeap();
  private float deviations;
  private int scanned;

  /** How many of the scanned cells are not yet in the queue. */
  private int unqueued;

  private int batch;

  /** The threshold on bounds by which the last batch was queued. */
  private float queuedUpTo;

  private float priority;

  /** {@code groups} is the inverted file over the centroids of the cells. */
  public Router(CellTable groups, Probe probe, Targets targets) {
    this(groups, probe, targets, Integer.MAX_VALUE);
  }

  /** A router that starts with at most {@code maxGroups} groups, whatever its breadth. */
  public Router(CellTable groups, Probe probe, Targets targets, int maxGroups) {
    this.maxGroups = maxGroups;
    this.groups = groups;
    this.probe = probe;
    this.targets = targets;
    byDistance = probe.geometry().hasDistanceKeys();
    scanner = groups.format().newScanner(groups, probe);
    cellsOfGroup = groups.shapes().stream().map(groups::primaries).toArray(int[][]::new);
    groupKeys = new float[groups.count()];
    centroidKeys = new float[groups.primaryCount()];
    assert centroidKeys.length < EXACT_FLAG;
    bounds = new float[centroidKeys.length + BLOCK];
    cells = new int[bounds.length];
    hits = new int[bounds.length];
  }

  /**
   * Starts routing the probe's current query.
   *
   * @param deviations how many standard deviations a bound lies below its estimate; more keeps the
   *     order of the cells closer to exact
   * @param breadth how far to look among the groups, as in {@link #pruningThreshold}
   * @param expected about how many cells will be asked for
   */
  public void start(float deviations, double breadth, int expected) {
    assert expected > 0;
    this.deviations = deviations;
    batch = expected;
    scanned = 0;
    unqueued = 0;
    scanner.start();
    for (int group = 0; group < groupKeys.length; group++) {
      groupKeys[group] = groups.centroidKey(probe, group);
    }
    queue.clear();
    if (byDistance) {
      scanNearGroups(breadth);
    } else {
      scanRemainingGroups();
    }
    queuedUpTo = Float.NEGATIVE_INFINITY;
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
    float nearest = KERNELS.min(groupKeys, 0, groupKeys.length);
    KERNELS.findAtMost(groupKeys, 0, groupKeys.length, nearest, hits);
    float leastUnit = groups.shape(hits[0]).spread() / 8;
    scanGroup(hits[0]);
    float unit = Math.max(leastUnit, KERNELS.min(bounds, 0, scanned));
    int count =
        KERNELS.findAtMost(
            groupKeys, 0, groupKeys.length, pruningThreshold(breadth, 1, nearest, unit), hits);
    for (int i = 0; i < count; i++) {
      queue.push(SortKeys.of(groupKeys[hits[i]], hits[i]));
    }
    for (int visited = 1;
        visited <= Math.min(count, maxGroups - 1)
            && SortKeys.value(queue.peek()) <= pruningThreshold(breadth, visited, nearest, unit);
        visited++) {
      scanGroup(SortKeys.id(queue.pop()));
    }
    queue.clear();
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
    scanner.scan(group, groupCells.length, groupKeys[group], deviations, bounds, scanned);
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
      float head = queue.size() == 0 ? TAKEN : SortKeys.value(queue.peek());
      if (unqueued > 0 && head > queuedUpTo && queuedUpTo < limit) {
        queueMore();
      } else if (queue.size() == 0 && limit == TAKEN && scanned < centroidKeys.length) {
        scanRemainingGroups();
      } else if (queue.size() == 0 || head > limit) {
        return NONE;
      } else if ((SortKeys.id(queue.peek()) & EXACT_FLAG) != 0) {
        priority = head;
        return SortKeys.id(queue.pop()) & ~EXACT_FLAG;
      } else {
        int cell = SortKeys.id(queue.peek());
        centroidKeys[cell] = targets.centroidKey(cell);
        float exact = centroidKeys[cell] + targets.bonus(cell);
        if (exact <= limit && probe.coincides(exact)) {
          // No centroid can be nearer. Return it at once, because among duplicate rows a great
          // many centroids tie with this one, and all would need their exact keys first.
          queue.pop();
          priority = exact;
          return cell;
        }
        queue.replaceTop(SortKeys.of(exact, cell | EXACT_FLAG));
      }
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

  /**
   * Queues about {@code batch} more cells, those with the least bounds. Their threshold is found by
   * bisection, because counting the bounds under a threshold is cheaper than a heap of them all.
   */
  private void queueMore() {
    int wanted = Math.min(unqueued, batch);
    int most = 2 * wanted + 2;
    int length = CellTable.slots(scanned);
    Arrays.fill(bounds, scanned, length, TAKEN);
    float least = KERNELS.min(bounds, 0, length);
    float tooNarrow = 0;
    float tooWide = Float.POSITIVE_INFINITY;
    float width = 0.3f * Math.abs(least) + Float.MIN_NORMAL;
    for (int round = 0; round < MAX_BISECTIONS; round++) {
      int count = KERNELS.countAtMost(bounds, length, least + width);
      if (count < wanted) {
        tooNarrow = width;
      } else if (count > most) {
        tooWide = width;
      } else {
        break;
      }
      width = Math.min(2 * width, (tooNarrow + tooWide) / 2);
    }
    queuedUpTo = Math.min(least + width, Float.MAX_VALUE);
    int count = Math.min(KERNELS.findAtMost(bounds, 0, length, queuedUpTo, hits), most);
    for (int i = 0; i < count; i++) {
      queue.push(SortKeys.of(bounds[hits[i]], cells[hits[i]]));
      bounds[hits[i]] = TAKEN;
    }
    unqueued = count == 0 ? 0 : unqueued - count;
    batch = Math.min(2 * wanted, centroidKeys.length);
  }
}
