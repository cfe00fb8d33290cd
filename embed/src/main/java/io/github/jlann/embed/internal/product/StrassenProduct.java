package io.github.jlann.embed.internal.product;

import java.util.ArrayList;
import java.util.List;

/**
 * Fast rectangular multiplication as in Bamberger and Krahmer, section 4: G is split into square
 * blocks, each multiplied by Strassen-Winograd recursion, and the results are summed.
 */
public final class StrassenProduct implements Product {
  private final int side;
  private final int rowMultiple;
  private final List<Product> blocks = new ArrayList<>();

  /** Packs the {@code outputs x inputs} matrix {@code g} for {@code levels} of recursion. */
  public StrassenProduct(Matrix g, int outputs, int inputs, int levels) {
    int unit = BlockedProduct.WIDTH << levels;
    side = Math.ceilDiv(outputs, unit) * unit;
    rowMultiple = 1 << levels;
    for (int first = 0; first < inputs; first += side) {
      Matrix block = Matrix.allocate(side, side);
      copy(g.from(0, first), outputs, Math.min(side, inputs - first), block);
      blocks.add(WinogradSquare.of(block, side, levels));
    }
  }

  @Override
  public int paddedInputs() {
    return blocks.size() * side;
  }

  @Override
  public int paddedOutputs() {
    return side;
  }

  @Override
  public Multiplier newMultiplier(int maxRows) {
    List<Multiplier> parts =
        blocks.stream().map(block -> block.newMultiplier(maxRows + rowMultiple)).toList();
    Matrix lastRows = Matrix.allocate(rowMultiple, paddedInputs());
    Matrix lastSums = Matrix.allocate(rowMultiple, side);
    return (x, rows, out) -> {
      int whole = rows - rows % rowMultiple;
      multiplyAdd(parts, x, whole, out);
      if (whole < rows) {
        // The recursion halves the rows, so the last few are filled up with zeros.
        lastRows.clear(rowMultiple, paddedInputs());
        copy(x.from(whole, 0), rows - whole, paddedInputs(), lastRows);
        copy(out.from(whole, 0), rows - whole, side, lastSums);
        multiplyAdd(parts, lastRows, rowMultiple, lastSums);
        copy(lastSums, rows - whole, side, out.from(whole, 0));
      }
    };
  }

  private void multiplyAdd(List<Multiplier> parts, Matrix x, int rows, Matrix out) {
    for (int block = 0; block < parts.size(); block++) {
      parts.get(block).multiplyAdd(x.from(0, block * side), rows, out);
    }
  }

  private static void copy(Matrix from, int rows, int columns, Matrix to) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(from.values(), from.at(row), to.values(), to.at(row), columns);
    }
  }
}
