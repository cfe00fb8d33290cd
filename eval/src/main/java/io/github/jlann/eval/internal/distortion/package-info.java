/** Not public API: what the transforms do to the distances within a set of rows. */
@NullMarked
package io.github.jlann.eval.internal.distortion;

import org.jspecify.annotations.NullMarked;
