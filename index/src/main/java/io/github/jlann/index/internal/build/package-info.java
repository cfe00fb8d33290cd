/** Not public API: from raw vectors to a segment. */
@NullMarked
package io.github.jlann.index.internal.build;

import org.jspecify.annotations.NullMarked;
