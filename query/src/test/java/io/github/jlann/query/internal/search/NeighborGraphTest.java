package io.github.jlann.query.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.VectorIndex;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.plan.Goal;
import io.github.jlann.query.internal.state.Hits;
import java.lang.ref.WeakReference;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NeighborGraphTest {
  @Test
  void eachWindowGivesTheTrueNeighboursAndIsThenLetGo() {
    Random random = new Random(1);
    float[][] rows = new float[2500][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new float[] {random.nextFloat(), random.nextFloat(), random.nextFloat()};
    }
    try (VectorIndex index = VectorIndex.builder().sketchDimension(32).build(rows)) {
      assertThat(index.info().cells()).isGreaterThan(1);
      Leaf leaf = QueryAccess.get().segment(index).leaf();
      NeighborGraph graph =
          new NeighborGraph(
              Request.nearest(3, Goal.EXACT), leaf, List.of(leaf), Workers.all(), 700);
      WeakReference<Hits> first = new WeakReference<>(graph.of(0));
      for (int row = 0; row < rows.length; row += 33) {
        assertThat(graph.of(row).docs()).containsExactly(nearestOthers(rows, row));
      }
      System.gc();
      assertThat(first.get()).isNull();
      assertThat(graph.of(0).docs()).containsExactly(nearestOthers(rows, 0));
    }
  }

  private static int[] nearestOthers(float[][] rows, int row) {
    double[] squares = new double[rows.length];
    for (int other = 0; other < rows.length; other++) {
      for (int i = 0; i < 3; i++) {
        squares[other] += Math.pow((double) rows[row][i] - rows[other][i], 2);
      }
    }
    return IntStream.range(0, rows.length)
        .filter(other -> other != row)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> squares[other]))
        .limit(3)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  @Test
  void aWindowShrinksAsKGrowsButDoesNotGrowWithTheRows() {
    assertThat(NeighborGraph.windowFor(Integer.MAX_VALUE, 10))
        .isEqualTo(NeighborGraph.windowFor(1_000_000, 10))
        .isBetween(100_000, 150_000);
    assertThat(NeighborGraph.windowFor(1_000_000, 1000)).isBetween(1000, 3000);
    assertThat(NeighborGraph.windowFor(Integer.MAX_VALUE, Integer.MAX_VALUE)).isPositive();
  }
}
