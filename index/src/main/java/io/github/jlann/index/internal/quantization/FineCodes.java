package io.github.jlann.index.internal.quantization;

import static io.github.jlann.kernels.internal.code.SignCodeKernels.BLOCK;
import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.index.internal.sketch.PointEmbedder;
import io.github.jlann.index.internal.sketch.Probe;
import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.memory.NativeMemory;
import java.lang.foreign.MemorySegment;

/**
 * A second RaBitQ code for each slot, of the whole residual after a rotation. Where sketches are
 * much shorter than rows, it refines the shortlist at a thirtieth of the cost of reading those
 * rows.
 *
 * <p>These codes are read one at a time, so a slot's values lie together: the floats f and K, then
 * the words of the signs s. f and s are as in {@link SignCodes}, with the rotation as A. The
 * estimated key is the centroid's key plus
 *
 * <ul>
 *   <li>K - 2 f (A q) . s, where K = |r|^2 + 2 f (A c) . s; or
 *   <li>under the dot product, -h K - f (A q) . s, where h and K are the components of the query
 *       and of the point along the mean.
 * </ul>
 *
 * @param map the matrix that {@code rotation} describes
 */
public record FineCodes(TransformSpec rotation, LinearMap map, MemorySegment memory) {
  private static final int FACTOR = 0;
  private static final int CONSTANT = 4;
  private static final int WORDS = 8;

  public FineCodes {
    assert rotation.isRotation() && rotation.outputs() % Integer.SIZE == 0;
  }

  public static int slotBytes(TransformSpec rotation) {
    return WORDS + rotation.outputs() / Byte.SIZE;
  }

  /** Where the code of an entry starts. */
  public long at(CellShape shape, int entry) {
    return ((long) shape.firstBlock() * BLOCK + entry) * slotBytes(rotation);
  }

  /** One thread's encoder. */
  public final class Writer {
    private final LinearMap.Block block = map.newBlock(1);
    private final float[] centroid = new float[rotation.outputs()];
    private final float[] rotated = new float[rotation.outputs()];
    private final int[] words = new int[rotated.length / Integer.SIZE];
    private final float[] sums = new float[2];
    private final Geometry geometry;

    public Writer(Geometry geometry) {
      this.geometry = geometry;
    }

    /** Sets the centroid of the slots that follow. */
    public void startCell(float[] point) {
      block.load(0, point);
      block.finish(1).getRow(0, centroid);
    }

    public void write(long slot, float[] point, float squaredResidual, float alongMean) {
      block.load(0, point);
      block.finish(1).getRow(0, rotated);
      SignCodeKernels.BEST.signs(rotated, centroid, words, sums);
      float factor = SignCodes.factor(squaredResidual, sums[0]);
      long at = slot * slotBytes(rotation);
      memory.set(FLOAT, at + FACTOR, factor);
      memory.set(
          FLOAT, at + CONSTANT, geometry.codeConstant(squaredResidual, factor, sums[1], alongMean));
      MemorySegment.copy(words, 0, memory, INT, at + WORDS, words.length);
    }
  }

  /** One thread's estimator. */
  public final class Reader {
    private final PointEmbedder embedder = new PointEmbedder(rotation, map);
    private final float[] query = new float[rotation.outputs()];
    private final float variance = (float) SignCodes.variance(rotation);
    private final MemorySegment allSet =
        NativeMemory.allocate(query.length / Byte.SIZE).fill((byte) -1);
    private Probe probe = Probe.NONE;
    private float querySum;

    public FineCodes codes() {
      return FineCodes.this;
    }

    /** Takes in a query. The probe must not change until the last estimate for it. */
    public void start(Probe next) {
      probe = next;
      embedder.embed(probe, query);
      querySum = SignCodeKernels.BEST.sumWhereSet(query, allSet, 0);
    }

    /** An entry's estimated key. */
    public float estimate(CellShape shape, int entry, float centroidKey) {
      long at = at(shape, entry);
      // The product with signs is twice the sum where they are positive, minus the whole sum.
      float cross =
          memory.get(FLOAT, at + FACTOR)
              * (2 * SignCodeKernels.BEST.sumWhereSet(query, memory, at + WORDS) - querySum);
      float constant = memory.get(FLOAT, at + CONSTANT);
      return centroidKey + probe.constantWeight() * constant - probe.productWeight() * cross;
    }

    /** An upper bound on the standard deviation of {@link #estimate}. */
    public float deviation(CellShape shape, int entry, float centroidKey) {
      return memory.get(FLOAT, at(shape, entry) + FACTOR)
              * probe.productWeight()
              * (float) Math.sqrt(variance * probe.squaredReach(centroidKey))
          + probe.roundingDeviation(shape, centroidKey);
    }
  }
}
