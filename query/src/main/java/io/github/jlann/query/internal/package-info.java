/** Not public API: the one search path, over a segment. */
@NullMarked
package io.github.jlann.query.internal;

import org.jspecify.annotations.NullMarked;
