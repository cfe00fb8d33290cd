package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.datasets.internal.truth.Distance;
import io.github.jlann.datasets.internal.truth.GroundTruth;
import io.github.jlann.datasets.internal.truth.TruthCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroundTruthTest {
  @Property(tries = 60, seed = "1")
  void equalsAStableSortByDistance(@ForAll long seed, @ForAll Distance distance) {
    Random random = new Random(seed);
    int dimension = 1 + random.nextInt(9);
    float[][] base = withManyTies(random, random.nextInt(60), dimension);
    float[][] queries = withManyTies(random, 1 + random.nextInt(600), dimension);
    int k = 1 + random.nextInt(70);
    int[][] expected =
        Arrays.stream(queries)
            .map(
                query ->
                    IntStream.range(0, base.length)
                        .boxed()
                        .sorted(
                            Comparator.comparingDouble(row -> distance.between(query, base[row])))
                        .limit(k)
                        .mapToInt(row -> row)
                        .toArray())
            .toArray(int[][]::new);
    assertThat(GroundTruth.compute(base, queries, k, distance)).isDeepEqualTo(expected);
  }

  private static float[][] withManyTies(Random random, int count, int dimension) {
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int i = 0; i < dimension; i++) {
        row[i] = 0.1f * random.nextInt(-2, 3);
      }
    }
    return rows;
  }

  @Test
  void distancesMatchTheirDefinitions() {
    float[] a = {3, 4};
    float[] b = {6, 0};
    assertThat(Distance.EUCLIDEAN.between(a, b)).isEqualTo(5);
    assertThat(Distance.COSINE.between(a, b)).isCloseTo(0.4, within(1e-15));
    assertThat(Distance.DOT.between(a, b)).isEqualTo(-18);
    assertThat(Distance.MANHATTAN.between(a, b)).isEqualTo(7);
  }

  @Test
  void cacheFollowsContentAndSurvivesDamage(@TempDir Path cache) throws IOException {
    float[][] base = {{5}, {1}};
    float[][] queries = {{0}};
    assertThat(TruthCache.neighbors(base, queries, 1, Distance.EUCLIDEAN, cache)[0])
        .containsExactly(1);
    Files.write(cache.toFile().listFiles()[0].toPath(), new byte[12]);
    assertThat(TruthCache.neighbors(base, queries, 1, Distance.EUCLIDEAN, cache)[0])
        .containsExactly(1);
    base[0][0] = 0;
    assertThat(TruthCache.neighbors(base, queries, 1, Distance.EUCLIDEAN, cache)[0])
        .containsExactly(0);
  }
}
