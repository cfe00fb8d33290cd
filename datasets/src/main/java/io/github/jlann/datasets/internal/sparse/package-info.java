/** Not public API: matrices of which a file lists only the values that are not zero. */
@NullMarked
package io.github.jlann.datasets.internal.sparse;

import org.jspecify.annotations.NullMarked;
