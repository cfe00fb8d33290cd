package io.github.jlann.index.internal;

/**
 * Where one cell's entries lie, in the table and in space.
 *
 * @param firstBlock the block of its first entry
 * @param members how many rows have their home here; they come first
 * @param entries the members and the guests, whose home is another cell
 * @param centreStep what a unit of the centre's bytes is worth, or 0 if it has no byte form
 * @param centreLength the centre's distance from the origin
 * @param radius the greatest distance from the centre to a member
 * @param reach the greatest distance from the centre to any entry
 * @param spread the mean squared distance from the centre to a member
 * @param lowest the least {@link Frame#height} of a member, under the dot product
 * @param highest the greatest
 */
public record CellShape(
    int firstBlock,
    int members,
    int entries,
    float centreStep,
    float centreLength,
    float radius,
    float reach,
    float spread,
    float lowest,
    float highest) {
  /** The size of these fields. */
  static final int BYTES = 40;
}
