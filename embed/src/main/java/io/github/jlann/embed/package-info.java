/** Fast Johnson-Lindenstrauss transforms. Start at {@link io.github.jlann.embed.Transform}. */
@NullMarked
package io.github.jlann.embed;

import org.jspecify.annotations.NullMarked;
