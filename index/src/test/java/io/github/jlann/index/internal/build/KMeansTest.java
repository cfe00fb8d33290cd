package io.github.jlann.index.internal.build;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.testing.Nearest;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cells of a build, against plain k-means in doubles. */
@Statistical
class KMeansTest {
  private static final int ROWS = 4096;
  private static final int DIMENSION = 32;
  private static final long SEED = seed(2);

  private static final BuiltSegment SEGMENT =
      new BuiltSegment(
          Naive.clusters(ROWS, DIMENSION, 20, 1, seed(1)),
          BuiltSegment.options(
              Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.ROTATION, DIMENSION, SEED));

  private final CellTable cells = SEGMENT.cells();
  private final double[][] points = SEGMENT.points();
  private final double[][] centroids = SEGMENT.centroids();

  @Test
  void theCellsAreAboutAsTightAsThoseOfLloydsAlgorithm() {
    double[][] reference = Arrays.copyOf(points, cells.count());
    double unfitted = loss(reference, nearest(reference));
    for (int round = 0; round < 15; round++) {
      int[] labels = nearest(reference);
      Arrays.setAll(
          reference,
          cell -> meanOf(IntStream.range(0, ROWS).filter(row -> labels[row] == cell).toArray()));
    }
    double fitted = loss(reference, nearest(reference));

    assertThat(unfitted / fitted).as("the data leaves something to fit").isGreaterThan(1.5);
    assertThat(loss(centroids, primaryCells()) / fitted).isLessThan(1.05);
  }

  /** Not always the nearest: the search is approximate, and the centroids move once more. */
  @Test
  void aPrimaryCellIsTheNearestOrAlmostAsNear() {
    int[] primary = primaryCells();
    int[] nearest = nearest(centroids);
    long agreeing = IntStream.range(0, ROWS).filter(row -> primary[row] == nearest[row]).count();

    assertThat((double) agreeing / ROWS).isGreaterThan(0.85);
    assertThat(loss(centroids, primary) / loss(centroids, nearest)).isLessThan(1.01);
  }

  @Test
  void aCentroidIsTheMeanOfItsRowsThatAreNotHeldOut() {
    BitSet heldOut = new BitSet();
    Arrays.stream(SegmentBuilder.heldOutRows(ROWS, SEED)).forEach(heldOut::set);
    for (int cell = 0; cell < cells.count(); cell++) {
      CellShape shape = cells.shape(cell);
      double[] mean =
          meanOf(Arrays.stream(cells.primaries(shape)).filter(row -> !heldOut.get(row)).toArray());
      // Rounding to bytes moves each coordinate by up to half a step.
      double rounding = Math.sqrt(DIMENSION) * shape.centroidStep() / 2;

      assertThat(Math.sqrt(Naive.squaredDistance(mean, centroids[cell])))
          .isCloseTo(0, within(rounding + 1e-5 * shape.radius()));
    }
  }

  @Test
  void aRowSpillsIntoOneOtherCellNearby() {
    int[] primary = primaryCells();
    BitSet spilled = new BitSet();
    int nearby = 0;
    for (int cell = 0; cell < cells.count(); cell++) {
      CellShape shape = cells.shape(cell);
      for (int entry = shape.primaries(); entry < shape.entries(); entry++) {
        int row = cells.id(shape, entry);
        assertThat(primary[row]).isNotEqualTo(cell);
        assertThat(spilled.get(row)).isFalse();
        spilled.set(row);
        int[] order = Naive.byDistance(points[row], centroids);
        nearby += Arrays.stream(order, 0, 20).boxed().toList().contains(cell) ? 1 : 0;
      }
    }
    assertThat(spilled.cardinality()).isGreaterThan(ROWS * 95 / 100);
    assertThat(nearby).isGreaterThan(spilled.cardinality() * 95 / 100);
  }

  private int[] primaryCells() {
    int[] labels = new int[ROWS];
    for (int cell = 0; cell < cells.count(); cell++) {
      for (int row : cells.primaries(cells.shape(cell))) {
        labels[row] = cell;
      }
    }
    return labels;
  }

  private int[] nearest(double[][] candidates) {
    return Arrays.stream(points)
        .mapToInt(
            x ->
                Nearest.rows(
                    candidates.length,
                    1,
                    any -> true,
                    cell -> Naive.squaredDistance(x, candidates[cell]))[0])
        .toArray();
  }

  private double[] meanOf(int[] rows) {
    return Naive.mean(Arrays.stream(rows).mapToObj(row -> points[row]).toArray(double[][]::new));
  }

  private double loss(double[][] candidates, int[] labels) {
    return IntStream.range(0, ROWS)
        .mapToDouble(row -> Naive.squaredDistance(points[row], candidates[labels[row]]))
        .sum();
  }
}
