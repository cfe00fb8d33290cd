/**
 * All pairs of rows within a radius, and their connected components. {@code PairSearch} has the
 * steps. It reads only raw rows, so it serves any segments, and pairs across them.
 */
@NullMarked
package io.github.jlann.query.internal.pairs;

import org.jspecify.annotations.NullMarked;
