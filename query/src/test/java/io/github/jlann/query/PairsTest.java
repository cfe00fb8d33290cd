package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.jlann.index.internal.rows.Rounding;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.pairs.PairRequest;
import io.github.jlann.query.internal.pairs.PairSearch;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.testing.Distances;
import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Seeds;
import io.github.jlann.testing.Statistical;
import io.github.jlann.testing.Sweeps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PairsTest {
  private record Pair(int first, int second, float distance) {}

  /** So many rows of so many dimensions are paired by their signatures, not by a product. */
  private static final int MANY = 10_000, DIMENSION = 32;

  private static final Accuracy SURE = Accuracy.missProbability(1e-9);

  @Property(tries = 40, seed = "8", edgeCases = EdgeCasesMode.NONE)
  void aFewRowsGiveThePairsAndClustersOfRadiusSearches(
      @ForAll long seed,
      @ForAll AwkwardRows kind,
      @ForAll Metric metric,
      @ForAll @IntRange(min = 1, max = 40) int dimension,
      @ForAll @IntRange(min = 2, max = 150) int count) {
    Random random = new Random(seed);
    float[][] rows = kind.rows(random, count, dimension);
    for (int copies = count / 8; copies > 0; copies--) {
      rows[random.nextInt(count)] = rows[random.nextInt(count)];
    }
    VectorIndex index = index(rows, metric, 1 + count % 3);
    int hidden = random.nextInt(2 * count);
    RowFilter filter = RowFilter.matching(count, row -> row != hidden);
    float[] nearest = index.search(rows[0], count, Accuracy.exact()).distances();
    float radius = nearest[random.nextInt(1 + random.nextInt(count))];
    int[] firstCopy = new int[count];
    for (int row = 0; row < count; row++) {
      while (firstCopy[row] < row
          && (firstCopy[row] == hidden || !Arrays.equals(rows[firstCopy[row]], rows[row]))) {
        firstCopy[row]++;
      }
    }
    List<Pair> expected = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      Neighbors near = index.searchWithin(rows[row], radius, Accuracy.exact(), filter);
      for (int i = 0; i < near.size(); i++) {
        int other = near.rows()[i];
        // The last bits of a cosine depend on the query, which is the row that occurs first.
        int order =
            firstCopy[row] == firstCopy[other] ? other - row : firstCopy[other] - firstCopy[row];
        if (row != hidden && order > 0) {
          expected.add(new Pair(Math.min(row, other), Math.max(row, other), near.distances()[i]));
        }
      }
    }

    RowPairs pairs = index.pairs(radius).withFilter(filter);

    assertThat(keys(list(pairs))).isEqualTo(keys(expected));
    assertThat(pairs.clusters()).isEqualTo(components(count, expected));
  }

  @ParameterizedTest
  @CsvSource({"EUCLIDEAN, 0.5", "COSINE, 0.004"})
  void signaturesGiveWhatTheProductGivesOnAnyThreads(Metric metric, double radius) {
    Random random = new Random(2);
    float[][] rows = AwkwardRows.PLAIN.rows(random, MANY, DIMENSION);
    for (int i = 0; i < 2000; i++) {
      // Chains, copies, and a crowd that is too large for one tile.
      float[] near = rows[i < 700 ? 0 : random.nextInt(MANY)];
      rows[1 + random.nextInt(MANY - 1)] =
          i % 9 == 0 ? near : moved(near, 0.7 * random.nextDouble(), random);
    }
    RowPairs pairs = index(rows, metric, 1).pairs(radius).withAccuracy(SURE);
    List<Pair> exact = list(pairs.withAccuracy(Accuracy.exact()));
    List<Double> shares = new ArrayList<>();

    List<Pair> found = list(pairs.withProgress(shares::add));

    assertThat(keys(found)).hasSizeGreaterThan(50_000).isEqualTo(keys(exact));
    assertThat(found.equals(exact)).as("the same order, so the same method").isFalse();
    assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0).hasSizeGreaterThan(4);
    for (Pair pair : found.subList(found.size() - 100, found.size())) {
      double distance = Distances.between(metric, rows[pair.first()], rows[pair.second()]);
      assertThat((double) pair.distance()).isCloseTo(distance, withinPercentage(0.01));
    }
    RowPairs onThreads = index(rows, metric, 3).pairs(radius).withAccuracy(SURE);
    assertThat(list(onThreads).equals(found)).isTrue();
    assertThat(onThreads.clusters()).isEqualTo(components(MANY, exact));

    List<Pair> across = new ArrayList<>();
    List<Leaf> leaf = List.of(ExactBatchTest.segment(rows, metric, Rounding.LOSSLESS).leaf());
    PairSearch.forEachPairAcross(
        PairRequest.within(radius, SURE.goal),
        leaf,
        MANY / 2,
        new Workers(2),
        (first, second, distance) -> across.add(new Pair(first, second, distance)));
    exact.removeIf(pair -> pair.first() >= MANY / 2 || pair.second() < MANY / 2);
    assertThat(keys(across)).isEqualTo(keys(exact));
  }

  /** Where the pairs lie, and which way they point. */
  enum Placement {
    PLAIN,
    OF_MANY_LENGTHS,
    FAR_FROM_THE_ORIGIN,
    ALONG_ONE_AXIS,
    BY_COSINE
  }

  static List<Placement> placements() {
    return Sweeps.usualOrLong(
        List.of(Placement.FAR_FROM_THE_ORIGIN, Placement.BY_COSINE), List.of(Placement.values()));
  }

  /** All pairs of one search share its random bits, so each search is one observation. */
  @Statistical
  @ParameterizedTest
  @MethodSource("placements")
  void pairsOnTheRadiusAreMissedAsSeldomAsAsked(Placement placement) {
    Random random = new Random(Seeds.seed(1));
    int count = 4500;
    float[][] rows = AwkwardRows.PLAIN.rows(random, count, 96);
    for (int row = 0; row < count; row += 2) {
      place(placement, rows, row, random);
    }
    Metric metric = placement == Placement.BY_COSINE ? Metric.COSINE : Metric.EUCLIDEAN;
    double radius = placement == Placement.BY_COSINE ? 0.01001 : 1.002;
    List<Leaf> leaf = List.of(ExactBatchTest.segment(rows, metric, Rounding.LOSSLESS).leaf());
    PairRequest request = PairRequest.within(radius, Accuracy.missProbability(0.2).goal);
    Sample missed = new Sample();

    for (int search = 0; search < 30; search++) {
      AtomicInteger found = new AtomicInteger();
      PairSearch.forEachPair(
          request.withSeed(random.nextLong()),
          leaf,
          new Workers(1),
          (first, second, distance) -> found.addAndGet(first / 2 == second / 2 ? 1 : 0));
      missed.add(1 - found.get() / (count / 2.0));
    }

    assertThat(missed).staysWithin(0.2);
    assertThat(missed.mean()).as("the bound is not idle").isGreaterThan(0.03);
  }

  /** Puts the next row at a distance of 1 from a row, or at a cosine of 0.99. */
  private static void place(Placement placement, float[][] rows, int row, Random random) {
    float[] values = rows[row];
    double scale = placement == Placement.PLAIN ? 1 : Math.pow(10, 2 * random.nextDouble());
    double offset = placement == Placement.FAR_FROM_THE_ORIGIN ? (row % 3 - 1) * 2e4 : 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (values[i] * scale + offset);
    }
    float[] next = values.clone();
    switch (placement) {
      case ALONG_ONE_AXIS -> next[0]++;
      case BY_COSINE -> {
        // Turning each two values by one angle turns the whole row by it.
        double sine = Math.sqrt(1 - 0.99 * 0.99);
        for (int i = 0; i < values.length; i++) {
          next[i] = (float) (7 * (0.99 * values[i] + (i % 2 == 0 ? sine : -sine) * values[i ^ 1]));
        }
      }
      default -> next = moved(values, 1, random);
    }
    rows[row + 1] = next;
  }

  /** Each of these is so many pairs that they would not fit the heap. */
  @ParameterizedTest
  @CsvSource({"EUCLIDEAN, 0, 0", "MANHATTAN, 0, 0", "COSINE, 1e-3, 1e-4", "EUCLIDEAN, 9, 1e9"})
  void crowdsAreStreamedAndQuicklyClustered(Metric metric, double noise, double radius) {
    Random random = new Random(3);
    int count = Sweeps.usualOrLong(40_500, 100_500);
    float[][] rows = Arrays.copyOf(AwkwardRows.PLAIN.rows(random, 501, 8), count);
    for (int row = 501; row < rows.length; row++) {
      float[] centre = rows[row % 20 == 0 ? 499 : 500];
      rows[row] = noise == 0 ? centre : moved(centre, noise, random);
    }
    RowPairs pairs = index(rows, metric, 2).pairs(radius);
    AtomicInteger seen = new AtomicInteger();

    int[] clusters = pairs.clusters();

    assertThat(IntStream.range(0, 499).map(row -> clusters[row]).distinct())
        .containsExactly(radius < 1 ? -1 : 0);
    assertThat(Arrays.stream(clusters).skip(499).distinct().toArray())
        .isEqualTo(radius < 1 ? new int[] {499, 500} : new int[] {0});
    assertThatThrownBy(
            () ->
                pairs.forEach(
                    (first, second, distance) -> {
                      if (seen.incrementAndGet() == 100_000) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void theEdgesOfTheInput() {
    assertThat(VectorIndex.builder().build(new float[0][]).pairs(1).clusters()).isEmpty();
    VectorIndex index = VectorIndex.builder().build(new float[][] {{0, 0}, {3, 4}, {0, 0}});
    assertThat(list(index.pairs(-1))).isEmpty();
    assertThat(list(index.pairs(0))).containsExactly(new Pair(0, 2, 0));
    assertThat(list(index.pairs(Double.POSITIVE_INFINITY))).hasSize(3);
    assertThatThrownBy(() -> index.pairs(Double.NaN)).hasMessage("the radius is NaN");
    index.close();
    assertThatThrownBy(() -> index.pairs(1).clusters()).isInstanceOf(IllegalStateException.class);
  }

  private static VectorIndex index(float[][] rows, Metric metric, int threads) {
    CalibratedSegment segment = ExactBatchTest.segment(rows, metric, Rounding.LOSSLESS);
    return new VectorIndex(segment, new Workers(threads));
  }

  private static float[] moved(float[] row, double distance, Random random) {
    double[] step = new double[row.length];
    double square = 0;
    for (int i = 0; i < step.length; i++) {
      step[i] = random.nextDouble(-1, 1);
      square += step[i] * step[i];
    }
    double scale = distance / Math.sqrt(square);
    float[] moved = new float[row.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = (float) (row[i] + scale * step[i]);
    }
    return moved;
  }

  private static List<Pair> list(RowPairs pairs) {
    List<Pair> list = new ArrayList<>();
    pairs.forEach((first, second, distance) -> list.add(new Pair(first, second, distance)));
    return list;
  }

  /** The rows and the distance of each pair in one number, sorted. */
  private static long[] keys(List<Pair> pairs) {
    return pairs.stream()
        .mapToLong(
            pair ->
                ((long) pair.first() << 48)
                    + ((long) pair.second() << 32)
                    + Float.floatToIntBits(pair.distance()))
        .sorted()
        .toArray();
  }

  /** Passes the least label along the pairs until nothing changes. */
  private static int[] components(int count, List<Pair> pairs) {
    int[] labels = new int[count];
    Arrays.fill(labels, -1);
    for (Pair pair : pairs) {
      labels[pair.first()] = pair.first();
      labels[pair.second()] = pair.second();
    }
    for (int[] before = null; !Arrays.equals(before, labels); ) {
      before = labels.clone();
      for (Pair pair : pairs) {
        int least = Math.min(labels[pair.first()], labels[pair.second()]);
        labels[pair.first()] = least;
        labels[pair.second()] = least;
      }
    }
    return labels;
  }
}
