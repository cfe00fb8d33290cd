/** Not public API: the constructions of the transforms. */
@NullMarked
package io.github.jlann.embed.internal.transform;

import org.jspecify.annotations.NullMarked;
