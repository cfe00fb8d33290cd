package io.github.jlann.index.internal.build;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.rows.CheckedRows;
import io.github.jlann.index.internal.rows.FloatRows;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.Frame;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.testing.Statistical;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

@Statistical
class InheritedCentroidsTest {
  private static final int DIMENSION = 32;
  private static final Workers WORKERS = new Workers(1);
  private static final float[][] ROWS = Naive.clusters(4096, DIMENSION, 20, 1, seed(1));
  private static final SegmentOptions OPTIONS =
      BuiltSegment.options(Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.ROTATION, DIMENSION, 5);
  private static final BuiltSegment OLD = new BuiltSegment(ROWS, OPTIONS);

  private static CheckedRows checked(float[][] rows) {
    return CheckedRows.copyOf(rows, Geometry.EUCLIDEAN, WORKERS);
  }

  @Test
  void centroidsStayWhereTheyWereInAFrameWithAnotherScaleAndOrigin() {
    Segment.Sketched old = OLD.parts();
    float[] origin = new SeededRandom(1, "origin").gaussians(DIMENSION);
    for (int i = 0; i < DIMENSION; i++) {
      origin[i] *= (float) old.frame().scale();
    }
    Frame frame = new Frame(Geometry.EUCLIDEAN, 2 * old.frame().scale(), origin);
    Sketches sketches =
        Sketches.embed(
            checked(ROWS).rows(), frame, old.transform(), old.map(), Storage.MEMORY, WORKERS);
    FloatRows copied = FloatRows.allocate(old.cells().count(), DIMENSION);
    InheritedCentroids.of(old, frame, old.transform())
        .copyTo(copied, sketches.new Reader(), new SeededRandom(1, "choice"));

    double[][] found = new double[copied.count()][];
    float[] sketch = new float[DIMENSION];
    for (int cell = 0; cell < found.length; cell++) {
      copied.get(cell, sketch);
      found[cell] = Naive.doubles(sketch);
    }
    double[][] matrix = Naive.matrix(old.transform());
    for (double[] centroid : OLD.centroids()) {
      double[] point = new double[DIMENSION];
      Arrays.setAll(point, i -> 2 * (centroid[i] + old.frame().origin()[i]) - origin[i]);
      double[] expected = Naive.times(matrix, point);
      assertThat(found[Naive.byDistance(expected, found)[0]])
          .containsExactly(expected, within(1e-4 * frame.scale()));
    }
  }

  @Test
  void cellsFollowRowsThatHaveMovedAway() {
    float[][] moved = ROWS.clone();
    float[][] far = Naive.clusters(ROWS.length / 4, DIMENSION, 5, 1, seed(2));
    for (int row = 0; row < far.length; row++) {
      far[row][0] += 100;
      moved[row] = far[row];
    }
    SegmentBuilder builder = new SegmentBuilder(OPTIONS, WORKERS, Storage.MEMORY, unused -> {});
    Segment.Sketched heir = builder.build(checked(moved), OLD.parts(), false).sketched();
    Segment.Sketched fresh = builder.build(checked(moved)).sketched();

    assertThat(typicalCellSize(heir)).isLessThan(1.2 * typicalCellSize(fresh));
  }

  @Test
  void theSameRowsKeepMostOfTheirCells() {
    SegmentBuilder builder = new SegmentBuilder(OPTIONS, WORKERS, Storage.MEMORY, unused -> {});
    float[][] reordered = List.of(ROWS).reversed().toArray(float[][]::new);
    Segment.Sketched heir = builder.build(checked(reordered), OLD.parts(), false).sketched();
    Segment.Sketched fresh = builder.build(checked(reordered)).sketched();

    // The ratio varies with the seed from about 1.4 up, and is about 1 if nothing is inherited.
    assertThat(keptTogether(heir)).isGreaterThan(1.2 * keptTogether(fresh));
  }

  /** For each cell, the most of its rows that shared a cell before; summed. */
  private static double keptTogether(Segment.Sketched reordered) {
    int[] oldCells = new int[ROWS.length];
    for (int cell = 0; cell < OLD.cells().count(); cell++) {
      for (int row : OLD.cells().primaries(OLD.cells().shape(cell))) {
        oldCells[ROWS.length - 1 - row] = cell;
      }
    }
    double kept = 0;
    for (CellShape shape : reordered.cells().shapes()) {
      int[] counts = new int[OLD.cells().count()];
      Arrays.stream(reordered.cells().primaries(shape)).forEach(row -> counts[oldCells[row]]++);
      kept += Arrays.stream(counts).max().orElseThrow();
    }
    return kept;
  }

  private static double typicalCellSize(Segment.Sketched segment) {
    return segment.cells().shapes().stream()
            .mapToDouble(cell -> Math.pow(cell.primaries(), 2))
            .sum()
        / ROWS.length;
  }
}
