package io.github.jlann.eval.benchmarks;

import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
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

/** The time a row of each type of transform, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
// The launcher's flags, without which the kernels can stay uncompiled for seconds.
@Fork(
    value = 1,
    jvmArgsAppend = {
      "-XX:CompileCommand=CompileThresholdScaling,io.github.jlann.kernels.*::*,0.05",
      "-XX:CompileCommand=BackgroundCompilation,io.github.jlann.kernels.*::*,false"
    })
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class TransformTypeBenchmark {
  private static final int BATCH = 240;
  private static final int NONZEROS = 100;

  /** N and m. */
  @Param({"256x64", "65536x512"})
  public String shape;

  /** A plus adds the preconditioner and a minus takes it away. Signs stand for all dense types. */
  @Param({
    "COMPOSED",
    "SRHT",
    "SRHT+",
    "FOURIER",
    "FJLT",
    "BCH",
    "LEAN_WALSH",
    "LEAN_WALSH-",
    "SPARSE",
    "SPARSE-",
    "RADEMACHER"
  })
  public String type;

  private Transform transform;
  private float[][] rows;
  private int[] indices;
  private float[] values;
  private float[][] images;

  @Setup
  public void draw() {
    int[] sizes = Arrays.stream(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    String name = type.replaceFirst("[+-]$", "");
    Transform.Builder builder =
        Transform.builder(sizes[0], sizes[1]).type(TransformType.valueOf(name)).threads(1);
    transform = (name.equals(type) ? builder : builder.precondition(type.endsWith("+"))).build();
    float[] row = Inputs.gaussian(sizes[0]);
    rows = new float[BATCH][];
    Arrays.setAll(rows, unused -> row.clone());
    indices = new int[NONZEROS];
    Arrays.setAll(indices, i -> i * sizes[0] / NONZEROS);
    values = Inputs.gaussian(NONZEROS);
    images = new float[BATCH][sizes[1]];
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void bulk() {
    transform.applyAll(rows, images);
  }

  @Benchmark
  public void sparseVector() {
    transform.applySparse(indices, values, images[0]);
  }
}
