package io.github.jlann.query.internal.search;

import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.query.internal.rerank.Excluded;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** A list of checked queries: vectors from outside, or a segment's own rows. */
public final class Queries {
  private final ObjIntConsumer<float[]> reader;
  private final int[] numbers;
  private final IntFunction<Excluded> excludedByNumber;

  private Queries(
      ObjIntConsumer<float[]> reader, int[] numbers, IntFunction<Excluded> excludedByNumber) {
    this.reader = reader;
    this.numbers = numbers;
    this.excludedByNumber = excludedByNumber;
  }

  public static Queries of(float[][] vectors) {
    return new Queries(
        (out, i) -> System.arraycopy(vectors[i], 0, out, 0, out.length),
        IntStream.range(0, vectors.length).toArray(),
        unused -> Excluded.NONE);
  }

  /** Rows as queries. None of them finds itself. */
  public static Queries ofRows(RawRows raw, int[] rows) {
    return ofRows(raw, rows, Excluded::row);
  }

  /** Rows as queries, with what each of them may not find. */
  public static Queries ofRows(RawRows raw, int[] rows, IntFunction<Excluded> excludedByRow) {
    return new Queries((out, row) -> raw.get(row, out), rows, excludedByRow);
  }

  /** The queries at these positions. */
  public Queries select(int[] positions) {
    return new Queries(
        reader, Arrays.stream(positions).map(i -> numbers[i]).toArray(), excludedByNumber);
  }

  /** The queries from one position up to another. */
  public Queries range(int from, int to) {
    return new Queries(reader, Arrays.copyOfRange(numbers, from, to), excludedByNumber);
  }

  public int count() {
    return numbers.length;
  }

  void read(int position, float[] out) {
    reader.accept(out, numbers[position]);
  }

  Excluded excluded(int position) {
    return excludedByNumber.apply(numbers[position]);
  }
}
