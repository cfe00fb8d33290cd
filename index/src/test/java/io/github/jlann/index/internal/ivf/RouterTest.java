package io.github.jlann.index.internal.ivf;

import static io.github.jlann.testing.Seeds.seed;
import static java.lang.Float.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The order in which cells are visited, against sorting all centroids by their distance. */
class RouterTest {
  /** Enough for several groups of cells. */
  private static final int ROWS = 24_000;

  private static final int QUERIES = 400;
  private static final int DIMENSION = 64;

  /** A margin and a breadth at which no bound fails and no group is pruned. */
  private static final float SAFE_DEVIATIONS = 8;

  private static final double EVERY_GROUP = 1e12;

  private static final float[][] DATA = Naive.clusters(ROWS + QUERIES, DIMENSION, 100, 1, seed(1));
  private static final BuiltSegment SEGMENT =
      new BuiltSegment(
          Arrays.copyOfRange(DATA, QUERIES, DATA.length),
          BuiltSegment.options(
              Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.ROTATION, DIMENSION, 1));

  private final CellTable cells = SEGMENT.cells();
  private int exactKeys;

  private Router start(int query, float deviations, double breadth, int expected) {
    Probe probe = SEGMENT.probe(DATA[query]);
    Router router = new Router(SEGMENT.parts().groups());
    Router.Targets targets =
        cell -> {
          exactKeys++;
          return cells.centroidKey(probe, cell);
        };
    router.start(probe, targets, deviations, breadth, expected);
    return router;
  }

  private static IntStream visits(Router router, float limit) {
    return IntStream.iterate(
        router.next(limit), cell -> cell != Router.NONE, unused -> router.next(limit));
  }

  private static double distance(int query, int cell) {
    return Naive.squaredDistance(SEGMENT.pointOf(DATA[query]), SEGMENT.centroids()[cell]);
  }

  private static int[] trueOrder(int query) {
    return Naive.byDistance(SEGMENT.pointOf(DATA[query]), SEGMENT.centroids());
  }

  @Property(tries = 30, seed = "1")
  void underASafeMarginCellsComeNearestFirst(
      @ForAll @IntRange(max = QUERIES - 1) int query,
      @ForAll @IntRange(min = 1, max = 500) int expected) {
    Router router = start(query, SAFE_DEVIATIONS, EVERY_GROUP, expected);
    for (int trueCell : trueOrder(query)) {
      int cell = router.next(POSITIVE_INFINITY);
      // Compared by distance, as rounding may swap two cells that all but tie.
      assertThat(distance(query, cell) / distance(query, trueCell)).isCloseTo(1, within(1e-5));
      assertThat(router.centroidKey(cell) / distance(query, cell)).isCloseTo(1, within(1e-5));
    }
    assertThat(router.next(POSITIVE_INFINITY)).isEqualTo(Router.NONE);
  }

  @Property(tries = 30, seed = "2")
  void aLimitAdmitsExactlyTheCellsWithinIt(
      @ForAll @IntRange(max = QUERIES - 1) int query,
      @ForAll @IntRange(min = 1, max = 40) int count) {
    int[] order = trueOrder(query);
    double limit = (distance(query, order[count - 1]) + distance(query, order[count])) / 2;

    assertThat(visits(start(query, SAFE_DEVIATIONS, EVERY_GROUP, 8), (float) limit).toArray())
        .containsExactlyInAnyOrder(Arrays.copyOf(order, count));
  }

  @Property(tries = 30, seed = "3")
  void withoutALimitEvenPrunedGroupsYieldEachCellOnce(
      @ForAll @IntRange(max = QUERIES - 1) int query) {
    assertThat(SEGMENT.parts().groups().count()).isGreaterThan(3);
    assertThat(visits(start(query, 0, 0, 1), POSITIVE_INFINITY).sorted().toArray())
        .isEqualTo(IntStream.range(0, cells.count()).toArray());
  }

  @Test
  @Statistical
  void aSmallMarginFindsTheNearestCellsWithFewExactDistances() {
    Sample found = new Sample();
    for (int query = 0; query < QUERIES; query++) {
      List<Integer> visited =
          visits(start(query, 0.5f, 4, 8), POSITIVE_INFINITY).limit(8).boxed().toList();
      found.addRecall(Arrays.stream(trueOrder(query), 0, 4).boxed().toList(), visited);
    }
    assertThat(found).reaches(0.93);
    assertThat(exactKeys / QUERIES).isLessThan(cells.count() / 10);
  }

  @Property(tries = 5, seed = "4")
  void noRowIsNearerThanItsCellsLowerBound(@ForAll @IntRange(max = QUERIES - 1) int query) {
    Probe probe = SEGMENT.probe(DATA[query]);
    int positiveBounds = 0;
    for (int cell = 0; cell < cells.count(); cell++) {
      float bound = probe.leastKey(cells.shape(cell), cells.centroidKey(probe, cell));
      positiveBounds += bound > 0 ? 1 : 0;
      assertThat(Arrays.stream(cells.primaries(cells.shape(cell))))
          .allMatch(row -> SEGMENT.key(DATA[query], row) >= bound);
    }
    assertThat(positiveBounds).isGreaterThan(cells.count() / 2);
  }
}
