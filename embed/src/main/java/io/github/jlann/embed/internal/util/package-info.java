/** Not public API: random numbers, threads and input checks. */
@NullMarked
package io.github.jlann.embed.internal.util;

import org.jspecify.annotations.NullMarked;
