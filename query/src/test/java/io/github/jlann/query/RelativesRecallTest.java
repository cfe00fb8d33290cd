package io.github.jlann.query;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Sample;
import io.github.jlann.testing.Statistical;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that come in families must not make the calibration think that every query is easy. */
@Statistical
class RelativesRecallTest {
  private static final int ROWS = 6000;
  private static final int DIMENSION = 64;

  private final Random random = new Random(seed(1));
  private final float[][] topics =
      Stream.generate(() -> near(new float[DIMENSION], 1)).limit(15).toArray(float[][]::new);

  private float[] near(float[] vector, double noise) {
    float[] moved = vector.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += (float) (noise * random.nextGaussian());
    }
    return moved;
  }

  private float[] newDocument() {
    return near(topics[random.nextInt(topics.length)], 1);
  }

  private float[][] families(int size, double noise) {
    float[][] rows = new float[ROWS][];
    for (int first = 0; first < ROWS; first += size) {
      float[] document = newDocument();
      for (int row = first; row < first + size; row++) {
        rows[row] = near(document, noise);
      }
    }
    return rows;
  }

  @ParameterizedTest
  @CsvSource({
    "10,0.1,false,EUCLIDEAN",
    "10,0.1,true,EUCLIDEAN",
    "30,0.6,true,EUCLIDEAN",
    "20,0.3,true,DOT",
    "20,0.3,false,DOT"
  })
  void newDocumentsGetTheirRecallWithoutTheAudit(
      int size, double noise, boolean shuffled, Metric metric) {
    assertRecalls(families(size, noise), shuffled, metric, 1, 10);
  }

  @Test
  void soTheyDoAmongExactCopies() {
    assertRecalls(families(3, 0), true, Metric.COSINE, 10);
  }

  /**
   * The cells are fitted to the copies of the held-out rows, so here the calibration is too kind.
   */
  @Test
  void theAuditMakesUpForItWithTheSingleNearest() {
    float[][] rows = families(3, 0);
    Collections.shuffle(Arrays.asList(rows), random);
    float[][] queries = Stream.generate(this::newDocument).limit(1500).toArray(float[][]::new);
    VectorIndex index = VectorIndex.builder().metric(Metric.COSINE).build(rows);
    Neighbors[] answers = index.searchAll(queries, 1, Accuracy.recall(0.99));
    assertThat(new BruteForce(rows, Metric.COSINE).recalls(queries, 1, answers)).reaches(0.99);
  }

  @Test
  void rowsThatAreMerelySortedByTopicCostNoMoreEffort() {
    float[][] rows = new float[ROWS][];
    float[][] subjects =
        Stream.generate(() -> near(new float[DIMENSION], 0.7)).limit(100).toArray(float[][]::new);
    Arrays.setAll(rows, row -> near(subjects[row * subjects.length / ROWS], 1));
    float[][] queries = new float[1000][];
    Arrays.setAll(queries, i -> near(subjects[i % subjects.length], 1));
    Accuracy accuracy = Accuracy.DEFAULT.unaudited();
    Neighbors[] sorted = VectorIndex.builder().build(rows).searchAll(queries, 10, accuracy);
    assertThat(new BruteForce(rows, Metric.EUCLIDEAN).recalls(queries, 10, sorted)).reaches(0.95);
    Collections.shuffle(Arrays.asList(rows), random);
    Neighbors[] shuffled = VectorIndex.builder().build(rows).searchAll(queries, 10, accuracy);
    assertThat(Costs.mean(sorted, Neighbors::codesScanned))
        .isLessThan(2 * Costs.mean(shuffled, Neighbors::codesScanned));
  }

  private void assertRecalls(float[][] rows, boolean shuffled, Metric metric, int... ks) {
    if (shuffled) {
      Collections.shuffle(Arrays.asList(rows), random);
    }
    float[][] queries = Stream.generate(this::newDocument).limit(1000).toArray(float[][]::new);
    VectorIndex index = VectorIndex.builder().metric(metric).build(rows);
    BruteForce truth = new BruteForce(rows, metric);
    int[][] nearest = truth.nearest(queries, 10);
    for (int k : ks) {
      float[][] asked = Arrays.copyOf(queries, k == 1 ? 1000 : 500);
      for (double recall : new double[] {0.95, 0.99}) {
        Neighbors[] answers = index.searchAll(asked, k, Accuracy.recall(recall).unaudited());
        assertThat(truth.recalls(asked, nearest, k, answers)).as("k %d", k).reaches(recall);
      }
    }
  }

  @Test
  void moreLikeThisFromOtherDocuments() {
    float[][] rows = families(15, 0.3);
    VectorIndex index = VectorIndex.builder().build(rows);
    for (int k : new int[] {1, 10}) {
      assertThat(recallsUnder(index, rows, k, query -> row -> row / 15 != query / 15))
          .as("k %d", k)
          .reaches(0.95);
    }
  }

  @Test
  void aFilterThatRejectsAllOfTheNearestRows() {
    float[][] rows = families(1, 0);
    VectorIndex index = VectorIndex.builder().build(rows);
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    for (int rejected : new int[] {30, 300, ROWS / 2}) {
      IntFunction<IntPredicate> beyondTheNearest =
          query -> {
            BitSet near = new BitSet();
            Arrays.stream(truth.nearest(rows[query], rejected)).forEach(near::set);
            return row -> !near.get(row);
          };
      assertThat(recallsUnder(index, rows, 10, beyondTheNearest))
          .as("%d rejected", rejected)
          .reaches(0.95);
    }
  }

  /** Asks every fifteenth row, each under its own filter. */
  private static Sample recallsUnder(
      VectorIndex index, float[][] rows, int k, IntFunction<IntPredicate> filters) {
    BruteForce truth = new BruteForce(rows, Metric.EUCLIDEAN);
    Sample recalls = new Sample();
    for (int row = 0; row < ROWS; row += 15) {
      IntPredicate passes = filters.apply(row);
      Neighbors found =
          index.search(
              rows[row], k, Accuracy.DEFAULT.unaudited(), RowFilter.matching(ROWS, passes));
      recalls.add(truth.recall(rows[row], truth.nearest(rows[row], k, passes), k, found));
    }
    return recalls;
  }
}
