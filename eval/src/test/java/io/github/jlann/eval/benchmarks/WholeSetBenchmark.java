package io.github.jlann.eval.benchmarks;

import io.github.jlann.query.Neighbors;
import io.github.jlann.query.VectorIndex;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Work on a whole set. With -wi 0 -i 1, a build is timed in a JVM that has compiled nothing. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2)
@Measurement(iterations = 3)
public class WholeSetBenchmark {
  private static final int QUERY_ROUNDS = 20;

  @Param(Inputs.DEFAULT_SET)
  public String set;

  /** How many of the set's rows to take, at most. */
  @Param("100000000")
  public int rows;

  @Param({"1", "2"})
  public int threads;

  private float[][] base;
  private float[][] queries;

  @Setup
  public void read() throws IOException {
    float[][] all = Inputs.base(set);
    base = Arrays.copyOf(all, Math.min(rows, all.length));
    queries = Inputs.queries(set);
  }

  /** An index that is built before the timing starts. */
  @State(Scope.Benchmark)
  public static class Built {
    VectorIndex index;

    @Setup
    public void build(WholeSetBenchmark benchmark) {
      index = benchmark.build();
    }
  }

  @Benchmark
  public VectorIndex build() {
    return VectorIndex.builder().threads(threads).build(base);
  }

  @Benchmark
  public Neighbors firstAnswer() {
    return build().search(queries[0], 10);
  }

  /** All queries as one batch. */
  @Benchmark
  @OperationsPerInvocation(QUERY_ROUNDS)
  public int batch(Built built) {
    int answers = 0;
    for (int round = 0; round < QUERY_ROUNDS; round++) {
      answers += built.index.searchAll(queries, 10).length;
    }
    return answers;
  }

  @Benchmark
  public Neighbors[] graph(Built built) {
    return built.index.graph(10);
  }

  /** What {@link #graph} replaces. */
  @Benchmark
  public int loopOfSearches(Built built) {
    return Arrays.stream(base).mapToInt(row -> built.index.search(row, 11).size()).sum();
  }
}
