package io.github.jlann.query.internal.candidates;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.graph.Graph;
import io.github.jlann.index.internal.graph.NodeHeads;
import io.github.jlann.index.internal.graph.NodeScanner;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.ivf.Router;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.memory.Prefetcher;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.selection.SortKeys;
import io.github.jlann.query.internal.plan.Effort;
import io.github.jlann.query.internal.plan.Plan;
import io.github.jlann.query.internal.plan.Work;
import io.github.jlann.query.internal.rerank.ReadAhead;
import io.github.jlann.query.internal.rerank.Refiner;
import io.github.jlann.query.internal.rerank.Shortlist;
import io.github.jlann.query.internal.state.LeafQuery;
import java.util.List;

/**
 * A best-first search of a segment's graph, from seeds in the nearest cells. It visits every node
 * whose estimated key is within some slack of the k-th key so far. Several nodes are visited at a
 * time, so that their cache misses overlap.
 *
 * <p>Like those of {@link Effort}, the constants shape the stored recall curves.
 */
final class GraphWalk implements Way {
  /** The nodes that are visited together. More would be picked on too old a limit. */
  private static final int WIDTH = 8;

  /**
   * A walk starts from k and this many more seeds, so that its first visits already set a limit.
   */
  private static final int SPARE_SEEDS = 3;

  /** Seeds need not come from the very nearest cell, so routing looks only briefly. */
  private static final float ROUTING_MARGIN = 0.3f;

  private static final double GROUP_BREADTH = 0.1;
  private static final int MAX_SEED_CELLS = 32;

  /** Rows that lie within this many times the squared rounding error cannot be told apart. */
  private static final float BLUR = 8;

  /** The walk gives up once it has met this many such rows beyond k. */
  private static final int MAX_BLURRED = 3;

  private final Graph graph;
  private final NodeHeads heads;
  private final NodeScanner scanner;
  private final CellTable cells;
  private final Centroids centroids;
  private final CellReader reader;
  private final Refiner refiner;
  private final ReadAhead readAhead;
  private final HitList seedHits = new HitList();
  private final Frontier frontier;
  private final Prefetcher prefetcher = new Prefetcher();
  private final float[] estimates;
  private final int[] hits;
  private final int[] batch = new int[Prefetcher.BATCH];
  private final float[] keys = new float[Prefetcher.BATCH];
  private final long[] seeds = new long[Prefetcher.BATCH];

  /**
   * What holds for one walk.
   *
   * @param home the query's nearest cell
   * @param edges how many of each node's edges are followed
   * @param blur rows within this squared distance are in no known order
   */
  private record Course(
      CodedQuery coded, CellShape home, int edges, float slack, float margin, float blur) {
    LeafQuery query() {
      return coded.query();
    }
  }

  GraphWalk(
      Segment.Sketched segment,
      Graph graph,
      Centroids centroids,
      CellReader reader,
      Refiner refiner,
      ReadAhead readAhead) {
    this.graph = graph;
    this.centroids = centroids;
    this.reader = reader;
    this.refiner = refiner;
    this.readAhead = readAhead;
    heads = graph.heads();
    cells = segment.cells();
    scanner = new NodeScanner(graph, segment.transform());
    frontier = new Frontier(heads.count());
    estimates = new float[batch.length * graph.degree()];
    hits = new int[estimates.length];
  }

  /** How many nodes its lists have room for. */
  int capacity() {
    return frontier.capacity() + seedHits.entries.length;
  }

  /**
   * Gives up if distances are too small for the nodes' bytes, or if the walk does not come upon k
   * admitted rows.
   */
  @Override
  public void search(List<CodedQuery> queries) {
    for (int i = 0; i < queries.size(); i++) {
      Plan.Walk plan = (Plan.Walk) queries.get(i).plan;
      if (!search(queries.get(i), plan)) {
        queries.get(i).plan = plan.fallback();
      }
    }
  }

  private boolean search(CodedQuery coded, Plan.Walk plan) {
    LeafQuery query = coded.query();
    Probe probe = coded.probe;
    double effort = plan.effort();
    Router router = centroids.route(probe, ROUTING_MARGIN, GROUP_BREADTH, 2);
    int cell = router.next(Float.POSITIVE_INFINITY);
    CellShape home = cells.shape(cell);
    float rowLength = home.centroidLength() + (float) Math.sqrt(home.spread());
    scanner.start(probe, rowLength);
    float blur = probe.blurOf(BLUR * scanner.squaredRoundingError(), rowLength);
    float gap = probe.geometry().hasDistanceKeys() ? router.centroidKey(cell) : 0;
    if (!(home.spread() + gap > blur)) {
      return false;
    }
    int edges = Effort.isBriefWalk(effort) ? graph.leadingEdges() : graph.degree();
    Course course =
        new Course(
            coded, home, edges, Effort.walkSlack(effort), Effort.walkDeviations(effort), blur);
    Shortlist shortlist = coded.shortlist;
    shortlist.reset(query.k(), Effort.depth(effort, query.k()), Float.POSITIVE_INFINITY);
    seed(course, router, cell, Effort.seedBreadth(effort));
    boolean clear = walk(course, Effort.maxVisits(effort, plan.effectiveK()));
    frontier.clear();
    shortlist.close();
    if (!query.isStopped() && (!clear || shortlist.limit() == Float.POSITIVE_INFINITY)) {
      return false;
    }
    refiner.rerank(query, probe, shortlist, centroids.known, course.margin());
    return true;
  }

  /** More breadth takes seeds from more cells, which reach places that no near edge leads to. */
  private void seed(Course course, Router router, int nearestCell, double breadth) {
    float nearest = router.priority();
    float unit = course.coded().probe.unitOf(nearest, course.home());
    int count = 0;
    for (int visited = 1, cell = nearestCell; cell != Router.NONE; visited++) {
      count = gatherSeeds(course.coded(), cell, router.centroidKey(cell), count);
      float threshold = Router.pruningThreshold(breadth, visited, nearest, unit);
      cell = visited < MAX_SEED_CELLS ? router.next(threshold) : Router.NONE;
    }
    for (int i = 0; i < count; i++) {
      frontier.offer(SortKeys.id(seeds[i]), SortKeys.value(seeds[i]));
    }
  }

  /** Adds a cell's best primary entries to the sorted seeds, and returns their new count. */
  private int gatherSeeds(CodedQuery coded, int cell, float centroidKey, int count) {
    LeafQuery query = coded.query();
    int wanted = Math.min(seeds.length, query.k() + SPARE_SEEDS);
    centroids.known.put(cell, centroidKey);
    int primaries = cells.shape(cell).primaries();
    reader.fetch(cell, primaries);
    reader.scan(coded, cell, 0, primaries, centroidKey, 0);
    reader.charge(query.meter(), primaries);
    seedHits.size = 0;
    float limit =
        count < wanted
            ? reader.limitOfLeast(wanted, wanted + SPARE_SEEDS)
            : SortKeys.value(seeds[count - 1]);
    reader.collect(coded, limit, seedHits);
    for (int hit = 0; hit < seedHits.size; hit++) {
      if (query.excludes(seedHits.rows[hit])) {
        // Any of the others may have to take its place.
        reader.collect(coded, Float.POSITIVE_INFINITY, seedHits);
        continue;
      }
      long seed = SortKeys.of(seedHits.bounds[hit], graph.firstNode(cell) + seedHits.entries[hit]);
      if (count < wanted || seed < seeds[count - 1]) {
        int at = count < wanted ? count++ : count - 1;
        for (; at > 0 && seeds[at - 1] > seed; at--) {
          seeds[at] = seeds[at - 1];
        }
        seeds[at] = seed;
      }
    }
    return count;
  }

  /** Returns false if too many of the nodes were blurred. */
  private boolean walk(Course course, int maxVisits) {
    int blurredLeft = course.query().k() + MAX_BLURRED;
    for (int visits = 0; visits < maxVisits && blurredLeft >= 0 && !course.query().isStopped(); ) {
      int size = frontier.poll(limit(course), batch, visits == 0 ? seeds.length : WIDTH);
      if (size == 0) {
        break;
      }
      blurredLeft -= visit(course, size);
      visits += size;
    }
    return blurredLeft >= 0;
  }

  /** No node with a greater estimate is worth a visit. */
  private float limit(Course course) {
    float kth = course.coded().shortlist.limit();
    return kth == Float.POSITIVE_INFINITY
        ? kth
        : kth + course.slack() * course.coded().probe.unitOf(kth, course.home());
  }

  /** Visits the first nodes of the batch, and counts the blurred ones. */
  private int visit(Course course, int size) {
    for (int i = 0; i < size; i++) {
      readAhead.requestCodes(heads.memory(), heads.at(batch[i]), heads.stride());
      prefetcher.add(graph.neighboursAt(batch[i]));
    }
    prefetcher.fetch(heads.memory(), course.edges() * Integer.BYTES);
    for (int i = 0; i < size; i++) {
      prefetcher.add(heads.at(batch[i]));
    }
    int nodeBytes = graph.codesEnd(course.edges());
    prefetcher.fetch(heads.memory(), nodeBytes);
    int open = 0;
    int blurred = 0;
    for (int i = 0; i < size; i++) {
      int node = batch[i];
      int row = heads.row(node);
      // A row that stands for an unseen query must not show the way to its own neighbours.
      if (!course.query().excludes(row)) {
        keys[open] = score(course, node, row);
        blurred += squaredScale(course, node, keys[open]) <= course.blur() ? 1 : 0;
        batch[open++] = node;
      }
    }
    course.coded().shortlist.tighten();
    expand(open, course.edges(), limit(course));
    course
        .query()
        .meter()
        .countCodes(
            size * course.edges(), Work.ofNodes(size, nodeBytes + course.edges() * Integer.BYTES));
    return blurred;
  }

  /** The size of what tells a node from others: its distance, or else the spread of its cell. */
  private float squaredScale(Course course, int node, float key) {
    return course.coded().probe.geometry().hasDistanceKeys()
        ? key
        : cells.shape(heads.cell(node)).spread();
  }

  /** Shortlists a node's row if it has a chance, and returns its key. */
  private float score(Course course, int node, int row) {
    float key = scanner.key(node);
    float bound = key - course.margin() * scanner.deviation(node, key);
    Shortlist shortlist = course.coded().shortlist;
    if (bound <= shortlist.limit() && course.coded().admits(row, key)) {
      int cell = heads.cell(node);
      shortlist.add(row, cell, node - graph.firstNode(cell), key, bound);
    }
    return key;
  }

  /** Offers the neighbours of the first nodes of the batch that are within a limit. */
  private void expand(int nodes, int edges, float limit) {
    for (int i = 0; i < nodes; i++) {
      scanner.estimateNeighbours(batch[i], keys[i], edges, estimates, i * edges);
    }
    int count = SelectionKernels.BEST.findAtMost(estimates, 0, nodes * edges, limit, hits);
    for (int i = 0; i < count; i++) {
      frontier.offer(graph.neighbour(batch[hits[i] / edges], hits[i] % edges), estimates[hits[i]]);
    }
  }
}
