/** Not public API: the stages of the transforms. */
@NullMarked
package io.github.jlann.embed.internal.transform;

import org.jspecify.annotations.NullMarked;
