/** Picks the reader for a file and checks its rows. Nothing in or below this package is API. */
@NullMarked
package io.github.jlann.datasets.internal;

import org.jspecify.annotations.NullMarked;
