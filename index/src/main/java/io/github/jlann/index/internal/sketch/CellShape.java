package io.github.jlann.index.internal.sketch;

/**
 * Where one cell's entries lie, both in the table and in space. Lengths are those of {@link Frame
 * points}.
 *
 * @param firstBlock the block of its first entry
 * @param primaries the number of primary entries, which come first
 * @param entries the number of primary and spilled entries together
 * @param centroidStep the factor that turns the centroid's bytes into its coordinates, or 0 if it
 *     is not stored as bytes
 * @param centroidLength the length of the centroid
 * @param radius the greatest distance from the centroid to a primary entry
 * @param entryRadius the greatest distance from the centroid to any entry
 * @param spread the mean squared distance from the centroid to a primary entry
 * @param minAlongMean under the dot product, the least {@link Frame#alongMean} of a primary entry
 * @param maxAlongMean under the dot product, the greatest {@link Frame#alongMean} of a primary
 *     entry
 */
public record CellShape(
    int firstBlock,
    int primaries,
    int entries,
    float centroidStep,
    float centroidLength,
    float radius,
    float entryRadius,
    float spread,
    float minAlongMean,
    float maxAlongMean) {
  /** The size of these fields. */
  public static final int BYTES = 40;

  public CellShape {
    assert 0 < primaries && primaries <= entries : "a cell without primary entries is dropped";
    assert radius <= entryRadius;
  }
}
