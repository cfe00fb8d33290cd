/** The writing side of a store: atomic changes and commits, background flushes and bulk loads. */
@NullMarked
package io.github.jlann.store.internal.write;

import org.jspecify.annotations.NullMarked;
