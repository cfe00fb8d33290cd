package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static io.github.jlann.testing.Sweeps.usualOrLong;

import io.github.jlann.testing.SignLayout;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/**
 * Rows, unseen queries and the indexes of the rows, made once for all tests. Search them only
 * without the audit, which would carry one test's queries into the next.
 */
final class Corpus {
  private static final int DIMENSION = 48;

  private record Kind(TestData data, Metric metric) {}

  private static final Map<Kind, Corpus> MADE = new HashMap<>();

  final float[][] rows;
  final float[][] queries;
  final BruteForce truth;

  /** The true ten nearest rows of each query. */
  final int[][] nearest;

  private final Metric metric;
  private final SignLayout signs;
  private final Map<Layout, VectorIndex> indexes = new EnumMap<>(Layout.class);

  @SuppressWarnings("EnumOrdinal") // Any order will do, as long as both layouts get their turn.
  private Corpus(Kind kind) {
    metric = kind.metric();
    signs = SignLayout.inTurn(kind.data().ordinal() + metric.ordinal());
    rows = kind.data().rows(usualOrLong(6000, 20_000), DIMENSION, seed(1));
    queries = kind.data().rows(1000, DIMENSION, seed(2));
    truth = new BruteForce(rows, metric);
    nearest = truth.nearest(queries, 10);
  }

  static Corpus of(TestData data, Metric metric) {
    return MADE.computeIfAbsent(new Kind(data, metric), Corpus::new);
  }

  VectorIndex index(Layout layout) {
    VectorIndexBuilder builder = VectorIndex.builder().metric(metric).layout(layout).seed(seed(3));
    return indexes.computeIfAbsent(layout, unused -> signs.during(() -> builder.build(rows)));
  }

  float[][] queries(int count) {
    return Arrays.copyOf(queries, count);
  }
}
