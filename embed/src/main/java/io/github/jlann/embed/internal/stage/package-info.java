/** Not public API: the matrices that transforms are products of. */
@NullMarked
package io.github.jlann.embed.internal.stage;

import org.jspecify.annotations.NullMarked;
