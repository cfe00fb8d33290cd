package io.github.jlann.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.github.jlann.kernels.internal.code.HammingKernels;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.code.SignLookup;
import io.github.jlann.kernels.internal.code.SignScan;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.transform.TransformKernels;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.FloatVector;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A kernel that C2 cannot compile in full goes on boxing its vectors, and is many times slower. */
class CompiledKernelsTest {
  private static final int LENGTH = 256;

  /** Only a failure waits this long. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(60);

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Map<String, Runnable> kernels = new LinkedHashMap<>();
  private final MemorySegment rows = Arena.ofAuto().allocate(1 << 16);
  private final float[] x = new float[LENGTH];
  private final float[] y = new float[LENGTH];
  private final float[] in = new float[1 << 14];
  private final float[] out = new float[1 << 14];
  private final float[] sums = new float[2];

  @BeforeEach
  void onlyAtWidthsThatTheProcessorHas() {
    assumeTrue(ProductKernels.BEST.lanes() <= FloatVector.SPECIES_PREFERRED.length());
  }

  @Test
  void everyKernelStopsAllocatingOnceItIsCompiled() {
    addDistances(DistanceKernels.BEST);
    addCodes(SignCodeKernels.BEST);
    addProducts(ProductKernels.BEST);
    addTransforms(TransformKernels.BEST);
    addSelection(SelectionKernels.BEST);
    assertThat(stillBoxing(kernels.keySet())).isEmpty();
  }

  /** The build also runs this one with type profiles switched off; see {@code Warmup}. */
  @Test
  void theKernelThatIsCompiledEarlyStopsAllocating() {
    addCodes(SignCodeKernels.BEST);
    assertThat(stillBoxing(List.of("lookUpSigns"))).isEmpty();
  }

  private List<String> stillBoxing(Collection<String> names) {
    List<String> boxing = new ArrayList<>(names);
    long start = System.nanoTime();
    while (!boxing.isEmpty() && System.nanoTime() - start < PATIENCE) {
      boxing.removeIf(name -> bytesAllocatedBy(kernels.get(name)) == 0);
    }
    return boxing;
  }

  private static long bytesAllocatedBy(Runnable kernel) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 20; i++) {
      kernel.run();
    }
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  private void addDistances(DistanceKernels best) {
    double[] wide = new double[LENGTH];
    kernels.put("squaredNorm", () -> best.squaredNorm(x, 0, LENGTH));
    kernels.put("squaredDistance", () -> best.squaredDistance(x, rows, 0));
    kernels.put("areWhole", () -> best.areWhole(x));
    kernels.put("dot", () -> best.dot(x, rows, 0));
    kernels.put("dotAndSquares", () -> best.dotAndSquares(x, rows, 0, sums));
    kernels.put("l1Distance", () -> best.l1Distance(x, rows, 0));
    kernels.put("squaredDistanceToBytes", () -> best.squaredDistanceToBytes(x, rows, 0, 1));
    kernels.put("l1DistanceToBytes", () -> best.l1DistanceToBytes(x, rows, 0, 1));
    kernels.put("exactSquaredDistance", () -> best.exactSquaredDistance(wide, rows, 0));
    kernels.put("exactDot", () -> best.exactDot(wide, rows, 0));
    kernels.put("exactDotWithUnit", () -> best.exactDotWithUnit(wide, rows, 0));
    kernels.put("exactL1Distance", () -> best.exactL1Distance(wide, rows, 0));
    kernels.put("widenBytes", () -> best.widenBytes(rows, 0, 1, 0, y));
    kernels.put("widenFloat16", () -> best.widenFloat16(rows, 0, 1, y));
    kernels.put("widenBfloat16", () -> best.widenBfloat16(rows, 0, y));
    kernels.put("subtract", () -> best.subtract(x, rows, 0, y));
  }

  private void addCodes(SignCodeKernels best) {
    int[] words = new int[LENGTH / Integer.SIZE];
    SignScan scan = new SignScan(words.length);
    SignLookup lookup = new SignLookup(LENGTH, 3);
    kernels.put("signs", () -> best.signs(x, y, words, sums));
    kernels.put("roundToPlanes", () -> best.roundToPlanes(x, 1, scan.planes, sums));
    kernels.put("scanSigns", () -> best.scanSigns(rows, 0, 1, scan, out, 0));
    kernels.put("lookUpSigns", () -> best.lookUpSigns(rows, 0, 1, lookup, out, 0));
    long[] tile = new long[HammingKernels.WORDS * HammingKernels.COLUMN];
    int[] near = new int[LENGTH];
    kernels.put("findNear", () -> HammingKernels.BEST.findNear(tile, 0, tile, 1, LENGTH, 0, near));
    int[] prefix = new int[3];
    kernels.put("anyPrefixNear", () -> best.anyPrefixNear(rows, 0, prefix, 9));
    kernels.put("anyPrefixNearInBytes", () -> best.anyPrefixNearInBytes(rows, 0, prefix, 9));
    kernels.put("sumWhereSet", () -> best.sumWhereSet(x, rows, 0));
  }

  private void addProducts(ProductKernels best) {
    int[] picks = new int[8 * best.lanes()];
    kernels.put("addScaled", () -> best.addScaled(x, 0, 1, y, 0, out, 0, LENGTH));
    kernels.put("multiplyTile", () -> best.multiplyTile(x, 0, 8, in, 8, out, 0, 64));
    kernels.put("multiplyRow", () -> best.multiplyRow(x, 0, in, 8, out, 0));
    kernels.put("signTables", () -> best.signTables(x, 0, 8, out, 0));
    kernels.put("sumTablesRow", () -> best.sumTablesRow(picks, in, out, 0));
    kernels.put("sumTablesTile", () -> best.sumTablesTile(picks, in, 512, out, 0, 64));
    kernels.put("rowTables", () -> best.rowTables(in, out));
    kernels.put("sumRowTables", () -> best.sumRowTables(picks, in, out));
  }

  private void addTransforms(TransformKernels best) {
    float[] signs = new float[1024];
    for (int size : new int[] {256, 512, 1024}) {
      kernels.put("hadamard " + size, () -> best.hadamard(in, signs, size, out, 0));
    }
    kernels.put("butterfly", () -> best.butterfly(y, LENGTH / 2, 1));
    int[] places = new int[6];
    int[] columns = new int[LENGTH];
    kernels.put("hartleyButterflies", () -> best.hartleyButterflies(out, places, x));
    kernels.put("addStripPairs", () -> best.addStripPairs(x, places, y, out));
    kernels.put("gatherSums", () -> best.gatherSums(x, columns, y, out, 0));
  }

  private void addSelection(SelectionKernels best) {
    int[] offsets = new int[LENGTH];
    kernels.put("min", () -> best.min(x, 0, LENGTH));
    kernels.put("countAtMost", () -> best.countAtMost(x, LENGTH, 1));
    kernels.put("maxAtMost", () -> best.maxAtMost(x, LENGTH, 1));
    int[] values = new int[LENGTH];
    kernels.put("countLess", () -> best.countLess(values, LENGTH / 2, offsets));
    kernels.put("findAtMost", () -> best.findAtMost(x, 0, LENGTH, 1, offsets));
  }
}
