package io.github.jlann.index.internal.build;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.TransformType;
import io.github.jlann.index.internal.BuiltSegment;
import io.github.jlann.index.internal.Naive;
import io.github.jlann.index.internal.Storage;
import io.github.jlann.index.internal.ivf.CellTable;
import io.github.jlann.index.internal.quantization.CodeType;
import io.github.jlann.index.internal.quantization.SignCodes;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.index.internal.sketch.CellShape;
import io.github.jlann.kernels.internal.memory.Allocator;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every entry of a build over many windows, read by the documented layouts and recomputed. */
class CellTableWriterTest {
  private static final int ROWS = 2200;
  private static final int BLOCK = 16;

  /** Rows this long get fine codes as well, so that all three runs of a table are written. */
  private static final int DIMENSION = 512;

  private static final int WIDTH = 64;
  private static final int WINDOW_BYTES = 48 << 10;

  private static final BuiltSegment SEGMENT =
      new BuiltSegment(
          Naive.clusters(ROWS, DIMENSION, 10, 1, 2),
          BuiltSegment.options(Geometry.EUCLIDEAN, CodeType.SIGN, TransformType.GAUSSIAN, WIDTH, 3),
          new SmallWindows());

  private final CellTable cells = SEGMENT.cells();

  private static final class SmallWindows implements Storage {
    @Override
    public MemorySegment allocate(long bytes) {
      return MEMORY.allocate(bytes);
    }

    @Override
    public int windowBytes() {
      return WINDOW_BYTES;
    }

    /** So that the sketches cross windows too. */
    @Override
    public Storage temporary(Allocator scratch) {
      return this;
    }
  }

  /** An entry, and the row that its slot names. */
  private record Entry(long slot, int cell, int row) {
    double[] residual() {
      return Naive.minus(SEGMENT.points()[row], SEGMENT.centroids()[cell]);
    }
  }

  private List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      CellShape shape = cells.shape(cell);
      for (int entry = 0; entry < shape.entries(); entry++) {
        long slot = (long) shape.firstBlock() * BLOCK + entry;
        entries.add(new Entry(slot, cell, intAt(cells.ids(), slot)));
      }
    }
    assertThat(entries).hasSizeGreaterThan(ROWS);
    return entries;
  }

  @Test
  void theBuildCrossesSeveralWindowsWithSeveralCellsInEach() {
    assertThat(cells.fine().memory().byteSize() / WINDOW_BYTES).isBetween(4L, cells.count() / 3L);
  }

  @Test
  void eachRowHasOnePrimaryEntry() {
    assertThat(
            cells.shapes().stream()
                .flatMapToInt(shape -> Arrays.stream(cells.primaries(shape)))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, ROWS).toArray());
  }

  @Test
  void eachCodeIsThatOfTheRowInItsSlot() {
    double[][] matrix = Naive.matrix(SEGMENT.parts().transform());
    int words = WIDTH / Integer.SIZE;
    for (Entry entry : entries()) {
      long first = entry.slot() / BLOCK * (words + 3) * BLOCK + entry.slot() % BLOCK;
      IntUnaryOperator column = c -> intAt(cells.codes(), first + (long) c * BLOCK);
      double squared = Naive.dot(entry.residual(), entry.residual());

      checkCode(
          entry,
          Naive.times(matrix, entry.residual()),
          Naive.times(matrix, SEGMENT.centroids()[entry.cell()]),
          ((SignCodes) cells.format()).byteColumns()
              ? word -> wordOfBytes(cells.codes(), entry.slot(), word)
              : column,
          column.applyAsInt(words),
          column.applyAsInt(words + 2));
      assertThat((double) Float.intBitsToFloat(column.applyAsInt(words + 1)))
          .isCloseTo(squared, within(1e-4 * squared));
    }
  }

  @Test
  void eachFineCodeIsThatOfTheRowInItsSlot() {
    double[][] rotation = Naive.matrix(cells.fine().rotation());
    MemorySegment codes = cells.fine().memory();
    double[][] rotatedCentroids =
        Arrays.stream(SEGMENT.centroids())
            .map(c -> Naive.times(rotation, c))
            .toArray(double[][]::new);
    for (Entry entry : entries()) {
      long first = entry.slot() * (2 + DIMENSION / Integer.SIZE);
      checkCode(
          entry,
          Naive.times(rotation, entry.residual()),
          rotatedCentroids[entry.cell()],
          word -> intAt(codes, first + 2 + word),
          intAt(codes, first),
          intAt(codes, first + 1));
    }
  }

  @Test
  void theRadiiAreThoseOfTheFarthestEntries() {
    for (int cell = 0; cell < cells.count(); cell++) {
      CellShape shape = cells.shape(cell);
      assertThat(shape.radius() / farthest(cell, shape.primaries())).isCloseTo(1, within(1e-4));
      assertThat(shape.entryRadius() / farthest(cell, shape.entries())).isCloseTo(1, within(1e-4));
    }
  }

  private double farthest(int cell, int entries) {
    return IntStream.range(0, entries)
        .mapToObj(entry -> SEGMENT.points()[cells.id(cells.shape(cell), entry)])
        .mapToDouble(x -> Math.sqrt(Naive.squaredDistance(x, SEGMENT.centroids()[cell])))
        .max()
        .orElseThrow();
  }

  /** Checks s = sign(A r), f = |r|^2 / |A r|_1 and the constant |r|^2 + 2 f (A c) . s. */
  private static void checkCode(
      Entry entry,
      double[] residualImage,
      double[] centroidImage,
      IntUnaryOperator words,
      int factorBits,
      int constantBits) {
    double[] signs = new double[residualImage.length];
    Arrays.setAll(signs, i -> 2 * ((words.applyAsInt(i / 32) >>> (i % 32)) & 1) - 1);
    double l1 = Arrays.stream(residualImage).map(Math::abs).sum();
    double squared = Naive.dot(entry.residual(), entry.residual());
    double factor = squared / l1;

    // Float rounding may flip the sign of a value that is all but zero.
    assertThat(IntStream.range(0, signs.length))
        .as("the signs of slot %d", entry.slot())
        .allMatch(i -> signs[i] * residualImage[i] > -1e-4 * l1 / signs.length);
    assertThat((double) Float.intBitsToFloat(factorBits)).isCloseTo(factor, within(1e-4 * factor));
    assertThat((double) Float.intBitsToFloat(constantBits))
        .isCloseTo(squared + 2 * factor * Naive.dot(centroidImage, signs), within(1e-4 * squared));
  }

  /** Gathers a word from four columns of bytes, which hold the codes 0, 8, 1, 9 and so on. */
  private static int wordOfBytes(MemorySegment codes, long slot, int word) {
    long first = slot / BLOCK * (WIDTH / Byte.SIZE + 12) * BLOCK + slot % 8 * 2 + slot % BLOCK / 8;
    int bits = 0;
    for (int i = 0; i < Integer.BYTES; i++) {
      bits |=
          (codes.get(ValueLayout.JAVA_BYTE, first + (4L * word + i) * BLOCK) & 0xff)
              << (Byte.SIZE * i);
    }
    return bits;
  }

  private static int intAt(MemorySegment memory, long index) {
    return memory.getAtIndex(JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN), index);
  }
}
