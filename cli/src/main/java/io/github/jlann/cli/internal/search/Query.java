package io.github.jlann.cli.internal.search;

import org.jspecify.annotations.Nullable;

/**
 * What one row or line asks for.
 *
 * @param name its id, or else its number from 0
 * @param vector of length 0 if it has none
 * @param like the id of the entry whose vector stands in for the query's own
 */
@SuppressWarnings("ArrayRecordComponent") // It only carries the array, and is never compared.
record Query(String name, float[] vector, @Nullable String words, @Nullable String like) {}
