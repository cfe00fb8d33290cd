package io.github.jlann.index.internal;

import static io.github.jlann.embed.internal.kernels.Kernels.BLOCK;
import static io.github.jlann.embed.internal.kernels.Layouts.FLOAT;
import static io.github.jlann.embed.internal.kernels.Layouts.INT;

import io.github.jlann.embed.internal.kernels.Kernels;
import io.github.jlann.embed.internal.transform.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import java.lang.foreign.MemorySegment;

/**
 * A second sign code for each slot, of the whole residual after a rotation. Where sketches are much
 * shorter than rows, it sifts the shortlist at a thirtieth of the cost of reading those rows.
 *
 * <p>It is read one slot at a time, so a slot's values lie together: the floats f and K, then the
 * sign words. With s the signs and y the rotated query, the key is the centre's plus K - 2 f y . s,
 * or under the dot product the centre's less (query's height) K + f y . s.
 *
 * @param map the matrix that {@code rotation} describes
 */
public record FineCodes(TransformSpec rotation, LinearMap map, MemorySegment memory) {
  private static final int FACTOR = 0;
  private static final int CONSTANT = 4;
  private static final int WORDS = 8;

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
    private final float[] centre = new float[rotation.outputs()];
    private final float[] rotated = new float[rotation.outputs()];
    private final int[] words = new int[rotated.length / Integer.SIZE];
    private final float[] sums = new float[2];
    private final boolean dot;

    public Writer(boolean dot) {
      this.dot = dot;
    }

    /** Sets the centre of the slots that follow. */
    public void startCell(float[] point) {
      block.load(0, point);
      block.finish(1).getRow(0, centre);
    }

    public void write(long slot, float[] point, float squaredResidual, float height) {
      block.load(0, point);
      block.finish(1).getRow(0, rotated);
      Kernels.BEST.signs(rotated, centre, words, sums);
      float factor = SignCodes.factor(squaredResidual, sums[0]);
      long at = slot * slotBytes(rotation);
      memory.set(FLOAT, at + FACTOR, factor);
      memory.set(FLOAT, at + CONSTANT, dot ? height : squaredResidual + 2 * factor * sums[1]);
      MemorySegment.copy(words, 0, memory, INT, at + WORDS, words.length);
    }
  }

  /** One thread's estimator, for the queries of a probe. */
  public final class Reader {
    private final PointEmbedder embedder;
    private final float[] query = new float[rotation.outputs()];
    private final float variance = (float) new SignCodes(rotation, false).variance();
    private final MemorySegment allSet =
        NativeMemory.allocate(query.length / Byte.SIZE).fill((byte) -1);
    private final Probe probe;
    private float total;

    public Reader(Probe probe) {
      this.probe = probe;
      embedder = new PointEmbedder(rotation, map, probe);
    }

    public FineCodes codes() {
      return FineCodes.this;
    }

    /** To be called whenever the probe has taken in a query. */
    public void start() {
      embedder.embed(query);
      total = Kernels.BEST.sumWhereSet(query, allSet, 0);
    }

    /** The best guess at an entry's key. */
    public float estimate(CellShape shape, int entry, float centreKey) {
      long at = at(shape, entry);
      float cross =
          memory.get(FLOAT, at + FACTOR)
              * (2 * Kernels.BEST.sumWhereSet(query, memory, at + WORDS) - total);
      float constant = memory.get(FLOAT, at + CONSTANT);
      return probe.isDot()
          ? centreKey - probe.height() * constant - cross
          : centreKey + constant - 2 * cross;
    }

    /** The standard deviation of that guess, at most. */
    public float deviation(CellShape shape, int entry, float centreKey) {
      float squaredLength = probe.isDot() ? probe.length() * probe.length() : 4 * centreKey;
      return memory.get(FLOAT, at(shape, entry) + FACTOR)
              * (float) Math.sqrt(variance * squaredLength)
          + probe.roundingDeviation(shape, centreKey);
    }
  }
}
