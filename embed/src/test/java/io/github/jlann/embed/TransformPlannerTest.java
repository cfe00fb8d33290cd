package io.github.jlann.embed;

import static io.github.jlann.testing.Seeds.seed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.jlann.testing.Statistical;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformPlannerTest {
  @Test
  void theDimensionFollowsTheBound() {
    // 2 ln(10^6 (10^6 - 1) / 0.01) / (0.1^2 / 2 - 0.1^3 / 3), and pi ln(...) / 0.1^2.
    TransformPlanner planner = TransformPlanner.create().points(1_000_000).epsilon(0.1);
    assertThat(planner.plan().outputDimension()).isEqualTo(13_816);
    assertThat(planner.plan().type()).isEmpty();
    assertThat(planner.norm(Norm.L1).plan().outputDimension()).isEqualTo(10_128);
  }

  @Property(tries = 200, seed = "1")
  void theErrorOfADimensionIsItsInverse(
      @ForAll @LongRange(min = 2) long points,
      @ForAll @DoubleRange(min = 0.03, max = 0.9) double epsilon,
      @ForAll Norm norm) {
    TransformPlanner back = TransformPlanner.create().points(points).norm(norm);
    int m =
        (int)
            TransformPlanner.create()
                .points(points)
                .norm(norm)
                .epsilon(epsilon)
                .plan()
                .outputDimension();
    assertThat(back.outputDimension(m).plan().epsilon().orElseThrow()).isLessThanOrEqualTo(epsilon);
    assertThat(back.outputDimension(m - 1).plan().epsilon().orElse(1)).isGreaterThan(epsilon);
  }

  @Property(tries = 200, seed = "1")
  void aPlanMeetsTheBoundOrSaysThatNothingIsReduced(
      @ForAll @IntRange(min = 1, max = 1 << 20) int inputs,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double epsilon,
      @ForAll Norm norm) {
    TransformPlanner planner = TransformPlanner.create().points(5000).epsilon(epsilon).norm(norm);
    long bound = planner.plan().outputDimension();
    TransformPlan plan = planner.inputDimension(inputs).plan();
    assertThat(plan.outputDimension()).isGreaterThanOrEqualTo(bound);
    assertThat(plan.type().isPresent()).isEqualTo(plan.reduces());
    if (plan.reduces()) {
      assertThat(plan.outputDimension()).isLessThan(inputs);
    } else {
      assertThat(plan.toString()).contains("No reduction is possible");
      assertThatIllegalStateException().isThrownBy(plan::toBuilder);
    }
  }

  @ParameterizedTest
  @CsvSource({"600,L2", "4096,L2", "4096,L1", "32768,L2"})
  @Statistical
  void thePlannedTransformKeepsEveryPair(int inputs, Norm norm) {
    int points = 20;
    float[][] rows = Vectors.gaussian(points, inputs, 1);
    for (int row = 0; row < points / 2; row++) {
      rows[row] = new float[inputs];
      rows[row][row] = 1;
    }
    TransformPlan plan =
        TransformPlanner.create()
            .points(points)
            .epsilon(0.4)
            .failureProbability(1e-4)
            .norm(norm)
            .inputDimension(inputs)
            .plan();
    for (int turn = 0; turn < 5; turn++) {
      float[][] images = plan.toBuilder().seed(seed(turn)).build().applyAll(rows);
      for (int i = 1; i < points; i++) {
        for (int j = 0; j < i; j++) {
          double ratio = distance(images[i], images[j], norm) / distance(rows[i], rows[j], Norm.L2);
          assertThat(norm == Norm.L2 ? ratio * ratio : ratio).isBetween(0.6, 1.4);
        }
      }
    }
  }

  @Test
  void theChoiceFollowsTheShapeAndTheBatch() {
    assertThat(choice(256, 24, 1000).type()).contains(TransformType.RADEMACHER);
    assertThat(choice(256, 24, 1).type()).get().isNotEqualTo(TransformType.RADEMACHER);
    assertThat(choice(65_536, 64, 1000).type()).contains(TransformType.FJLT);
    assertThat(
            TransformPlanner.create()
                .inputDimension(4096)
                .outputDimension(256)
                .norm(Norm.L1)
                .plan()
                .type())
        .contains(TransformType.COMPOSED);
    TransformPlan wide = choice(65_536, 16_384, 1000);
    assertThat(wide.type()).contains(TransformType.SRHT);
    assertThat(wide.isPreconditioned()).isTrue();
    assertThat(wide.toString()).contains("bch on 65536 inputs can be at most 1024");
  }

  @Test
  void itSaysWhenThereIsNothingToGain() {
    TransformPlan plan =
        TransformPlanner.create().points(60_000).epsilon(0.1).inputDimension(784).plan();
    assertThat(plan.reduces()).isFalse();
    assertThat(plan.toString()).contains("No reduction is possible", "784");
    assertThat(choice(100, 100, 1).reduces()).isFalse();
    plan = TransformPlanner.create().points(60_000).outputDimension(64).plan();
    assertThat(plan.epsilon()).isEmpty();
    assertThat(plan.toString()).contains("guarantee nothing");
  }

  @Test
  void anIncompleteOrImpossibleQuestionIsRefused() {
    assertRefused(planner -> planner.points(10), "either an epsilon or an output dimension");
    assertRefused(planner -> planner.points(10).epsilon(0.5).outputDimension(9), "either");
    assertRefused(planner -> planner.epsilon(0.5), "number of points");
    assertRefused(planner -> planner.outputDimension(9), "the input dimension or both");
    assertRefused(planner -> planner.points(1), "at least 2");
    assertRefused(planner -> planner.epsilon(1), "between 0 and 1");
    assertRefused(planner -> planner.failureProbability(Double.NaN), "between 0 and 1");
    assertRefused(planner -> planner.epsilon(1e-200), "at least 1e-6");
    assertRefused(planner -> planner.batchSize(0), "at least 1");
  }

  private static TransformPlan choice(int inputs, int outputs, int batch) {
    return TransformPlanner.create()
        .inputDimension(inputs)
        .outputDimension(outputs)
        .batchSize(batch)
        .plan();
  }

  private static void assertRefused(UnaryOperator<TransformPlanner> question, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> question.apply(TransformPlanner.create()).plan())
        .withMessageContaining(cause);
  }

  private static double distance(float[] a, float[] b, Norm norm) {
    float[] gap = new float[a.length];
    for (int i = 0; i < gap.length; i++) {
      gap[i] = a[i] - b[i];
    }
    return Vectors.length(gap, norm);
  }
}
