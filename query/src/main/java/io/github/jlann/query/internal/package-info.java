/**
 * What the store shares with {@code VectorIndex}: a searchable segment. A search of any number of
 * them starts in {@code search.Driver}.
 */
@NullMarked
package io.github.jlann.query.internal;

import org.jspecify.annotations.NullMarked;
