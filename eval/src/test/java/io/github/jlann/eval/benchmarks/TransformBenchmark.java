package io.github.jlann.eval.benchmarks;

import io.github.jlann.embed.Transform;
import io.github.jlann.embed.internal.product.BlockedProduct;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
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

/** The time a vector of embedding rows that come from main memory, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
// Results are allocated, and a growing heap would add its page faults to their time.
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
public class TransformBenchmark {
  private static final int BATCH = 768;
  private static final int TOTAL_FLOATS = 1 << 27;

  /** Enough rows that reading the dense matrix from memory costs little. */
  private static final int DENSE_BLOCK = 192;

  /** N and m. */
  @Param({"256x64", "1024x256", "4096x256", "16384x512", "65536x512"})
  public String shape;

  private float[][][] batches;
  private int next;
  private Transform transform;
  private BlockedProduct dense;
  private Matrix block;
  private Matrix images;
  private float[] image;

  @Setup
  public void draw() {
    int inputs = Integer.parseInt(shape.substring(0, shape.indexOf('x')));
    int outputs = Integer.parseInt(shape.substring(shape.indexOf('x') + 1));
    float[] row = Inputs.gaussian(inputs);
    batches = new float[TOTAL_FLOATS / BATCH / inputs][BATCH][];
    for (float[][] batch : batches) {
      Arrays.setAll(batch, unused -> row.clone());
    }
    transform = Transform.builder(inputs, outputs).threads(1).build();
    dense = new BlockedProduct(Inputs.gaussian(outputs, inputs), outputs, inputs);
    block = Matrix.allocate(DENSE_BLOCK, inputs);
    images = Matrix.allocate(DENSE_BLOCK, dense.paddedOutputs());
    image = new float[outputs];
  }

  private float[][] nextBatch() {
    next = (next + 1) % batches.length;
    return batches[next];
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public float[][] composedBulk() {
    return transform.applyAll(nextBatch());
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void composedSingly() {
    for (float[] row : nextBatch()) {
      transform.apply(row, image);
    }
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public void denseGaussian() {
    float[][] rows = nextBatch();
    for (int first = 0; first < BATCH; first += DENSE_BLOCK) {
      for (int i = 0; i < DENSE_BLOCK; i++) {
        block.setRow(i, rows[first + i]);
      }
      images.clear(DENSE_BLOCK, dense.paddedOutputs());
      dense.multiplyAdd(block, DENSE_BLOCK, images);
    }
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public double plainRead() {
    double sum = 0;
    for (float[] row : nextBatch()) {
      sum += DistanceKernels.BEST.squaredNorm(row, 0, row.length);
    }
    return sum;
  }
}
