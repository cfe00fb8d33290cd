/** Not public API: every hot loop, in a Vector API and a scalar form. */
@NullMarked
package io.github.jlann.embed.internal.kernels;

import org.jspecify.annotations.NullMarked;
