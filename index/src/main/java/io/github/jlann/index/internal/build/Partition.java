package io.github.jlann.index.internal.build;

/**
 * Which points lie in which cell. A cell without members is to be dropped, with its guests.
 *
 * @param members every point, in its nearest cell
 * @param guests some points again, in a second cell
 */
record Partition(Buckets members, Buckets guests) {}
