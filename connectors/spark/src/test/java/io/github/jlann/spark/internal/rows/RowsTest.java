package io.github.jlann.spark.internal.rows;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.embed.Transform;
import io.github.jlann.query.Metric;
import io.github.jlann.spark.internal.embed.EmbeddingFunction;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import scala.jdk.javaapi.CollectionConverters;

/** What tasks do with rows, without a cluster. */
class RowsTest {
  private static final RowReader READER = new RowReader("row", Metric.COSINE, 3, "the index");
  private static final String SAVED = Transform.builder(3, 2).build().save();
  private static final Row GOOD = RowFactory.create("good", array(1f, 2f, 3f));

  private static Object array(Number... values) {
    return CollectionConverters.asScala(Arrays.asList(values));
  }

  private static void drain(Iterator<?> rows) {
    rows.forEachRemaining(unused -> {});
  }

  static Stream<Arguments> badVectors() {
    return Stream.of(
        Arguments.of(null, "has a null vector"),
        Arguments.of(array(1f, null, 3f), "has null at coordinate 1"),
        Arguments.of(array(1f, 2f, Float.NaN), "has NaN at coordinate 2"),
        Arguments.of(array(1e300, 2.0, 3.0), "has 1.0E300 at coordinate 0"),
        Arguments.of(array(), "has dimension 0, but "),
        Arguments.of(Vectors.dense(1, 2), "has dimension 2, but "),
        Arguments.of(Vectors.dense(1, -1 / 0.0, 3), "has -Infinity at coordinate 1"),
        Arguments.of(
            Vectors.sparse(3, new int[] {2}, new double[] {Double.NaN}), "has NaN at coordinate 2"),
        Arguments.of(
            Vectors.sparse(Integer.MAX_VALUE, new int[0], new double[0]),
            "has dimension 2147483647, but "));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badVectors")
  void aBadVectorIsNamedWithItsCause(Object vector, String cause) {
    List<Row> rows = List.of(GOOD, RowFactory.create("bad", vector));
    assertThatThrownBy(() -> drain(READER.read(rows.iterator())))
        .hasMessageStartingWith("the row with id 'bad' " + cause);
    assertThatThrownBy(() -> new EmbeddingFunction(SAVED, true).call(vector, "bad", 1L))
        .hasMessageStartingWith("the row with id 'bad' " + cause);
  }

  @Test
  void anIndexNeedsAnIdAndTheCosineADirection() {
    List<Row> noId = List.of(GOOD, RowFactory.create(null, array(1, 2, 3)));
    assertThatThrownBy(() -> drain(READER.read(noId.iterator())))
        .hasMessage("row 1 of partition 0 has a null id");
    List<Row> zeros = List.of(RowFactory.create("z", array(0f, -0f, 0f)));
    assertThatThrownBy(() -> drain(READER.read(zeros.iterator())))
        .hasMessageStartingWith("the row with id 'z' is all zeros");
    assertThatThrownBy(() -> IdType.of(StructType.fromDDL("id double").apply(0)))
        .hasMessage("the id column 'id' must hold strings or integers, but holds double");
  }

  @Test
  void anOverflowIsTracedToItsRow() {
    EmbeddingFunction embedding =
        new EmbeddingFunction(Transform.builder(3, 1).build().save(), false);
    float max = Float.MAX_VALUE;
    assertThatThrownBy(() -> embedding.call(array(max, max, max), null, 5000L))
        .hasMessage("row 5000 of partition 0 is too large: its image overflows a float");
    assertThatThrownBy(() -> embedding.call(null, null, RowName.UNKNOWN_POSITION))
        .hasMessage("a row of partition 0 has a null vector");
  }
}
