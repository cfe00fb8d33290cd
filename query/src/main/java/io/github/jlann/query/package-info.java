/** Nearest-neighbour search in memory. Start at {@link io.github.jlann.query.VectorIndex}. */
@NullMarked
package io.github.jlann.query;

import org.jspecify.annotations.NullMarked;
